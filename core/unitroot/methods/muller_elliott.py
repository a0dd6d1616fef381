"""Point-optimal tests that weigh the initial condition."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from unitroot.options.detrending import UNCONDITIONAL_CBAR, first_weight
from unitroot.options.point_optimal import PointOptimal
from unitroot.sample import Outcome, Sample
from unitroot.spec import TrendField


class MullerElliottSpec(PointOptimal):
    """The point-optimal test for a start of a given spread (Müller and Elliott 2003)."""

    title: ClassVar[str] = "Müller-Elliott"

    test: Literal["muller-elliott"] = "muller-elliott"
    trend: TrendField = "c"
    kappa: Annotated[float, Field(ge=0, le=1e6)] = 1.0
    """The variance of the initial deviation over the stationary variance: 0 gives the `ers`
    statistic, and 1 the Q test of Elliott (1999)."""

    def default_cbar(self) -> float:
        return UNCONDITIONAL_CBAR

    def compute(self, sample: Sample) -> Outcome:
        weight = first_weight(self.root(sample.shape), self.kappa)
        statistic, _, variance = self.point_optimal(sample, weight)
        return variance.outcome({None: statistic}, sample.shape.nobs)
