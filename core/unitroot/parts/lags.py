"""How many lagged differences a regression gets."""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from unitroot import costs
from unitroot.data.sample import Outcome, Shape
from unitroot.data.series import Series
from unitroot.data.wordings import warning
from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.dickey_fuller import LAG_RULES, NO_EXTRAS, search_lags
from unitroot.kernels.lanes import search_in_lanes, suits_lanes
from unitroot.models import Notice
from unitroot.parts.equation import Column, Equation, dickey_fuller
from unitroot.parts.regression import Regression
from unitroot.parts.statistic import Options, Part

# The cross-products take the square of this in memory.
_MOST_LAGS = 2000

_LIMIT_REACHED = warning("lag_limit_reached")

SpareRows = Callable[[int], int]
"""The degrees of freedom of a test's largest regression, given its lags."""


class LagChoice(Protocol):
    """The caller's lag options."""

    @property
    def lags(self) -> int | None: ...
    @property
    def lag_method(self) -> str: ...
    @property
    def min_lags(self) -> int: ...
    @property
    def max_lags(self) -> int | None: ...


@dataclass(frozen=True)
class LagSearch:
    """A choice of lags that no caller made."""

    lag_method: str
    lags: None = None
    min_lags: int = 0
    max_lags: int | None = None


@dataclass(frozen=True)
class FixedLags:
    """The choice of a test that has no search."""

    lags: int
    lag_method: str = "aic"
    min_lags: int = 0
    max_lags: None = None


@dataclass(frozen=True)
class LagRule(Part):
    nobs: int
    terms: int
    least: int
    most: int
    method: str | None
    """How the count is chosen from `least` to `most`; `None` when it is fixed."""
    detrending: str | None = None
    """For tests that detrend first, the series that is searched: `ols` or their `own`."""

    def searching(self, detrending: str) -> "LagRule":
        return replace(self, detrending=detrending)

    @property
    def search(self) -> tuple[int, int, int]:
        """The rule as the kernels take it."""
        return LAG_RULES[self.method or "aic"], self.least, self.most

    def choose(
        self, block: Floats, terms: int, extras: Floats = NO_EXTRAS, skip: int = 0
    ) -> Integers:
        """Each row's lag count: the fixed one, or the winner of the search."""
        if self.method is None:
            return np.full(len(block), self.most)
        if suits_lanes(block, self.most) and not (extras.size or skip):
            return search_in_lanes(block, terms, self.search)
        return search_lags(block, terms, self.search, extras, skip)

    def searched(self, ols: Floats, own: Floats, own_terms: int = 0) -> tuple[Floats, int]:
        """For a test that detrends first: the series that its lags are chosen on, and the terms."""
        return (ols, 0) if self.detrending == "ols" else (own, own_terms)

    def choose_detrended(self, ols: Floats, own: Floats, own_terms: int = 0) -> Integers:
        return self.choose(*self.searched(ols, own, own_terms))

    def regress(self, block: Floats, terms: int) -> Regression:
        """Choose the lags on `block`, and refit the winner on all its observations."""
        return Regression(block, terms, self.choose(block, terms))

    def scored(self, fitted: Equation, widest: Equation) -> Equation:
        """`fitted`, with the criteria of a search whose largest regression is `widest`."""
        if self.method is None:
            return fitted
        criteria = widest.scores(self.method, self.least)
        return replace(fitted, criterion=self.method, criteria=criteria)

    def equation(
        self, levels: Column, lags: int, terms: int, extras: Sequence[Column] = (), skip: int = 0
    ) -> Equation:
        """`regress` written out, where the search chose `lags`."""
        fitted, widest = (dickey_fuller(levels, k, terms, extras, skip) for k in (lags, self.most))
        return self.scored(fitted, widest)

    @property
    def typical(self) -> int:
        """About how many lags a random walk ends up with, for estimates of cost."""
        if self.method == "t_stat":
            return (self.least + 2 * self.most) // 3
        return min(self.least + 1, self.most)

    def cost(self, fits: int = 1, responses: int = 1, extras: int = 0) -> float:
        """The cost of the search, if there is one, and of some fits at the lags it chooses."""
        counts = [self.typical] * fits + ([self.most] if self.method else [])
        return sum(costs.regression(self.nobs, lags, responses, extras) for lags in counts)

    def defaults(self) -> Options:
        if self.method is None:
            return {}
        searched = {"lag_detrending": self.detrending} if self.detrending else {}
        return {"max_lags": self.most, **searched}

    def lag_span(self) -> int:
        return self.most

    def scaled(self, factor: float) -> Options:
        least, most = round(self.least * factor), round(self.most * factor)
        return {"min_lags": least, "max_lags": most} if self.method else {"lags": most}

    def corrects_autocorrelation(self) -> bool:
        return self.method is not None or self.most > 0

    def notices(self, outcome: Outcome, series: Series) -> list[Notice]:
        if self.least == self.most or outcome.lags is None or outcome.lags.item() < self.most:
            return []
        if self.method == "t_stat":
            # That rule stops at the limit by chance one time in ten, so ask a second opinion.
            second = replace(self, method="aic").choose(series.sample.values, self.terms)
            return [_LIMIT_REACHED] if second.item() == self.most else []
        return [_LIMIT_REACHED]


