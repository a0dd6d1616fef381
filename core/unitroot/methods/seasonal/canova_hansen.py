"""The Canova-Hansen test of a stable seasonal pattern."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, Self

import numpy as np
from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.data.sample import Form, Outcome, Sample, Shape
from unitroot.data.series import Series
from unitroot.inference import fields
from unitroot.inference.declaration import UPPER_POSITIVE, Declaration, decision
from unitroot.inference.grid import (
    CORRECTIONS,
)
from unitroot.inference.nulls import WhiteNoise
from unitroot.kernels import seasonal_stability as kernels
from unitroot.kernels.compiler import Floats
from unitroot.kernels.seasonal_algebra import remove_pattern
from unitroot.methods.seasonal import checks, seasons
from unitroot.methods.seasonal.grid import SeasonalLengths
from unitroot.models import Notice
from unitroot.parts.bandwidth import KernelRule, refuse_a_span_beyond
from unitroot.parts.statistic import TERMS, Options, Statistic

CanovaHansenForm = TypeAliasType("CanovaHansenForm", Literal["joint", "pair", "pi"])


class CanovaHansenSpec(seasons.FrequencySpec):
    """Tests the null of a stable seasonal pattern against one that evolves (Canova and Hansen
    1995).

    An ordinary unit root drains its power, so difference such a series first.
    """

    test: Literal["canova-hansen"] = "canova-hansen"
    bandwidth: fields.Count | None = None
    """The bandwidth b; lag j has weight 1 − j/(b + 1). Absent: `period`·(T/100)^¼, rounded."""
    trend: fields.TrendField = "c"
    lagged_level: bool = False
    """Whether the regression also has the previous value, which absorbs an ordinary unit root."""
    form: CanovaHansenForm = "joint"
    """The frequencies tested: all the seasonal ones (`joint`), one `pair`, or `pi` (a cycle of
    two observations)."""


@dataclass(frozen=True)
class CanovaHansen(Statistic):
    """n⁻²·ΣGₜ′Ω⁻¹Gₜ. Gₜ are the partial sums of fₜeₜ, and Ω is its long-run variance, for the
    tested cosines and sines f and the residuals e of y on z and all of them."""

    period: int
    lagged_level: bool
    bandwidth: int

    @classmethod
    def of(cls, spec: CanovaHansenSpec, shape: Shape) -> Self:
        period, bandwidth = seasons.checked_period(spec, shape), spec.bandwidth
        seasons.refuse_absent_frequencies(spec, period)
        refuse_a_span_beyond(shape, "bandwidth", bandwidth, "Use less, or leave it out.")
        if bandwidth is None:
            bandwidth = min(round(period * (shape.nobs / 100) ** 0.25), shape.nobs - 2)
        return cls(shape, TERMS[spec.trend], period, spec.lagged_level, bandwidth)

    @cached_property
    def _columns(self) -> dict[Form, int]:
        single = seasons.frequency_forms(self.period, kernels.FIRST_PAIR, kernels.PI)
        return {**single, "joint": kernels.JOINT}

    @cached_property
    def _waves(self) -> Floats:
        powers = seasons.seasonal_roots(self.period) ** np.arange(self.period)[:, np.newaxis]
        return seasons.real_columns(powers, self.period).T.copy()

    def listed_forms(self) -> tuple[Form, ...]:
        return tuple(self._columns)

    def residuals(self, block: Floats) -> Floats:
        with_trend = self.terms == 2
        if not self.lagged_level:
            return remove_pattern(block, self.period, with_trend)
        later, earlier = (
            remove_pattern(part.copy(), self.period, with_trend)
            for part in (block[:, 1:], block[:, :-1])
        )
        slopes = np.vecdot(later, earlier) / np.vecdot(earlier, earlier)
        residuals: Floats = later - slopes[:, np.newaxis] * earlier
        return residuals

    def compute(self, sample: Sample) -> Outcome:
        residuals = self.residuals(sample.values)
        table = kernels.stability_tests(residuals, self.bandwidth, self._waves)
        statistics = {form: table[:, column] for form, column in self._columns.items()}
        return Outcome(statistics, residuals.shape[1], None, np.full(len(table), self.bandwidth))

    def shortest_stand_in(self) -> int:
        return seasons.CYCLES_OF_A_STAND_IN * self.period

    def cost(self) -> float:
        period, passes = self.period, 23 + 5 * self.lagged_level
        sums = costs.passes(self.shape.nobs, passes + 0.15 * (period + self.bandwidth))
        return sums + (800 + 22 * period**2 + 0.5 * period**3) * costs.NANOSECOND

    def defaults(self) -> Options:
        return {"bandwidth": self.bandwidth}

    def lag_span(self) -> int:
        return self.bandwidth

    def scaled(self, factor: float) -> Options:
        rule = KernelRule(self.shape.nobs, "bartlett", "fixed", self.bandwidth)
        return {"bandwidth": rule.scaled(factor)["bandwidth"]}


def _check_residuals(spec: CanovaHansenSpec, outcome: Outcome, series: Series) -> list[Notice]:
    statistic = CanovaHansen.of(spec, series.sample.shape)
    (residuals,) = statistic.residuals(series.sample.values)
    return checks.wandering(residuals, statistic.period) + checks.shifting_variance(residuals)


def _conclusion(spec: CanovaHansenSpec, reject: bool) -> str:
    where = "" if spec.form == "joint" else f" at {seasons.frequency_words(spec)}"
    return decision(f"A stable seasonal pattern{where}", reject, spec.level)


CANOVA_HANSEN = Declaration(
    name="canova-hansen",
    title="Canova-Hansen",
    citation="Canova and Hansen (1995)",
    options=CanovaHansenSpec,
    statistic=CanovaHansen.of,
    null=WhiteNoise(),
    hypothesis="stationary",
    forms=dict.fromkeys(CanovaHansenSpec.choices("form"), UPPER_POSITIVE),
    grid=SeasonalLengths(
        CanovaHansenSpec,
        CanovaHansen.of,
        uncorrected={"bandwidth": 0},
        corrections=(*CORRECTIONS, "lagged_level"),
        every_length_for=40,
        steps_matter_for=400,
        widest_gap=0.009,
    ).grid(),
    details=seasons.every_form,
    checks=(checks.few_cycles, _check_residuals),
    needs_period=True,
    never_warns_of=checks.NOT_FOR_SEASONS,
    conclusion=_conclusion,
)
