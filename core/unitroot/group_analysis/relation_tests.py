"""The tests behind the analysis of cointegration, asked so that the members' order is nothing."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from unitroot.data.members import named, quoted
from unitroot.data.sample import Shape
from unitroot.errors import UnitRootError
from unitroot.group_analysis.footing import STRONG, Footing
from unitroot.inference.procedure import Procedure
from unitroot.kernels.spreads import regress_first
from unitroot.methods.groups import GROUP_TESTS
from unitroot.parts.statistic import TERMS
from unitroot.results.group import CointegrationResult, JohansenResult

# Johansen's free terms presume a drift or a quadratic trend. These presume neither.
_RESTRICTED = {"c": "rc", "ct": "rct"}
# With more series, a search for the date has no power left.
_MOST_WITH_A_SHIFT = 5
_FEWEST_DRAWS = 499


class Regressions(NamedTuple):
    """Of the tests in which each member in turn is explained by the others, the two that come
    nearest to rejecting. A relation has at least two members, so both must reject."""

    best: Sequence[CointegrationResult]
    """In the order in which their first series were given."""
    p_value: float
    """The second smallest of M, times M/2, which Markov's inequality makes a p-value."""


def _system_options(trend: str, level: float) -> dict[str, Any]:
    """With draws enough that a bootstrap's p-value can be strong."""
    draws = max(_FEWEST_DRAWS, math.ceil(2 / (STRONG * level)))
    return {"trend": _RESTRICTED[trend], "inference": "auto", "replications": draws, "spread": True}


class RelationTests:
    def __init__(self, footing: Footing, differences: int = 0) -> None:
        self._footing, self._differences = footing, differences
        # Whether the changes drift is not known from the levels.
        self._trend = "ct" if differences else footing.trend
        self._of = "the changes of " if differences else ""
        self.asked: list[tuple[str, CointegrationResult]] = []
        """Each question, and its answer."""

    def system(self, ids: Sequence[str]) -> JohansenResult:
        footing = self._footing
        group = footing.among(ids, self._differences)
        options = _system_options(self._trend, footing.options.level) | footing.pattern(group)
        result = footing.test(JohansenResult, "johansen", group, **options)
        self.asked.append((f"How many stationary spreads do {self._of}{named(ids)} have?", result))
        return result

    def steady(self, ids: Sequence[str]) -> Regressions:
        return self._each_way("engle-granger", ids, "")

    def shifting(self, ids: Sequence[str]) -> Regressions | None:
        """`None` if there are too many series or too few values."""
        if len(ids) > _MOST_WITH_A_SHIFT:
            return None
        try:
            return self._each_way("gregory-hansen", ids, ", apart from one shift", spread=True)
        except UnitRootError:
            return None

    def narrowing(self, shifted: CointegrationResult) -> float:
        """How many times as wide the spread of that regression is without its shift."""
        assert shifted.spread is not None
        group = self._footing.among(shifted.ids, self._differences)
        plain, _ = regress_first(group.sample.values, TERMS[self._trend])
        return float(
            plain.std() / math.ldexp(shifted.spread.standard_deviation, -group.exponents[0])
        )

    def _each_way(self, test: str, ids: Sequence[str], apart: str, **options: Any) -> Regressions:
        footing, results = self._footing, []
        for first in ids:
            group = footing.among(sorted(ids, key=first.__ne__), self._differences)
            how = options | footing.pattern(group) | {"trend": self._trend}
            results.append(footing.test(CointegrationResult, test, group, **how))
        cut = sorted(result.statistic for result in results)[1]
        best = [result for result in results if result.statistic <= cut]
        for result in best:
            first, *others = result.ids
            fit = f"{self._of}{quoted(first)} on {named(others)}"
            self.asked.append((f"Is the residual of {fit} stationary{apart}?", result))
        return Regressions(best, min(max(one.p_value for one in best) * len(ids) / 2, 1.0))


def tests_cost(shape: Shape, level: float) -> float:
    """The most that the tests can take: two systems, each with a bootstrap of every rank, the
    regressions each way, and a simulated table for each."""
    members, seconds = shape.members, 0.0
    for name, runs, tables, options in (
        ("johansen", 2, 2, _system_options("ct", level) | {"level": level}),
        ("engle-granger", members, 1, {"trend": "ct"}),
        ("gregory-hansen", min(members, _MOST_WITH_A_SHIFT), 1, {"trend": "ct"}),
    ):
        test = GROUP_TESTS[name]
        own = shape._replace(members=runs) if name == "gregory-hansen" else shape
        try:
            procedure = Procedure(test, test.options.parse(options), own)
        except UnitRootError:  # So short that it costs nothing.
            continue
        seconds += runs * (procedure.cost() + members * procedure.bootstrap_cost())
        seconds += tables * test.grid.draws.seconds
    return seconds
