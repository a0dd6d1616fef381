"""The likelihood ratio of a unit root against one local alternative."""

from typing import ClassVar

from unitroot import costs
from unitroot.kernels.compiler import Floats
from unitroot.kernels.detrending import gls_detrend, ols_detrend
from unitroot.options.detrending import LocalAlternativeOptions
from unitroot.options.variance import Variance, VarianceOptions
from unitroot.sample import Sample, Shape
from unitroot.spec import Options, UnivariateSpec


class PointOptimal(LocalAlternativeOptions, VarianceOptions, UnivariateSpec):
    uncorrected: ClassVar[Options] = {"long_run_variance": "none"}

    def point_optimal(self, sample: Sample, weight: float) -> tuple[Floats, Floats, Variance]:
        """(S(a) − a·S(1))/ω², the detrended series, and ω². y₁ has `weight` in S(a)."""
        terms, root = self.terms, self.root(sample.shape)
        ols = ols_detrend(sample.values, terms)
        detrended, local_squares = gls_detrend(ols, terms, root, weight)
        _, null_squares = gls_detrend(ols, terms, 1.0, 1.0)
        if self.long_run_variance == "none":
            variance = Variance(null_squares / sample.shape.nobs)
        else:
            variance = self.variance(sample, ols, detrended)
        return (local_squares - root * null_squares) / variance.value, detrended, variance

    def cost(self, shape: Shape) -> float:
        if self.long_run_variance == "none":
            return costs.passes(shape.nobs + 30, 2)
        return super().cost(shape)

    @classmethod
    def shipped_corrections(cls) -> list[Options]:
        return [*super().shipped_corrections(), {"lags": 0}]
