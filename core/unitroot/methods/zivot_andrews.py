"""The Zivot-Andrews test."""

from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field
from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.kernels.break_search import search_break
from unitroot.kernels.detrending import ols_detrend
from unitroot.options.lags import LagOptions
from unitroot.sample import Outcome, Sample, Shape
from unitroot.series import Series
from unitroot.spec import Options, UnivariateSpec

BreakIn = TypeAliasType("BreakIn", Literal["level", "trend", "both"])

# On longer series, one date more or less at each end no longer moves the distribution.
_TRIM_MATTERS_UP_TO = 185


class ZivotAndrewsSpec(LagOptions, UnivariateSpec):
    """A unit root against a trend that breaks once, at an unknown date (Zivot and Andrews 1992).

    `details` names the last observation before the break and the first after it.
    """

    title: ClassVar[str] = "Zivot-Andrews"

    test: Literal["zivot-andrews"] = "zivot-andrews"
    break_in: BreakIn = "level"
    """What may change at the break: the `level`, the slope (`trend`) or `both`."""
    trim: Annotated[float, Field(ge=0, le=0.45)] = 0.15
    """The share of the series at each end in which no break is sought."""

    @property
    def terms(self) -> int:
        return 2

    def _trimmed(self, nobs: int) -> int:
        return int(self.trim * nobs)

    def spare_rows(self, shape: Shape, lags: int) -> int:
        return super().spare_rows(shape, lags) - (2 if self.break_in == "both" else 1)

    def compute(self, sample: Sample) -> Outcome:
        nobs = sample.shape.nobs
        ols = ols_detrend(sample.values, self.terms)
        lags = self.choose_lags(ols, sample.shape, self.terms)
        trimmed, shift = self._trimmed(nobs), int(self.break_in == "trend")
        dates = (trimmed + 1 - shift, nobs - trimmed - shift)
        dummies = (self.break_in != "trend", self.break_in != "level")
        tau, gamma, before = search_break(ols, lags, dates, dummies)
        details = {"rho": 1 + gamma, "before": before}
        return Outcome({None: tau}, nobs - 1 - lags, lags, None, details)

    def cost(self, shape: Shape) -> float:
        lags = self.typical_lags(shape)
        return super().cost(shape) + costs.passes(shape.nobs, 13 + 5 * lags + 0.15 * lags**2)

    def steps(self, shape: Shape) -> tuple[int, ...]:
        return (self._trimmed(min(shape.nobs, _TRIM_MATTERS_UP_TO)),)

    def describe(self, outcome: Outcome, series: Series) -> dict[str, Any]:
        details = super().describe(outcome, series)
        after = int(details.pop("before"))
        for name, index in (("last_before_break", after - 1), ("first_after_break", after)):
            details |= {name: series.position(index), f"{name}_date": series.date(index)}
        return details

    @classmethod
    def models(cls) -> list[Options]:
        return [{"break_in": kind} for kind in cls.choices("break_in")]
