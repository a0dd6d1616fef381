"""How many lagged differences a regression gets."""

import math
from bisect import bisect_left
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator
from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.dickey_fuller import LAG_RULES, NO_EXTRAS, search_lags
from unitroot.models import Input, Notice
from unitroot.regression import Regression
from unitroot.sample import Outcome, Sample, Shape
from unitroot.series import Series
from unitroot.spec import Options, Spec

LagMethod = TypeAliasType("LagMethod", Literal["aic", "bic", "maic", "mbic", "t_stat"])
LagMethodField = Annotated[
    LagMethod,
    Field(
        description="How `lags` is chosen when absent. `maic` and `mbic` protect size against "
        "moving-average errors, and cost power far from the null."
    ),
]
Count = Annotated[int, Field(ge=0, le=10**9)]

SEARCH_OPTIONS = ("lag_method", "min_lags", "max_lags")
# The cross-products take the square of this in memory.
_MOST_LAGS = 2000


def schwert(nobs: int) -> int:
    """The rule of thumb of Schwert (1989), for lags and for bandwidths."""
    return math.ceil(12 * math.pow(nobs / 100, 0.25))


class LagFields(Input):
    lags: Count | None = None
    """A fixed count of lagged differences. Absent: chosen by `lag_method`."""
    lag_method: LagMethodField = "aic"
    min_lags: Count = 0
    """The fewest lags that the search tries."""
    max_lags: Count | None = None
    """The most lags that the search tries. Absent: 12·(T/100)^¼ rounded up, at most T/5."""


