"""The KPSS test of stationarity."""

from dataclasses import dataclass
from typing import Literal, Self

from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.inference import fields
from unitroot.inference.declaration import UPPER_POSITIVE, Declaration
from unitroot.inference.grid import (
    Grid,
    Limit,
)
from unitroot.inference.nulls import WhiteNoise
from unitroot.inference.options import BootstrapOptions, KernelOptions, PeriodOption
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.vectors import partial_sum_area, sum_of_squares
from unitroot.parts.bandwidth import KernelRule, kernel_rule
from unitroot.parts.statistic import TERMS, Part, Statistic

KpssVariance = TypeAliasType("KpssVariance", Literal["kernel", "none"])


class KpssSpec(PeriodOption, KernelOptions, BootstrapOptions):
    """Tests the null of stationarity (Kwiatkowski, Phillips, Schmidt and Shin 1992).

    Large partial sums of the residuals speak for a unit root.
    """

    test: Literal["kpss"] = "kpss"
    inference: fields.TableInference = "finite_sample"
    """Where the p-value comes from: this very procedure on white noise of this length
    (`finite_sample`), or its limit (`asymptotic`). `auto` is a bootstrap from an autoregression
    fitted to the series, which keeps the test's size on persistent series."""
    bandwidth_method: fields.BandwidthMethodField = "newey_west"
    trend: fields.TrendField = "c"
    long_run_variance: KpssVariance = "kernel"
    """Whether autocorrelation is allowed for, by weighted autocovariances (`kernel`), or not."""


@dataclass(frozen=True)
class Kpss(Statistic):
    """T⁻²·ΣSₜ²/ω², where Sₜ are the partial sums of the residuals of y on z."""

    kernel: KernelRule
    uses_kernel: bool
    """Otherwise ω² is the residuals' plain variance."""

    @classmethod
    def of(cls, spec: KpssSpec, shape: Shape) -> Self:
        uses_kernel = spec.long_run_variance == "kernel"
        return cls(shape, TERMS[spec.trend], kernel_rule(spec, shape), uses_kernel)

    def parts(self) -> tuple[Part, ...]:
        return (self.kernel,) if self.uses_kernel else ()

    def compute(self, sample: Sample) -> Outcome:
        nobs, residuals = self.shape.nobs, ols_detrend(sample.values, self.terms)
        if self.uses_kernel:
            variance, bandwidths = self.kernel.variance(residuals)
        else:
            variance, bandwidths = sum_of_squares(residuals) / nobs, None
        return Outcome({None: partial_sum_area(residuals, variance)}, nobs, None, bandwidths)

    def cost(self) -> float:
        return costs.passes(self.shape.nobs, 2) + self.kernel.cost()


KPSS = Declaration(
    name="kpss",
    title="KPSS",
    citation="Kwiatkowski, Phillips, Schmidt and Shin (1992)",
    options=KpssSpec,
    statistic=Kpss.of,
    null=WhiteNoise(),
    hypothesis="stationary",
    auto_always_bootstraps="The table is for white noise, and rejects persistent stationary "
    "series far too often, so a bootstrap from a fitted autoregression was used.",
    forms={None: UPPER_POSITIVE},
    grid=Grid(variants=({}, {"bandwidth": 0}), limit=Limit(uncorrected={"bandwidth": 0})),
)
