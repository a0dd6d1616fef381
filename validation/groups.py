"""The tests of groups, beyond their own nulls: `python -m validation.groups [PART ...]`."""

import sys
from collections.abc import Callable
from itertools import product
from typing import Any

import numpy as np

import unitroot
from tests.support.groups import codes, published_cells, published_point, system
from tests.support.relations import related
from unitroot.data.sample import Sample, Shape
from unitroot.inference.tables.null import TabulatedNull
from unitroot.inference.tables.simulate import block_sizes, seed_of
from unitroot.kernels.draws import generator
from unitroot.methods.catalogue import ALL_TESTS, procedure_for
from unitroot.simulation.decisions import table_rejections
from validation.markdown import table
from validation.size.cells import BANDS

# The published values have Monte Carlo error too, and Phillips and Ouliaris's are for T = 500.
ALLOWANCES = {
    "engle-granger": 0.03,
    "johansen": 0.03,
    "phillips-ouliaris": 0.06,
    "ardl-bounds": 0.03,
    "gregory-hansen": 0.03,
    "ips": 0.03,
    "cips": 0.03,
}
_PANELS, _SYSTEMS, _PAIRS = 40_000, 2000, 1000


def published() -> bool:
    """Every published 5% point."""
    rows, holds = [], True
    for name, allowance in ALLOWANCES.items():
        cells = [cell for cell in published_cells(name) if cell[3] == 0.05]
        gaps = np.abs([published_point(name, cell) / cell[4] - 1 for cell in cells])
        within = int((gaps <= allowance).sum())
        rows.append(
            [f"`{name}`", str(len(cells)), f"{allowance:.0%}", str(within), f"{gaps.max():.1%}"]
        )
        holds &= within == len(cells)
    print(table(["Test", "Published 5% points", "Allowance", "Within it", "Largest gap"], rows))
    return holds


def _under_a_factor(name: str, nobs: int, members: int) -> float:
    """Each unit's steps take from 0.5 to 3 times those of one random walk."""
    procedure = procedure_for(ALL_TESTS[name].options(), Shape(nobs, 0, members))
    tables, rng = TabulatedNull(procedure), generator(seed_of("common factor"), nobs, members)
    rejected = 0.0
    for rows in block_sizes(_PANELS, procedure.shape.size):
        factors = rng.standard_normal((rows, 1, nobs)).cumsum(axis=2)
        panels = (
            procedure.draw(rng, rows).values + rng.uniform(0.5, 3, (rows, members, 1)) * factors
        )
        rejected += table_rejections(tables, procedure.evaluate(Sample(panels)), 0.05).sum()
    return rejected / _PANELS


def factor() -> bool:
    shapes, (low, high) = [*product((25, 100), (10, 50))], BANDS[0.05]
    rates = {name: [_under_a_factor(name, *shape) for shape in shapes] for name in ("cips", "ips")}
    headings = [f"T = {nobs}, N = {members}" for nobs, members in shapes]
    rows = [[f"`{name}`", *(f"{rate:.1%}" for rate in own)] for name, own in rates.items()]
    print(table(["5% test under a common factor", *headings], rows))
    return all(low <= rate <= high for rate in rates["cips"])


def dynamics() -> bool:
    """Only shown: `johansen` on four series of 50 values, whose changes are autoregressive."""
    rows = []
    for momentum in (0.0, 0.5):
        groups = [system(4, 50, seed, momentum=momentum) for seed in range(_SYSTEMS)]
        rows.append([f"AR({momentum:g})"])
        for inference in ("finite_sample", "bootstrap", "auto"):
            options = {"trend": "rc", "lags": 2, "inference": inference}
            options |= {} if inference == "finite_sample" else {"replications": 99}
            rate = np.mean([unitroot.johansen(y, **options).reject for y in groups])
            rows[-1].append(f"{rate:.1%}")
    print(table(["Changes", "`finite_sample`", "`bootstrap`", "`auto`"], rows))
    return True


def relations() -> bool:
    """Only shown: what is said of pairs of 200 values whose relation is known."""

    def share(run: Callable[..., Any], has: Callable[[Any], bool], **truth: float) -> str:
        return f"{np.mean([has(run(related(200, seed, **truth))) for seed in range(_PAIRS)]):.0%}"

    def claims(result: Any) -> bool:
        return "are cointegrated" in result.conclusion

    def hints(result: Any) -> bool:
        return "shifted_spread" in codes(result)

    truths = {"Root 0.7": {}, "The same, shifted by 10": {"shift": 10}, "Unrelated": {"root": 1}}
    truths["Unrelated, and one jumps by 30"] = {"root": 1, "shift": 30}
    asked = [(unitroot.engle_granger, claims), (unitroot.engle_granger, hints)]
    asked += [(unitroot.gregory_hansen, claims)]
    rows = [[name, *(share(*one, **truth) for one in asked)] for name, truth in truths.items()]
    print(table(["Spread", "`engle-granger` finds", "It hints", "`gregory-hansen` finds"], rows))
    return True


def half_lives() -> bool:
    """Only shown: both half-lives of a fitted spread of 200 values."""
    rows = []
    for root in (0.5, 0.8, 0.9):
        truth = np.log(0.5) / np.log(root)
        pairs = (related(200, seed, root=root) for seed in range(_PAIRS))
        results = [unitroot.engle_granger(pair, spread=True) for pair in pairs]
        lives = [result.spread.half_life for result in results]
        quick = np.median([result.half_life for result in results])
        unbiased = np.median([np.inf if one.estimate is None else one.estimate for one in lives])
        covers = np.mean([one.lower <= truth <= (one.upper or np.inf) for one in lives])
        rows.append([f"{root}", f"{truth:.2f}", f"{quick:.2f}", f"{unbiased:.2f}", f"{covers:.0%}"])
    headings = [
        "Root",
        "True",
        "Median `half_life`",
        "Median of the spread's",
        "Its interval covers",
    ]
    print(table(headings, rows))
    return True


if __name__ == "__main__":
    parts = {part.__name__: part for part in (published, factor, dynamics, relations, half_lives)}
    outcomes = [parts[name]() for name in sys.argv[1:] or parts]
    sys.exit(not all(outcomes))