class LagOptions(LagFields, Spec):
    corrections: ClassVar[frozenset[str]] = frozenset({"lags", *SEARCH_OPTIONS})
    uncorrected: ClassVar[Options] = {"lags": 0}

    def lags_unused(self) -> str | None:
        """Why the test, as set, has no lagged differences at all."""
        return None

    @property
    def searches_lags(self) -> bool:
        return self.lags is None and not self.lags_unused()

    def spare_rows(self, shape: Shape, lags: int) -> int:
        """The degrees of freedom of the largest regression that the test runs."""
        return (shape.nobs - 1 - lags) - (lags + 1 + self.terms)

    def default_max_lags(self, shape: Shape) -> int:
        # Without the cap of T/5, a search on a short series overfits and loses half its power.
        return min(schwert(shape.nobs), shape.nobs // 5)

    def lag_range(self, shape: Shape) -> tuple[int, int]:
        """The fewest and the most lags; equal when `lags` is fixed."""
        if self.lags is not None:
            return self._fitting(shape, "lags", self.lags), self.lags
        if self.max_lags is not None:
            return self.min_lags, self._fitting(shape, "max_lags", self.max_lags)
        most = self.default_max_lags(shape)
        if self.min_lags <= most and self.spare_rows(shape, most) > 0:
            return self.min_lags, most
        least = self._fitting(shape, "min_lags", self.min_lags)
        return least, min(max(least, most), self._most_lags(shape))

    def _most_lags(self, shape: Shape) -> int:
        counts = range(_MOST_LAGS + 1)
        return bisect_left(counts, True, key=lambda lags: self.spare_rows(shape, lags) <= 0) - 1

    def _fitting(self, shape: Shape, option: str, lags: int) -> int:
        if lags <= _MOST_LAGS and self.spare_rows(shape, lags) > 0:
            return lags
        most = self._most_lags(shape)
        if most < 0:
            raise UnitRootError(
                "series_too_short",
                f"{shape.nobs} values are too few for this regression, even without lags: it "
                f"needs at least {shape.nobs + 1 - self.spare_rows(shape, 0)}. "
                "Send more values or use fewer regressors.",
                ("series",),
            )
        raise UnitRootError(
            "too_many_lags",
            f"`{option}` is {lags}, but at most {most} lags fit {shape.nobs} values with these "
            f"options. Use {most} or fewer, or leave it out.",
            (option,),
        )

    def choose_lags(
        self, block: Floats, shape: Shape, terms: int, extras: Floats = NO_EXTRAS, skip: int = 0
    ) -> Integers:
        """Each row's lag count: the fixed one, or the winner of the search."""
        if self.lags is not None:
            return np.full(len(block), self.lags)
        search = (LAG_RULES[self.lag_method], *self.lag_range(shape))
        return search_lags(block, terms, search, extras, skip)

    def regress(self, block: Floats, shape: Shape, terms: int) -> Regression:
        """Choose the lags on `block`, and refit the winner on all its observations."""
        return Regression(block, terms, self.choose_lags(block, shape, terms))

    def typical_lags(self, shape: Shape) -> int:
        """About how many lags a random walk ends up with, for estimates of cost."""
        least, most = self.lag_range(shape)
        return (least + 2 * most) // 3 if self.lag_method == "t_stat" else min(least + 1, most)

    def lag_cost(self, shape: Shape, fits: int = 1, responses: int = 1, extras: int = 0) -> float:
        """The cost of the search, if there is one, and of some fits at the lags it chooses."""
        counts = [self.typical_lags(shape)] * fits
        if self.lags is None:
            counts.append(self.lag_range(shape)[1])
        return sum(costs.regression(shape.nobs, lags, responses, extras) for lags in counts)

    def cost(self, shape: Shape) -> float:
        return costs.passes(shape.nobs, 1.5) + self.lag_cost(shape)

    def unused(self) -> dict[str, str]:
        if reason := self.lags_unused():
            return super().unused() | dict.fromkeys(("lags", *SEARCH_OPTIONS), reason)
        if self.lags is not None:
            return super().unused() | dict.fromkeys(SEARCH_OPTIONS, "when `lags` is fixed")
        return super().unused()

    def resolved(self, shape: Shape) -> Options:
        if self.lags_unused():
            return super().resolved(shape)
        _, most = self.lag_range(shape)
        return super().resolved(shape) | ({"max_lags": most} if self.lags is None else {})

    def canonical(self, shape: Shape) -> Self:
        if self.max_lags is None:
            return self
        default = self.replace(max_lags=None)
        return default if default.lag_range(shape) == self.lag_range(shape) else self

    def reach(self, shape: Shape) -> int:
        return max(super().reach(shape), 0 if self.lags_unused() else self.lag_range(shape)[1])

    def scaled(self, shape: Shape, factor: float) -> Options:
        options = super().scaled(shape, factor)
        if self.lags_unused():
            return options
        least, most = (round(lags * factor) for lags in self.lag_range(shape))
        searched = {"min_lags": least, "max_lags": most}
        return options | (searched if self.lags is None else {"lags": most})

    def notices(self, outcome: Outcome, series: Series) -> list[Notice]:
        notices = super().notices(outcome, series)
        if self._search_hit_its_limit(outcome, series.sample):
            notices.append(
                Notice(
                    code="lag_limit_reached",
                    message="The lag search ended at its limit, so autocorrelation may remain and "
                    "distort the p-value. Raise `max_lags` and see whether the result holds.",
                )
            )
        lag_sum = outcome.details.get("lag_sum")
        if lag_sum is not None and lag_sum.item() >= 1 and self.chosen_form == "rho":
            notices.append(
                Notice(
                    code="sign_flipped",
                    message="The lag coefficients sum to 1 or more, which flips the sign of `rho` "
                    "and voids its p-value. Use `form: tau`, or test the differences first.",
                )
            )
        return notices

    def _search_hit_its_limit(self, outcome: Outcome, sample: Sample) -> bool:
        if self.lags is not None or outcome.lags is None or not (chosen := outcome.lags.item()):
            return False
        least, most = self.lag_range(sample.shape)
        if chosen < most or least == most:
            return False
        if self.lag_method != "t_stat":
            return True
        # That rule stops at the limit by chance one time in ten, so ask a second opinion.
        second = (LAG_RULES["aic"], least, most)
        return bool(search_lags(sample.values, self.terms, second, NO_EXTRAS, 0).item() == most)

    @model_validator(mode="after")
    def _refuse_an_empty_range(self) -> Self:
        if self.max_lags is not None and self.min_lags > self.max_lags:
            raise UnitRootError(
                "invalid_request",
                f"`min_lags` ({self.min_lags}) is above `max_lags` ({self.max_lags}). Lower it.",
                ("min_lags",),
            )
        return self
