"""Hadri's test that every unit of a panel is stationary."""

import math
from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np
from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.data.group import Requirements
from unitroot.data.sample import Form, Outcome, Sample, Shape
from unitroot.inference import fields
from unitroot.inference.declaration import UPPER, decision
from unitroot.inference.group_nulls import IndependentSeries
from unitroot.inference.options import KernelOptions
from unitroot.inference.procedure import Procedure
from unitroot.inference.spec import KERNEL_OPTIONS
from unitroot.kernels.compiler import Floats
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.vectors import partial_sum_area
from unitroot.methods.panel import checks, family
from unitroot.methods.panel.cd import cd_for, normal_limit
from unitroot.methods.panel.lengths import SUMMED
from unitroot.methods.panel.runner import PanelRunner
from unitroot.methods.panel.tables import PanelSimulation, panel_grid
from unitroot.methods.panel.units import Units, summed
from unitroot.methods.univariate.kpss import KPSS
from unitroot.parts.bandwidth import KernelRule, kernel_rule
from unitroot.parts.statistic import TERMS, Part, Statistic

HadriVariance = TypeAliasType("HadriVariance", Literal["unit", "pooled"])

# The mean and variance of the KPSS statistic's limit, by the count of deterministic terms.
_MOMENTS = {1: (1 / 6, 1 / 45), 2: (1 / 15, 11 / 6300)}
# Where the default bandwidth stays the same. The mean bends within each, so each has a middle.
_RUNS = (
    *((20, 21, 23), (24, 25, 27), (28, 30, 31), (32, 33, 35), (36, 37, 39), (40, 44, 48)),
    *((49, 58, 70), (71, 83, 100), (101, 116, 137), (138, 158, 185), (186, 211, 244)),
)


class HadriSpec(family.DemeanedSpec, family.OverlapOption, KernelOptions):
    """Tests the null that every unit is stationary, by their mean KPSS statistic (Hadri 2000).

    Units must be independent. It rejects too often when they are autocorrelated. The `schwert`
    bandwidth is at most T/4.
    """

    test: Literal["hadri"] = "hadri"
    trend: fields.TrendField = "c"
    variance: HadriVariance = "unit"
    """Whether each `unit` has its own long-run variance, or all share one (`pooled`)."""


@dataclass(frozen=True)
class Hadri(Statistic):
    """√(N/V)·(L − μ), where L is the mean of T⁻²·ΣSₜ²/ω², or the ratio of those two means."""

    kernel: KernelRule
    is_pooled: bool
    demean: bool

    @classmethod
    def of(cls, spec: HadriSpec, shape: Shape) -> Self:
        kernel = kernel_rule(spec, shape)
        if spec.bandwidth is None and kernel.fixed is not None:
            kernel = replace(kernel, fixed=min(kernel.fixed, shape.nobs // 4))
        return cls(shape, TERMS[spec.trend], kernel, spec.variance == "pooled", spec.demean)

    def parts(self) -> tuple[Part, ...]:
        return (self.kernel,)

    def unit_terms(self, series: Floats) -> tuple[Units, Floats]:
        # Partial sums would add up the rounding error in the mean of a high level.
        residuals = ols_detrend(series - series[:, :1], self.terms)
        variances, bandwidths = self.kernel.variance(residuals)
        kpss = partial_sum_area(residuals, variances)
        units = Units(kpss, np.full(len(series), self.shape.nobs), None, bandwidths)
        return units, np.array([kpss * variances, variances] if self.is_pooled else [kpss])

    def _mean_kpss(self, means: Floats) -> Floats:
        ratio: Floats = means[0] / means[1] if self.is_pooled else means[0]
        return ratio

    def combine(self, means: Floats, members: int) -> dict[Form, Floats]:
        mean, variance = _MOMENTS[self.terms]
        return {None: math.sqrt(members / variance) * (self._mean_kpss(means) - mean)}

    def details(self, means: Floats) -> dict[str, Floats]:
        return {"mean_kpss": self._mean_kpss(means)}

    def compute(self, sample: Sample) -> Outcome:
        return summed(self, sample, self.demean)

    def cost(self) -> float:
        passes = costs.passes(self.shape.nobs, 3 if self.demean else 2)
        return self.shape.members * (passes + self.kernel.cost())


def _unit_kpss(procedure: Procedure) -> Procedure:
    options = family.shared_options(procedure.spec, KERNEL_OPTIONS)
    assert isinstance(procedure.statistic, Hadri)
    if (bandwidth := procedure.statistic.kernel.fixed) is not None:
        options |= {"bandwidth": bandwidth, "bandwidth_method": None}
    return Procedure(KPSS, KPSS.options.parse(options), Shape(procedure.shape.nobs))


def _requirements(spec: HadriSpec) -> Requirements:
    return family.by_overlap(spec, one_scale=spec.variance == "pooled")


HADRI = family.PanelDeclaration(
    name="hadri",
    title="Hadri",
    citation="Hadri (2000)",
    options=HadriSpec,
    statistic=Hadri.of,
    null=IndependentSeries(root=0.0),
    hypothesis="stationary",
    null_hypothesis="stationary",
    forms={None: UPPER},
    conclusion=lambda spec, reject: decision("Stationarity of every series", reject, spec.level),
    requires=_requirements,
    runner=PanelRunner,
    own_lengths=SUMMED,
    dependence_test=cd_for,
    unit_test=_unit_kpss,
    panel_checks=(checks.persistence,),
    grid=panel_grid(
        _RUNS,
        PanelSimulation(grows_with_units=True, formulas=normal_limit),
        uncorrected={"bandwidth": 0},
        ships_limit=False,
    ),
)
