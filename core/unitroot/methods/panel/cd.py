"""Pesaran's test of dependence between the units of a panel."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Self, cast

import numpy as np
from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.inference import fields
from unitroot.inference.declaration import BOTH, decision
from unitroot.inference.distributions import Formula
from unitroot.inference.group_nulls import IndependentSeries
from unitroot.inference.options import LagOptions
from unitroot.inference.procedure import Procedure
from unitroot.inference.spec import LAG_OPTIONS
from unitroot.inference.tables.table import Formulas
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.panels import correlations
from unitroot.methods.panel import checks, family
from unitroot.methods.panel.runner import PanelRunner
from unitroot.methods.panel.simulation import WHOLE_PANELS
from unitroot.methods.panel.spans import on_own_spans
from unitroot.methods.panel.tables import PanelSimulation, panel_grid
from unitroot.methods.panel.units import Units, adf_cost, adf_units, panel_outcome
from unitroot.parts.lags import LagRule, lag_rule
from unitroot.parts.statistic import TERMS, Part, Statistic

Residuals = TypeAliasType("Residuals", Literal["adf", "levels"])

# The variance is the same at every N, and 25 units have 94% of the limit's skewness.
_UNIT_COUNTS = (2, 3, 5, 10, 25)
# On fewer dates, a pair's correlation says nothing.
_FEWEST_SHARED = 4


class CdSpec(family.OverlapOption, LagOptions):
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

    def _residuals(self, series: Floats) -> tuple[Floats, Integers | None]:
        """Ending with the series, and zero before the first that its lags allow; and the lags."""
        if self.lags is None:
            return ols_detrend(series, self.terms), None
        fit = adf_units(series, self.lags)[1]
        return fit.residuals(), fit.lags

    def compute(self, sample: Sample) -> Outcome:
        rows, members, nobs = sample.values.shape
        residuals, lags = self._residuals(sample.values.reshape(-1, nobs))
        counts = np.full(rows, nobs)
        if lags is not None:
            counts -= 1 + lags.reshape(rows, members).max(axis=1).clip(0)
        sums, with_others = correlations(residuals.reshape(rows, members, -1), counts)
        pairs, used = members * (members - 1) / 2, counts.repeat(members)
        units = Units(np.sqrt(used) * with_others.ravel(), used, lags)
        statistic = np.sqrt(counts / pairs) * sums
        return panel_outcome({None: statistic}, units, members, mean_correlation=sums / pairs)

    def over_spans(self, spans: Sequence[family.Span], blocks: Sequence[Floats]) -> Outcome:
        """Σ√nᵢⱼ·ρᵢⱼ over the root of the count of pairs, each pair on the nᵢⱼ residuals that those
        two have (Pesaran 2004)."""
        members = sum(len(span.places) for span in spans)
        shape = len(blocks[0]), members, 1 + max(span.times.max() for span in spans)
        errors, there, lags = np.zeros(shape), np.zeros(shape), np.zeros(shape[:2], np.int64)
        for (places, times, procedure), panels in zip(spans, blocks, strict=True):
            found, own = cast(Cd, procedure.statistic)._residuals(panels.reshape(-1, len(times)))
            found = found.reshape(len(panels), len(places), -1)
            lags[:, places] = 0 if own is None else own.reshape(found.shape[:2])
            cells = np.ix_(np.arange(len(panels)), np.array(places), times[-found.shape[2] :])
            there[cells] = np.arange(found.shape[2]) >= lags[:, places, np.newaxis]
            errors[cells] = found / np.sqrt((found**2).sum(axis=2, keepdims=True) / len(times))
        is_exact = ~np.isfinite(errors).all(axis=2)
        errors[is_exact] = 0.0
        counts, correlation = _pairwise(errors, there)
        is_pair = np.triu((counts >= _FEWEST_SHARED) & np.isfinite(correlation), 1)
        pairs, correlation = is_pair.sum(axis=(1, 2)), np.where(is_pair, correlation, 0.0)
        statistic = (np.sqrt(counts) * correlation).sum(axis=(1, 2)) / np.sqrt(pairs)
        used, with_others = _with_the_others(errors, there)
        each = np.where(is_exact, np.nan, np.sqrt(used) * with_others)
        units = Units(each.ravel(), used.ravel(), lags.ravel() if self.lags else None)
        mean = correlation.sum(axis=(1, 2)) / pairs
        return panel_outcome({None: statistic}, units, members, mean_correlation=mean)

    def relating_cost(self, members: int, dates: int) -> float:
        return members * (costs.passes(dates, 25 + 0.3 * members) + costs.passes(members, 30))

    def cost(self) -> float:
        correlating = self.shape.members * costs.passes(self.shape.nobs + 40, 2.5)
        return correlating + (adf_cost(self.shape, self.lags, demean=False) if self.lags else 0)


def _pairwise(errors: Floats, there: Floats) -> tuple[Floats, Floats]:
    """For each pair of (rows, units, dates): how many dates it shares, and its correlation."""
    counts, sums, squares = (one @ there.mT for one in (there, errors, errors**2))
    variances = squares - sums**2 / counts
    return counts, (errors @ errors.mT - sums * sums.mT / counts) / np.sqrt(
        variances * variances.mT
    )


def _with_the_others(errors: Floats, there: Floats) -> tuple[Floats, Floats]:
    """The dates that each unit shares with any other, and its correlation with their sum, scaled
    to one variance however many they are."""
    company = there.sum(axis=1, keepdims=True) - 1
    shared = there * (company > 0)
    others = shared * (errors.sum(axis=1, keepdims=True) - errors) / np.sqrt(company.clip(1))
    sizes = np.vecdot(shared * errors, errors) * np.vecdot(others, others)
    return shared.sum(axis=2), np.vecdot(errors, others) / np.sqrt(sizes.clip(1e-300))


def _pair(procedure: Procedure) -> Procedure:
    """A unit and the sum of the others are as two units are."""
    return Procedure(CD, procedure.spec, CD.shape(procedure.shape.nobs))


def cd_for(procedure: Procedure, shape: Shape) -> Procedure:
    """The check of another test's units: with the default lags, whose tables are shipped."""
    trend = "ct" if procedure.statistic.terms == 2 else "c"
    return Procedure(
        CD, CdSpec.parse({"trend": trend, "period": procedure.spec.given_period()}), shape
    )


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
    requires=family.by_overlap,
    runner=PanelRunner,
    own_lengths=on_own_spans(_UNIT_COUNTS[-1]),
    unit_test=_pair,
    panel_checks=(checks.spurious_correlation,),
    never_warns_of=("unmodelled_trend",),
    grid=panel_grid(
        ((10, 14), (15, 19), (20, 24), (25, 50), (50, 100), (100, 250)),
        PanelSimulation(
            unit_counts=_UNIT_COUNTS,
            values=100_000_000,
            sampler=lambda procedure: WHOLE_PANELS,
            formulas=normal_limit,
        ),
        replications=50_000,
        # Both, since the other tests run it.
        trends=("c", "ct"),
    ),
)
