"""The likelihood ratio of a unit root against one local alternative."""

from dataclasses import dataclass

from unitroot import costs
from unitroot.data.sample import Sample, Shape
from unitroot.kernels.compiler import Floats
from unitroot.kernels.detrending import gls_detrend, ols_detrend
from unitroot.parts.detrending import Detrender, detrender, first_weight
from unitroot.parts.statistic import Part
from unitroot.parts.variance import Variance, VarianceChoice, VarianceRule, variance_rule


@dataclass(frozen=True)
class PointOptimal(Part):
    """(S(a) − a·S(1))/ω², where S is the residual sum of squares of GLS detrending."""

    gls: Detrender
    first_weight: float
    """The weight of y₁ in S(a)."""
    variance: VarianceRule | None
    """Without one, ω² is S(1)/T."""

    def parts(self) -> tuple[Part, ...]:
        return (self.variance, self.gls) if self.variance else (self.gls,)

    def compute(self, sample: Sample) -> tuple[Floats, Floats, Variance]:
        """The ratio, the detrended series, and ω²."""
        terms, root = self.gls.terms, self.gls.root
        ols = ols_detrend(sample.values, terms)
        detrended, local_squares = gls_detrend(ols, terms, root, self.first_weight)
        _, null_squares = gls_detrend(ols, terms, 1.0, 1.0)
        if self.variance is None:
            variance = Variance(null_squares / self.gls.nobs)
        else:
            variance = self.variance.estimate(sample, ols, detrended)
        return (local_squares - root * null_squares) / variance.value, detrended, variance

    def cost(self) -> float:
        return self.variance.cost() if self.variance else costs.passes(self.gls.nobs + 30, 2)


def point_optimal(
    choice: VarianceChoice, cbar: float | None, kappa: float, shape: Shape, terms: int
) -> PointOptimal:
    gls = detrender("gls", cbar, shape, terms)
    variance = None if choice.long_run_variance == "none" else variance_rule(choice, shape, terms)
    return PointOptimal(gls, first_weight(gls.root, kappa), variance)
