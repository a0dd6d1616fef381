"""The Engle-Granger test."""

from dataclasses import dataclass
from math import inf
from typing import Literal, Self

from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.inference import fields
from unitroot.inference.grid import (
    Grid,
    Limit,
    Runs,
)
from unitroot.inference.group_nulls import IndependentSeries
from unitroot.inference.groups import GroupDeclaration
from unitroot.inference.options import LagOptions, RegressionOption
from unitroot.inference.procedure import Procedure
from unitroot.kernels.spreads import regress_first
from unitroot.methods.cointegration import family
from unitroot.methods.cointegration.options import CointegrationSpec
from unitroot.methods.cointegration.shift_hint import hinting_runner
from unitroot.methods.cointegration.tables import (
    DRAWS,
    LIMIT_LENGTHS,
    SCREEN_DRAWS,
    SHIPPED_MEMBERS,
    CointegrationSimulation,
)
from unitroot.parts.equation import Column, Equation
from unitroot.parts.lags import LagRule, dickey_fuller_rows, lag_rule
from unitroot.parts.statistic import TERMS, Part, Statistic
from unitroot.results.group import CointegrationResult


class EngleGrangerSpec(CointegrationSpec, LagOptions, RegressionOption):
    """The standard test of cointegration (Engle and Granger 1987).

    Regresses the first series on the others, and tests what is left for a unit root.
    """

    test: Literal["engle-granger"] = "engle-granger"
    inference: fields.TableInferenceField = "finite_sample"
    trend: fields.AdfTrendField = "c"


@dataclass(frozen=True)
class EngleGranger(Statistic):
    """The t-ratio of γ in Δuₜ = γ·uₜ₋₁ + Σβⱼ·Δuₜ₋ⱼ + eₜ, where u is the residual of the first
    series on the others and the deterministic terms."""

    lags: LagRule

    @classmethod
    def of(cls, spec: EngleGrangerSpec, shape: Shape) -> Self:
        terms = TERMS[spec.trend]
        family.refuse_fewer_than(shape.members + terms + 3, shape)
        return cls(shape, terms, lag_rule(spec, shape, 0, dickey_fuller_rows(shape.nobs, terms)))

    def parts(self) -> tuple[Part, ...]:
        return (self.lags,)

    def compute(self, sample: Sample) -> Outcome:
        spread, slopes = regress_first(sample.values, self.terms)
        fit = self.lags.regress(spread, 0)
        outcome = fit.outcome({None: fit.tau})
        outcome.arrays = {"vectors": family.spread_weights(slopes)}
        return outcome

    def equation(self, sample: Sample, outcome: Outcome) -> Equation:
        spread = Column("u", regress_first(sample.values, self.terms)[0][0])
        return self.lags.equation(spread, outcome.lag_count(), 0).where(
            "u is the residual of the first series on the others and the deterministic terms."
        )

    def cost(self) -> float:
        return family.spread_cost(self.shape) + self.lags.cost()


def _replications(procedure: Procedure[EngleGrangerSpec]) -> int:
    if procedure.shape.members > 2:
        return 60_000
    # The default of a screen.
    return 10 * SCREEN_DRAWS if procedure.spec.trend == "c" else SCREEN_DRAWS


_GRID = Grid(
    variants=({},),
    # From 30 values on, a step in `max_lags` moves size by under 0.2 of a percentage point.
    lengths=Runs(((20, 24), (25, 29), (30, 42, 62, 110, 210, 500, inf)), SHIPPED_MEMBERS),
    limit=Limit(lengths=LIMIT_LENGTHS),
    draws=DRAWS,
    simulation=CointegrationSimulation(replications=_replications, t_ratios=(None,)),
)


ENGLE_GRANGER = GroupDeclaration(
    name="engle-granger",
    title="Engle-Granger",
    citation="Engle and Granger (1987)",
    family="cointegration",
    options=EngleGrangerSpec,
    statistic=EngleGranger.of,
    null=IndependentSeries(),
    null_hypothesis="no_cointegration",
    conclusion=family.no_cointegration,
    requires=family.REQUIREMENTS,
    runner=hinting_runner,
    result=CointegrationResult,
    grid=_GRID,
)