def schwert(nobs: int) -> int:
    """The rule of thumb of Schwert (1989), for lags and for bandwidths."""
    return math.ceil(12 * math.pow(nobs / 100, 0.25))


def default_max_lags(nobs: int) -> int:
    # Without the cap of T/5, a search on a short series overfits and loses half its power.
    return min(schwert(nobs), nobs // 5)


def dickey_fuller_rows(nobs: int, other_regressors: int) -> SpareRows:
    """For the regression of Δy on yₜ₋₁, the lags and some other regressors."""
    return lambda lags: (nobs - 1 - lags) - (lags + 1 + other_regressors)


def lag_rule(
    choice: LagChoice,
    shape: Shape,
    terms: int,
    spare_rows: SpareRows | None = None,
    usual_most: int | None = None,
) -> LagRule:
    """Resolve the options, by default for the ADF regression. Raises if they do not fit."""
    nobs = shape.nobs
    room = _Room(nobs, spare_rows or dickey_fuller_rows(nobs, terms))
    if choice.lags is not None:
        return LagRule(nobs, terms, room.checked("lags", choice.lags), choice.lags, None)
    least = choice.min_lags
    if choice.max_lags is not None:
        most = room.checked("max_lags", choice.max_lags)
    else:
        most = default_max_lags(nobs) if usual_most is None else usual_most
        if least > most or not room.holds(most):
            most = min(max(room.checked("min_lags", least), most), room.most_lags())
    return LagRule(nobs, terms, least, most, choice.lag_method)


def check_room(option: str, lags: int, shape: Shape, terms: int) -> None:
    """Raises if the ADF regression has no room for the lags that some other option asks for."""
    _Room(shape.nobs, dickey_fuller_rows(shape.nobs, terms)).checked(option, lags)


@dataclass(frozen=True)
class _Room:
    nobs: int
    spare_rows: SpareRows

    def holds(self, lags: int) -> bool:
        return lags <= _MOST_LAGS and self.spare_rows(lags) > 0

    def most_lags(self) -> int:
        return bisect_left(range(_MOST_LAGS + 1), True, key=lambda lags: not self.holds(lags)) - 1

    def checked(self, option: str, lags: int) -> int:
        if self.holds(lags):
            return lags
        most = self.most_lags()
        if most < 0:
            raise UnitRootError(
                "series_too_short",
                f"{self.nobs} values are too few for this regression, even without lags: it "
                f"needs at least {self.nobs + 1 - self.spare_rows(0)}. "
                "Send more values or use fewer regressors.",
                ("series",),
            )
        raise UnitRootError(
            "too_many_lags",
            f"`{option}` is {lags}, but at most {most} lags fit {self.nobs} values with these "
            f"options. Use {most} or fewer, or leave it out.",
            (option,),
        )
