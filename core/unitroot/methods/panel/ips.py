"""The Im-Pesaran-Shin test."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from scipy.special import ndtr

from unitroot.data.group import Group
from unitroot.data.sample import Form, Outcome, Sample, Shape
from unitroot.inference import fields
from unitroot.inference.distributions import Tabulated
from unitroot.inference.group_nulls import IndependentSeries
from unitroot.inference.options import LagOptions
from unitroot.inference.procedure import Procedure
from unitroot.inference.runner import Reference, usual_levels
from unitroot.kernels.compiler import Floats
from unitroot.methods.panel import checks, family, tables
from unitroot.methods.panel.lengths import AnyLengthsRunner, Length, Uneven
from unitroot.methods.panel.runner import Findings
from unitroot.methods.panel.units import Units, adf_cost, adf_units, summed
from unitroot.models import Notice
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

    def terms_of(self, taus: Floats, p_values: Floats) -> Floats:
        return taus[np.newaxis]

    def unit_terms(self, series: Floats) -> tuple[Units, Floats]:
        units, _ = adf_units(series, self.lags)
        return units, units.statistics[np.newaxis].copy()

    def combine(self, means: Floats, members: int) -> dict[Form, Floats]:
        return {None: means[0]}

    def compute(self, sample: Sample) -> Outcome:
        return summed(self, sample, self.demean)[0]

    def cost(self) -> float:
        return adf_cost(self.shape, self.lags, self.demean)


class IpsRunner(AnyLengthsRunner):
    def _uneven(self, lengths: Sequence[Length]) -> tuple[Uneven, list[Notice]]:
        def table(procedures: Sequence[Procedure]) -> Uneven:
            pairs = zip(procedures, lengths, strict=True)
            return Uneven(self.procedure, [one for one, own in pairs for _ in own.block.places])

        own = [length.procedure for length in lengths]
        if (exact := table(own)).replications >= tables.PRECISE:
            return exact, []
        if (shorter := list(map(tables.shortened, own))) != own:
            return table(shorter), [tables.SHORTENED]
        return exact, [tables.imprecise(exact.replications)]

    def uneven_cost(self, lengths: Sequence[Length]) -> float:
        return self._uneven(lengths)[0].cost

    def uneven_reference(self, lengths: Sequence[Length]) -> Reference:
        anchor, notices = self._uneven(lengths)
        quantiles = anchor.quantiles(self.source, None).astype(np.float64)
        null = Tabulated(quantiles, anchor.replications, *self.procedure.rejects(None))
        levels = usual_levels(self.procedure.spec.level)
        return Reference({None: null}, null.critical_values(levels), notices)

    def findings(self, group: Group, outcome: Outcome, reference: Reference) -> Findings:
        """Adds w = √N·(t-bar − μ)/σ. The null has mean μ and standard deviation σ/√N."""
        details, notices = super().findings(group, outcome, reference)
        scores, weights = np.polynomial.hermite_e.hermegauss(5)
        points = reference.nulls[None].critical_values(ndtr(scores).tolist())
        quantiles = np.array([point.value for point in points])
        mean = np.average(quantiles, weights=weights)
        deviation = np.sqrt(np.average((quantiles - mean) ** 2, weights=weights))
        return {"w": ((outcome.statistics[None] - mean) / deviation).item(), **details}, notices


IPS = family.PanelDeclaration(
    name="ips",
    title="Im-Pesaran-Shin",
    citation="Im, Pesaran and Shin (2003)",
    options=IpsSpec,
    statistic=Ips.of,
    null=IndependentSeries(),
    null_hypothesis="unit_root",
    conclusion=family.all_have_unit_roots,
    demands=family.of_any_lengths,
    runner=IpsRunner,
    unit_test=family.unit_adf,
    panel_checks=checks.UNIT_ROOT_CHECKS,
    tables=family.panel_tables(tables.PanelTables(stretches=family.SEARCH_STRETCHES)),
)
