"""Pesaran's test of dependence between the units of a panel."""

from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.data.group import Requirements
from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.inference import fields
from unitroot.inference.declaration import BOTH, decision
from unitroot.inference.distributions import Formula
from unitroot.inference.group_nulls import IndependentSeries
from unitroot.inference.options import LagOptions
from unitroot.inference.procedure import Procedure
from unitroot.inference.spec import LAG_OPTIONS
from unitroot.inference.tables.table import Formulas
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.panels import correlations
from unitroot.methods.panel import checks, family
from unitroot.methods.panel.runner import PanelRunner
from unitroot.methods.panel.simulation import WHOLE_PANELS
from unitroot.methods.panel.tables import PanelSimulation, panel_grid
from unitroot.methods.panel.units import Units, adf_cost, adf_units, panel_outcome
from unitroot.parts.lags import LagRule, lag_rule
from unitroot.parts.statistic import TERMS, Part, Statistic

Residuals = TypeAliasType("Residuals", Literal["adf", "levels"])


class CdSpec(family.PanelSpec, LagOptions):
    """Whether the units of a panel are correlated with one another (Pesaran 2004).

    Sums the correlations of all pairs, so those of opposite sign cancel.
    """

    test: Literal["cd"] = "cd"
    trend: fields.TrendField = "c"
    residuals: Residuals = "adf"
    """Those of each unit's `adf` regression, or of its `levels` on the deterministic terms, which
    holds only for series without autocorrelation."""

    def unused(self) -> dict[str, str]:
        lagless = LAG_OPTIONS if self.residuals == "levels" else ()
        return super().unused() | dict.fromkeys(lagless, "when `residuals` is `levels`")

    def tails(self) -> int:
        return 2


@dataclass(frozen=True)
class Cd(Statistic):
    """√(2n/(N(N − 1)))·Σᵢ<ⱼ ρᵢⱼ, from the last n residuals that all units have."""

    lags: LagRule | None
    """Without one, the residuals are those of the levels."""

    @classmethod
    def of(cls, spec: CdSpec, shape: Shape) -> Self:
        terms = TERMS[spec.trend]
        return cls(shape, terms, lag_rule(spec, shape, terms) if spec.residuals == "adf" else None)

    def parts(self) -> tuple[Part, ...]:
        return (self.lags,) if self.lags else ()

    def compute(self, sample: Sample) -> Outcome:
        rows, members, nobs = sample.values.shape
        series = sample.values.reshape(-1, nobs)
        if self.lags:
            lags, residuals = (fit := adf_units(series, self.lags)[1]).lags, fit.residuals()
            counts = nobs - 1 - lags.reshape(rows, members).max(axis=1).clip(0)
        else:
            lags, residuals, counts = None, ols_detrend(series, self.terms), np.full(rows, nobs)
        sums, with_others = correlations(residuals.reshape(rows, members, -1), counts)
        pairs, used = members * (members - 1) / 2, counts.repeat(members)
        units = Units(np.sqrt(used) * with_others.ravel(), used, lags)
        statistic = np.sqrt(counts / pairs) * sums
        return panel_outcome({None: statistic}, units, members, mean_correlation=sums / pairs)

    def cost(self) -> float:
        correlating = self.shape.members * costs.passes(self.shape.nobs + 40, 2.5)
        return correlating + (adf_cost(self.shape, self.lags, demean=False) if self.lags else 0)


def _pair(procedure: Procedure) -> Procedure:
    """A unit and the sum of the others are as two units are."""
    return Procedure(CD, procedure.spec, CD.shape(procedure.shape.nobs))


def cd_for(procedure: Procedure, shape: Shape) -> Procedure:
    """The check of another test's units: with the default lags, whose tables are shipped."""
    return Procedure(CD, CdSpec(trend="ct" if procedure.statistic.terms == 2 else "c"), shape)


def normal_limit(procedure: Procedure) -> Formulas | None:
    is_asked = procedure.spec.inference == "asymptotic"
    return {None: Formula.normal(procedure.tail)} if is_asked else None


CD: family.PanelDeclaration[CdSpec] = family.PanelDeclaration(
    name="cd",
    title="Pesaran CD",
    citation="Pesaran (2004)",
    options=CdSpec,
    statistic=Cd.of,
    null=lambda spec: IndependentSeries(root=float(spec.residuals == "adf")),
    null_hypothesis="uncorrelated",
    forms={None: BOTH},
    conclusion=lambda spec, reject: decision("That the units are uncorrelated", reject, spec.level),
    requires=Requirements(family.MOST_UNITS),
    runner=PanelRunner,
    unit_test=_pair,
    panel_checks=(checks.spurious_correlation,),
    never_warns_of=("unmodelled_trend",),
    grid=panel_grid(
        ((10, 14), (15, 19), (20, 24), (25, 50), (50, 100), (100, 250)),
        PanelSimulation(
            # The variance is the same at every N, and 25 units have 94% of the limit's skewness.
            unit_counts=(2, 3, 5, 10, 25),
            values=100_000_000,
            sampler=lambda procedure: WHOLE_PANELS,
            formulas=normal_limit,
        ),
        replications=50_000,
        # Both, since the other tests run it.
        trends=("c", "ct"),
    ),
)
