"""Point-optimal tests that weigh the initial condition."""

from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import Field

from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.inference import fields
from unitroot.inference.declaration import Declaration
from unitroot.inference.grid import (
    NO_LAGS,
    Grid,
    Limit,
)
from unitroot.inference.nulls import RandomWalks
from unitroot.inference.options import BootstrapOptions, PeriodOption, VarianceOptions
from unitroot.parts.detrending import UNCONDITIONAL_CBAR
from unitroot.parts.point_optimal import PointOptimal, point_optimal
from unitroot.parts.statistic import TERMS, Part, Statistic


class MullerElliottSpec(PeriodOption, VarianceOptions, BootstrapOptions):
    """The point-optimal test for a start of a given spread (Müller and Elliott 2003)."""

    test: Literal["muller-elliott"] = "muller-elliott"
    cbar: fields.CbarField = None
    trend: fields.TrendField = "c"
    kappa: Annotated[float, Field(ge=0, le=1e6)] = 1.0
    """The variance of the initial deviation over the stationary variance: 0 gives the `ers`
    statistic, and 1 the Q test of Elliott (1999)."""


@dataclass(frozen=True)
class MullerElliott(Statistic):
    """(S(a) − a·S(1))/ω², where y₁ has the weight √((1 − a²)/(1 − a² + κa²)) in S(a)."""

    ratio: PointOptimal

    @classmethod
    def of(cls, spec: MullerElliottSpec, shape: Shape) -> Self:
        terms, cbar = TERMS[spec.trend], spec.cbar or UNCONDITIONAL_CBAR
        return cls(shape, terms, point_optimal(spec, cbar, spec.kappa, shape, terms))

    def parts(self) -> tuple[Part, ...]:
        return (self.ratio,)

    def compute(self, sample: Sample) -> Outcome:
        ratio, _, variance = self.ratio.compute(sample)
        return variance.outcome({None: ratio}, self.shape.nobs)

    def cost(self) -> float:
        return self.ratio.cost()


MULLER_ELLIOTT = Declaration(
    name="muller-elliott",
    title="Müller-Elliott",
    citation="Müller and Elliott (2003)",
    options=MullerElliottSpec,
    statistic=MullerElliott.of,
    null=RandomWalks(),
    grid=Grid(
        variants=({}, {"long_run_variance": "none"}, NO_LAGS),
        limit=Limit(uncorrected={"long_run_variance": "none"}),
    ),
    minds_far_start=True,
)
