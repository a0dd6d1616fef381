"""The units of a panel one by one, and what they have in common."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from unitroot.analysis.options import AnalysisOptions
from unitroot.analysis.verdict import analyze_series
from unitroot.data.diagnostics import Diagnosis, features_of
from unitroot.data.group import Group
from unitroot.data.wordings import SHORT, warning
from unitroot.errors import UnitRootError
from unitroot.group_analysis.footing import Footing
from unitroot.group_analysis.looks import chances, suspect_among
from unitroot.interrupt import checkpoint
from unitroot.kernels.compiler import Floats
from unitroot.kernels.draws import generator
from unitroot.methods.univariate.adf import AdfSpec
from unitroot.methods.univariate.weighted_symmetric import WeightedSymmetricSpec
from unitroot.models import Notice
from unitroot.parts.statistic import TERMS
from unitroot.simulation.batches import adjust_p_values

# Chance gives a flaw to a few units in a hundred. In this share of them, it moves a pooled test.
_WIDESPREAD = 0.25
# Independent units keep their first principal component within this factor of its limit.
_BEYOND_CHANCE = 1.4
_ITERATIONS = 30
_BACKED = "A rejection counts only if some series' own analysis bears it out."


class UnitTest(NamedTuple):
    test: str
    statistic: float
    p_value: float
    adjusted_p_value: float


def each_alone(footing: Footing, flaws: Sequence[Notice]) -> dict[str, UnitTest]:
    """By the most powerful test that its start allows, around the group's trend.

    A modified criterion costs much power, so it is used only if the panel as a whole shows a
    moving average, which one stationary series often seems to.
    """
    found, reverses = [], any(flaw.code == "negative_moving_average" for flaw in flaws)
    shared = {"trend": footing.trend, "level": footing.options.level}
    near = WeightedSymmetricSpec.parse(shared | {"lag_method": "mbic" if reverses else "bic"})
    far = AdfSpec.parse(shared | {"lag_method": "maic" if reverses else "bic"})
    for series in footing.group.members:
        checkpoint()
        starts_far = features_of(series, TERMS[footing.trend]).starts_far
        result = footing.engine.test(series, far if starts_far else near)
        found.append((result.test, result.statistic, result.p_value))
    adjusted = adjust_p_values(np.array([own[-1] for own in found]), "bh").tolist()
    return {
        name: UnitTest(*own, chance)
        for name, own, chance in zip(footing.group.ids, found, adjusted, strict=True)
    }


def standardised(group: Group) -> Group:
    """With changes of one size, so that no unit's choice of units weighs on the mean of all."""
    members = []
    for series in group.members:
        values = series.sample.values[0]
        members.append(series.with_values((values - values.mean()) / np.diff(values).std()))
    return Group(group.ids, members, [], group.times)


def widespread_flaws(footing: Footing) -> list[Notice]:
    """Those under which the pooled tests reject too often."""
    group, diagnosis = footing.group, Diagnosis(terms=TERMS[footing.trend])
    troubles = [diagnosis.troubles(series.sample.values[0]) for series in group.members]
    counts = Counter(code for own in troubles for code in own)
    return [
        warning(
            code,
            "shifts",
            _BACKED,
            [name for name, own in zip(group.ids, troubles, strict=True) if code in own],
        )
        for code, count in sorted(counts.items())
        if count > _WIDESPREAD * len(troubles)
    ]


def _first_component(changes: Floats) -> float:
    """The largest eigenvalue of their correlations, by power iteration."""
    rows = changes - changes.mean(axis=1, keepdims=True)
    rows /= np.maximum(np.linalg.norm(rows, axis=1, keepdims=True), 1e-300)
    direction, size = generator(0).standard_normal(rows.shape[1]), 0.0
    for _ in range(_ITERATIONS):
        direction = (rows @ direction) @ rows
        direction /= (size := float(np.linalg.norm(direction)))
    return size


def opposed_factor(group: Group) -> list[Notice]:
    """A factor that moves some units up and others down, which neither `cd` nor `cips` sees."""
    count, nobs = group.overlap.shape
    limit = (1 + math.sqrt(count / max(nobs, 1))) ** 2  # Marchenko and Pastur (1967).
    if nobs < SHORT or _first_component(np.diff(group.overlap)) < _BEYOND_CHANCE * limit:
        return []
    message = (
        "Some series move with each other and against the rest, which no pooled test here allows "
        f"for. {_BACKED} Changing the sign of one side would let `cips` allow for it."
    )
    return [Notice(code="cross_section_dependence", message=message)]


def has_stationary_mean(footing: Footing) -> bool:
    """Whether the factor that the units share is stationary itself."""
    options = AnalysisOptions(transform="never", period=1, level=footing.options.level)
    factor = standardised(footing.group).overlap.mean(axis=0)
    try:
        mean = analyze_series(footing.engine, factor, None, options, False)
    except UnitRootError:  # They share too few dates.
        return False
    return chances(mean).stationary >= suspect_among(2)
