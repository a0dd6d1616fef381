"""The Levin-Lin-Chu test."""

from dataclasses import dataclass
from typing import Any, Literal, Self

import numpy as np

from unitroot.data.group import Group
from unitroot.data.sample import Form, Outcome, Sample, Shape
from unitroot.inference.distributions import NullDistribution
from unitroot.inference.group_nulls import IndependentSeries
from unitroot.inference.options import LagOptions
from unitroot.inference.procedure import Procedure
from unitroot.kernels.compiler import Floats
from unitroot.kernels.detrending import ols_detrend
from unitroot.methods.panel import checks, family
from unitroot.methods.panel.cd import cd_for
from unitroot.methods.panel.lengths import SUMMED
from unitroot.methods.panel.llc_adjustment import adjusted_t
from unitroot.methods.panel.runner import PanelRunner
from unitroot.methods.panel.tables import PanelSimulation, panel_grid
from unitroot.methods.panel.units import Units, adf_cost, adf_units, demeaned, summed
from unitroot.parts.lags import LagRule, lag_rule
from unitroot.parts.regression import Regression
from unitroot.parts.statistic import TERMS, Part, Statistic


class LlcSpec(family.DemeanedSpec, family.OverlapOption, LagOptions):
    """One pooled ADF regression (Levin, Lin and Chu 2002).

    Units share one root, and must be independent. The statistic is the pooled t-ratio itself,
    and `details.adjusted_t` is the paper's t*.
    """

    test: Literal["llc"] = "llc"

    def against_own_spans(self) -> tuple[str, str] | None:
        if self.inference == "asymptotic":
            return "inference", "longer units weigh more, so the limit depends on their lengths"
        return super().against_own_spans()


def _sums(fit: Regression) -> Floats:
    """Σev, Σv², Σe² and n. They follow from the ADF regression, whose γ is e's slope on v."""
    levels = fit.variance / fit.standard_error**2 / (fit.rss / fit.count)
    products = fit.gamma * levels
    return np.array([products, levels, fit.count + fit.gamma * products, fit.count])


@dataclass(frozen=True)
class Llc(Statistic):
    """δ·√(Σv²)/σ in eᵢₜ = δ·vᵢₜ + error, with σ² = RSS/rows.

    e and v are Δyₜ and yₜ₋₁ with the unit's lags and deterministic terms partialled out, each
    divided by √(RSS/n) of the unit's ADF regression.
    """

    lags: LagRule
    demean: bool

    @classmethod
    def of(cls, spec: LlcSpec, shape: Shape) -> Self:
        terms = TERMS[spec.trend]
        return cls(shape, terms, lag_rule(spec, shape, terms), spec.demean)

    def parts(self) -> tuple[Part, ...]:
        return (self.lags,)

    def unit_terms(self, series: Floats) -> tuple[Units, Floats]:
        units, fit = adf_units(series, self.lags)
        return units, _sums(fit)

    def combine(self, means: Floats, members: int) -> dict[Form, Floats]:
        products, levels, changes, count = means
        variance = (changes - products**2 / levels) / count
        return {None: products * np.sqrt(members / (levels * variance))}

    def details(self, means: Floats) -> dict[str, Floats]:
        return {"rho": 1 + means[0] / means[1]}

    def compute(self, sample: Sample) -> Outcome:
        return summed(self, sample, self.demean)

    def cost(self) -> float:
        return adf_cost(self.shape, self.lags, self.demean)


def _adjusted(
    procedure: Procedure, group: Group, outcome: Outcome, null: NullDistribution
) -> dict[str, Any]:
    """The paper's table is for units of one length."""
    if len(group.blocks) > 1:
        return {"adjusted_t": None}
    assert outcome.arrays is not None
    panel, terms = procedure.adjusted(group.sample).values[0], procedure.statistic.terms
    units = demeaned(panel) if family.demeans(procedure.spec) else panel
    fit = Regression(ols_detrend(units, terms), terms, outcome.arrays["units"].lags)
    return {"adjusted_t": adjusted_t(units, terms, fit.rss / fit.count, _sums(fit).mean(axis=1))}


LLC = family.PanelDeclaration(
    name="llc",
    title="Levin-Lin-Chu",
    citation="Levin, Lin and Chu (2002)",
    options=LlcSpec,
    statistic=Llc.of,
    null=IndependentSeries(),
    null_hypothesis="unit_root",
    conclusion=family.all_have_unit_roots,
    requires=family.by_overlap,
    runner=PanelRunner,
    own_lengths=SUMMED,
    dependence_test=cd_for,
    unit_test=family.unit_adf,
    panel_details=_adjusted,
    panel_checks=checks.UNIT_ROOT_CHECKS,
    grid=panel_grid(family.SEARCH_RUNS, PanelSimulation(grows_with_units=True)),
)
