"""The Im-Pesaran-Shin test."""

from dataclasses import dataclass
from typing import Any, Literal, Self

import numpy as np
from scipy.special import ndtr

from unitroot.data.group import Group
from unitroot.data.sample import Form, Outcome, Sample, Shape
from unitroot.inference import fields
from unitroot.inference.distributions import NullDistribution
from unitroot.inference.group_nulls import IndependentSeries
from unitroot.inference.options import LagOptions
from unitroot.inference.procedure import Procedure
from unitroot.kernels.compiler import Floats
from unitroot.methods.panel import checks, family
from unitroot.methods.panel.cd import cd_for
from unitroot.methods.panel.lengths import SUMMED
from unitroot.methods.panel.runner import PanelRunner
from unitroot.methods.panel.tables import PanelSimulation, panel_grid
from unitroot.methods.panel.units import Units, adf_cost, adf_units, summed
from unitroot.parts.lags import LagRule, lag_rule
from unitroot.parts.statistic import TERMS, Part, Statistic


class IpsSpec(family.DemeanedSpec, LagOptions):
    """The mean of the units' ADF statistics (Im, Pesaran and Shin 2003).

    Units may differ in their roots and lengths, and must be independent.
    """

    test: Literal["ips"] = "ips"
    trend: fields.TrendField = "c"


@dataclass(frozen=True)
class Ips(Statistic):
    """t-bar = Στᵢ/N, where each unit chooses its own lags."""

    lags: LagRule
    demean: bool

    @classmethod
    def of(cls, spec: IpsSpec, shape: Shape) -> Self:
        terms = TERMS[spec.trend]
        return cls(shape, terms, lag_rule(spec, shape, terms), spec.demean)

    def parts(self) -> tuple[Part, ...]:
        return (self.lags,)

    def unit_terms(self, series: Floats) -> tuple[Units, Floats]:
        units, _ = adf_units(series, self.lags)
        return units, units.statistics[np.newaxis].copy()

    def combine(self, means: Floats, members: int) -> dict[Form, Floats]:
        return {None: means[0]}

    def details(self, means: Floats) -> dict[str, Floats]:
        return {}

    def compute(self, sample: Sample) -> Outcome:
        return summed(self, sample, self.demean)

    def cost(self) -> float:
        return adf_cost(self.shape, self.lags, self.demean)


def _standardised(
    procedure: Procedure, group: Group, outcome: Outcome, null: NullDistribution
) -> dict[str, Any]:
    """w = √N·(t-bar − μ)/σ. The null has mean μ and standard deviation σ/√N."""
    scores, weights = np.polynomial.hermite_e.hermegauss(5)
    quantiles = np.array([point.value for point in null.critical_values(ndtr(scores).tolist())])
    mean = np.average(quantiles, weights=weights)
    deviation = np.sqrt(np.average((quantiles - mean) ** 2, weights=weights))
    return {"w": ((outcome.statistics[None] - mean) / deviation).item()}


IPS = family.PanelDeclaration(
    name="ips",
    title="Im-Pesaran-Shin",
    citation="Im, Pesaran and Shin (2003)",
    options=IpsSpec,
    statistic=Ips.of,
    null=IndependentSeries(),
    null_hypothesis="unit_root",
    conclusion=family.all_have_unit_roots,
    requires=family.of_any_lengths,
    runner=PanelRunner,
    own_lengths=SUMMED,
    dependence_test=cd_for,
    panel_details=_standardised,
    unit_test=family.unit_adf,
    panel_checks=checks.UNIT_ROOT_CHECKS,
    grid=panel_grid(family.SEARCH_RUNS, PanelSimulation()),
)
