"""The KPSS test of stationarity."""

from typing import ClassVar, Literal

from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.vectors import partial_sum_area, sum_of_squares
from unitroot.options.bandwidth import BandwidthMethodField, BandwidthOptions
from unitroot.sample import Outcome, Sample, Shape
from unitroot.spec import NullHypothesis, Options, TableSpec, Tail, TrendField

KpssVariance = TypeAliasType("KpssVariance", Literal["kernel", "none"])


class KpssSpec(TableSpec, BandwidthOptions):
    """Tests the null of stationarity (Kwiatkowski, Phillips, Schmidt and Shin 1992).

    Large partial sums of the residuals speak for a unit root.
    """

    title: ClassVar[str] = "KPSS"
    null_hypothesis: ClassVar[NullHypothesis] = "stationary"
    tail: ClassVar[Tail] = "upper"
    positive_forms: ClassVar[tuple[str | None, ...]] = (None,)
    corrections: ClassVar[frozenset[str]] = frozenset({"long_run_variance"})
    uncorrected: ClassVar[Options] = {"bandwidth": 0}

    test: Literal["kpss"] = "kpss"
    trend: TrendField = "c"
    long_run_variance: KpssVariance = "kernel"
    """Whether autocorrelation is allowed for, by weighted autocovariances (`kernel`), or not."""
    bandwidth_method: BandwidthMethodField = "newey_west"

    def kernel_unused(self) -> str | None:
        return "when `long_run_variance` is `none`" if self.long_run_variance == "none" else None

    def compute(self, sample: Sample) -> Outcome:
        nobs = sample.shape.nobs
        residuals = ols_detrend(sample.values, self.terms)
        if self.long_run_variance == "none":
            variance, bandwidths = sum_of_squares(residuals) / nobs, None
        else:
            variance, bandwidths = self.kernel_variance(residuals, sample.shape)
        return Outcome({None: partial_sum_area(residuals, variance)}, nobs, None, bandwidths)

    def cost(self, shape: Shape) -> float:
        return costs.passes(shape.nobs, 2) + self.kernel_cost(shape)
