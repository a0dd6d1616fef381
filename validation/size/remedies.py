"""The size of each test of a group with `period`, `outliers` and `overlap: own`.

Every group is flawed in the way that the option mends.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from unitroot.api.calls import ENGINE
from unitroot.data.frames import members_of
from unitroot.data.group import Group, GroupOptions, prepare_group
from unitroot.data.sample import Sample
from unitroot.inference.groups import GroupDeclaration
from unitroot.inference.procedure import Procedure
from unitroot.inference.spec import Spec
from unitroot.inference.tables.null import TabulatedNull
from unitroot.inference.tables.simulate import seed_of
from unitroot.kernels.compiler import Floats
from unitroot.methods.groups import GROUP_TESTS
from unitroot.methods.panel.family import Length
from unitroot.parts.statistic import Options
from unitroot.simulation.decisions import table_rejections

REPLICATIONS, BAND = 3000, (0.04, 0.065)

Flaw = Callable[[np.random.Generator, Floats], Floats]


def daily_waves(rng: np.random.Generator, series: Floats) -> Floats:
    phases = rng.uniform(0, 2 * np.pi, (len(series), 1))
    waves: Floats = 10 * np.sin(2 * np.pi * np.arange(series.shape[1]) / 24 + phases)
    return series + waves


def quarters(rng: np.random.Generator, series: Floats) -> Floats:
    return series + np.tile(4 * rng.standard_normal((len(series), 4)), series.shape[1] // 4)


def a_zero(rng: np.random.Generator, series: Floats) -> Floats:
    readings = series + 80
    readings[rng.integers(len(series)), rng.integers(series.shape[1])] = 0
    return readings


def staggered(rng: np.random.Generator, series: Floats) -> Floats:
    """The starts are spread over the first half, and every fourth series ends early."""
    members, nobs = series.shape
    cut = np.where(np.arange(nobs) < np.linspace(0, nobs / 2, members)[:, None], np.nan, series)
    cut[::4, -nobs // 8 :] = np.nan
    return cut


def with_a_factor(rng: np.random.Generator, series: Floats) -> Floats:
    factor = rng.standard_normal(series.shape[1]).cumsum()
    return staggered(rng, series + rng.uniform(0.5, 1.5, (len(series), 1)) * factor)


class Design(NamedTuple):
    label: str
    flaw: Flaw
    nobs: int
    options: Options


def designs(test: GroupDeclaration[Any]) -> Iterator[Design]:
    yield Design("A daily wave", daily_waves, 120, {"period": 24})
    yield Design("Quarters", quarters, 60, {"period": 4})
    yield Design("A zero", a_zero, 80, {"outliers": "replace"})
    if "overlap" in test.options.model_fields:
        yield Design("Own spans", staggered, 80, {"overlap": "own"})
    if test is GROUP_TESTS["cips"]:
        yield Design("Own spans and a factor", with_a_factor, 80, {"overlap": "own"})


def _share_on_own_spans(test: Any, spec: Spec, groups: Floats) -> float:
    first = prepare_group(members_of(groups[0].T), GroupOptions(), test.requirements(spec))
    procedure = Procedure(test, spec, first.shape)
    own = [Procedure(test, spec, first.shape.at(values.shape[1])) for _, values in first.blocks]
    tables = [TabulatedNull(test.unit_test(one)) for one in own]

    def lengths(group: Group) -> list[Length]:
        return list(map(Length, group.blocks, own, tables))[::-1]

    plan, rejections = test.own_lengths.plan(procedure, first, lengths(first)), 0
    null = TabulatedNull(procedure, ENGINE.source, plan).null()
    for rows in groups / np.nanmax(np.abs(groups)):
        pairs = zip(first.members, rows, strict=True)
        members = [one.with_values(row[np.isfinite(row)]) for one, row in pairs]
        group = Group(first.ids, members, [], first.times)
        outcome = test.own_lengths.outcome(procedure, group, lengths(group))
        rejections += null.p_value(outcome.statistics[None].item()) <= 0.05
    return rejections / len(groups)


def _share_rejected(test: GroupDeclaration[Any], options: Options, groups: Floats) -> float:
    """For (replications, members, T). The null is made once, and no result is written."""
    if "overlap" in options:
        return _share_on_own_spans(test, test.options.parse(options), groups)
    preparing = GroupOptions(outliers=options.pop("outliers", "keep"))
    spec = test.options.parse(options)
    if preparing.outliers == "replace":
        requires = test.requirements(spec)
        groups = np.array(
            [prepare_group(members_of(g.T), preparing, requires).values for g in groups]
        )
    procedure = Procedure(test, spec, Sample(groups).shape)
    outcome = procedure.evaluate(Sample(groups / np.abs(groups).max()))
    return float(np.mean(table_rejections(TabulatedNull(procedure, ENGINE.source), outcome, 0.05)))


def rate(test: GroupDeclaration[Any], design: Design, replications: int) -> float:
    rng = np.random.default_rng([seed_of(f"{test.name}|{design.label}"), replications])
    draws = rng.standard_normal((replications, 15 if test.family == "panel" else 3, design.nobs))
    draws = draws if test.hypothesis == "stationary" else draws.cumsum(axis=2)
    # These walks have no drift, which a free constant in a system presumes.
    options = design.options | ({"trend": "rc"} if "rank" in test.options.model_fields else {})
    return _share_rejected(test, options, np.array([design.flaw(rng, one) for one in draws]))


def report(names: list[str]) -> list[str]:
    """Prints a row for each test, and returns the cells that miss their band."""
    misses = []
    print("\n| Test | With a remedy, the 5% test rejects |\n|---|---|")
    for test in (GROUP_TESTS[name] for name in names or GROUP_TESTS if name in GROUP_TESTS):
        cells = []
        for design in designs(test):
            if not BAND[0] <= (found := rate(test, design, REPLICATIONS)) <= BAND[1]:
                found = rate(test, design, 3 * REPLICATIONS)
            cells.append(f"{design.label}: {found:.1%}")
            misses += [] if BAND[0] <= found <= BAND[1] else [f"{test.name}, {cells[-1]}"]
        print(f"| `{test.name}` | {'; '.join(cells)} |", flush=True)
    return misses
