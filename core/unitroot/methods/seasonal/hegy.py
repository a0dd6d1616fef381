"""The HEGY test for unit roots at each seasonal frequency."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator
from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.data.sample import Form, Outcome, Sample, Shape
from unitroot.data.series import Series
from unitroot.errors import UnitRootError
from unitroot.inference import fields
from unitroot.inference.declaration import LOWER, UPPER_POSITIVE, Declaration, decision
from unitroot.inference.grid import (
    NO_LAGS,
)
from unitroot.inference.options import LagOptions, RegressionOption
from unitroot.kernels import seasonal_roots as kernels
from unitroot.kernels.compiler import Floats
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.seasonal_algebra import remove_pattern
from unitroot.methods.seasonal import checks, seasons
from unitroot.methods.seasonal.grid import SeasonalLengths
from unitroot.methods.seasonal.nulls import SeasonalWalks
from unitroot.models import Notice
from unitroot.parts.equation import Column, Equation, polynomial
from unitroot.parts.lags import LagRule, default_max_lags, lag_rule
from unitroot.parts.statistic import TERMS, Options, Part, Statistic

HegyForm = TypeAliasType("HegyForm", Literal["seasonal", "zero", "pi", "pair", "all"])

# With fewer, the sums and dummies leave so few rows that any search takes lags by chance.
_CYCLES_TO_JUDGE_LAGS = 7
_MOST_SUMMED_VALUES = 20_000_000

_DEFINITION = (
    "sy is the seasonal difference of the series y. The tested terms sum y(-i) over the last "
    "cycle: plainly (zero), times cos and sin of i·2πj/period (cos_j, sin_j), and times (−1)ⁱ "
    "(pi). The first value is in season 1."
)
_SUBJECTS = {
    "seasonal": "Having a unit root at every seasonal frequency",
    "zero": "A unit root at frequency zero",
    "all": "Having a unit root at frequency zero and at every seasonal one",
}


class HegySpec(seasons.FrequencySpec, LagOptions, RegressionOption):
    """Tests for unit roots at frequency zero and at each seasonal frequency (Hylleberg, Engle,
    Granger and Yoo 1990; Beaulieu and Miron 1993).

    `forms` has them all. Rejecting `seasonal` does not exclude a root at some one frequency.
    """

    test: Literal["hegy"] = "hegy"
    lags: Annotated[
        fields.Count | None,
        Field(description="A fixed count of lagged seasonal differences. Absent: chosen."),
    ] = None
    lag_method: fields.PlainLagMethodField = "aic"
    max_lags: fields.Count | None = None
    """The most lags that the search tries. Absent: 12·(T/100)^¼ rounded up, at most T/5 and at
    most a quarter of the degrees of freedom."""
    trend: fields.OptionalTrendField = "c"
    seasonal_dummies: bool | None = None
    """Whether each season has its own mean. Without, a fixed pattern passes for unit roots.
    Absent: true, unless `trend` is `n`."""
    form: HegyForm = "seasonal"
    """The roots tested: all the `seasonal` ones, that at frequency `zero`, that at `pi` (a cycle
    of two observations), one complex `pair`, or `all` of them."""

    @model_validator(mode="after")
    def _refuse_dummies_without_a_constant(self) -> Self:
        if self.seasonal_dummies and self.trend == "n":
            raise UnitRootError(
                "invalid_request",
                "Seasonal dummies include a constant, which `trend: n` leaves out. Set `trend` "
                "to `c`, or leave `seasonal_dummies` out.",
                ("seasonal_dummies",),
            )
        return self


def _sum_weights(period: int) -> dict[str, Floats]:
    steps = np.arange(1.0, period + 1)
    weights: dict[str, Floats] = {"zero": np.ones(period)}
    for harmonic in range(1, (period + 1) // 2):
        angles = 2 * np.pi * harmonic / period * steps
        weights |= {f"cos_{harmonic}": np.cos(angles), f"sin_{harmonic}": np.sin(angles)}
    return weights if period % 2 else weights | {"pi": np.cos(np.pi * steps)}


@dataclass(frozen=True)
class Hegy(Statistic):
    """Δₛyₜ on its k lags, z, and the sums over i = 1…s of yₜ₋ᵢ times 1, (−1)ⁱ, cos iωⱼ and sin iωⱼ.

    `zero` and `pi` are the t-ratios of the first two sums; the other forms are F ratios.
    """

    period: int
    dummies: bool
    lags: LagRule

    @classmethod
    def of(cls, spec: HegySpec, shape: Shape) -> Self:
        period, terms = seasons.checked_period(spec, shape), TERMS[spec.trend]
        seasons.refuse_absent_frequencies(spec, period)
        dummies = terms > 0 and spec.seasonal_dummies is not False

        def spare_rows(lags: int) -> int:
            return (shape.nobs - period - lags) - (period + lags + terms + dummies * (period - 1))

        # A search that may use up the degrees of freedom does, and is left without power.
        usual_most = min(default_max_lags(shape.nobs), max(spare_rows(0), 0) // 4)
        lags = lag_rule(spec, shape, terms, spare_rows, usual_most)
        return cls(shape, terms, period, dummies, lags)

    def parts(self) -> tuple[Part, ...]:
        return (self.lags,)

    @cached_property
    def _columns(self) -> dict[Form, int]:
        single = seasons.frequency_forms(self.period, kernels.FIRST_PAIR, kernels.PI)
        return {"zero": kernels.ZERO, **single, "seasonal": kernels.SEASONAL, "all": kernels.ALL}

    @cached_property
    def _restrictions(self) -> Floats:
        """In the terms of `adf`, z is a root when γz + (1 − z)·Σβᵢzⁱ = 1 − z."""
        roots = seasons.seasonal_roots(self.period)
        powers = roots ** np.arange(1, self.period + self.lags.most)[:, np.newaxis]
        seasonal = np.vstack([1 - roots, roots, (1 - roots) * powers])
        zero = np.arange(len(seasonal)) == 1
        return np.column_stack([seasons.real_columns(seasonal, self.period), zero]).copy()

    def listed_forms(self) -> tuple[Form, ...]:
        return tuple(self._columns)

    def compute(self, sample: Sample) -> Outcome:
        # The regression has these terms too; taking them off first saves digits.
        if self.dummies:
            levels = remove_pattern(sample.values, self.period, self.terms == 2)
        else:
            levels = ols_detrend(sample.values, self.terms)
        table, lags = kernels.seasonal_root_tests(
            levels, self.terms, self.dummies, self.lags.search, self._restrictions
        )
        statistics = {form: table[:, column] for form, column in self._columns.items()}
        return Outcome(statistics, self.shape.nobs - self.period - lags, lags)

    def equation(self, sample: Sample, outcome: Outcome) -> Equation:
        y, period = sample.values[0], self.period
        if len(y) * period > _MOST_SUMMED_VALUES:
            raise UnitRootError(
                "too_large",
                f"With {len(y):,} values and a period of {period:,}, the regression is too large "
                "to write out. Leave `regression` out, or send a shorter series.",
                ("regression",),
            )
        changes = Column("sy", y[period:] - y[:-period])
        sums = [
            Column(name, np.convolve(y[:-1], weights, "valid"))
            for name, weights in _sum_weights(period).items()
        ]
        firsts = 1.0 * (np.arange(len(y) + period) % period == 0)
        dummies = [
            Column(f"season_{season + 1}", firsts[period - season : -season], None)
            for season in range(1, period if self.dummies else 0)
        ]

        def at(lags: int) -> Equation:
            rows = len(changes.values) - lags
            others = [*dummies, *polynomial(self.terms, rows)]
            return Equation(changes, sums, changes.lags(lags), others, rows, _DEFINITION, period)

        return self.lags.scored(at(outcome.lag_count()), at(self.lags.most))

    def shortest_stand_in(self) -> int:
        return seasons.CYCLES_OF_A_STAND_IN * self.period

    def cost(self) -> float:
        nobs, period, lags = self.shape.nobs, self.period, self.lags
        total = costs.passes(nobs, 5) + (500 + 20 * period**2 + 0.2 * period**3) * costs.NANOSECOND
        for count in {lags.typical, lags.most}:
            span = period - 1 + count
            total += costs.regression(nobs, span)
            total += self.dummies * 0.05 * (period + 15) * (span + 20) ** 2 * costs.NANOSECOND
        return total

    def defaults(self) -> Options:
        return super().defaults() | {"seasonal_dummies": self.dummies}

    def notices(self, outcome: Outcome, series: Series) -> list[Notice]:
        if self.shape.nobs < _CYCLES_TO_JUDGE_LAGS * self.period + 10:
            return []
        return checks.too_few_lags(
            self.lags, outcome, lambda lags: replace(self, lags=lags).compute(series.sample)
        )


def _conclusion(spec: HegySpec, reject: bool) -> str:
    subject = _SUBJECTS.get(spec.form) or f"A unit root at {seasons.frequency_words(spec)}"
    return decision(subject, reject, spec.level)


HEGY = Declaration(
    name="hegy",
    title="HEGY",
    citation="Hylleberg, Engle, Granger and Yoo (1990); Beaulieu and Miron (1993)",
    options=HegySpec,
    statistic=Hegy.of,
    null=lambda spec: SeasonalWalks(period=spec.seasons),
    forms={
        "seasonal": UPPER_POSITIVE,
        "zero": LOWER,
        "pi": LOWER,
        "pair": UPPER_POSITIVE,
        "all": UPPER_POSITIVE,
    },
    grid=SeasonalLengths(
        HegySpec, Hegy.of, uncorrected=NO_LAGS, every_length_for=16, steps_matter_for=64
    ).grid(),
    details=seasons.every_form,
    checks=(checks.few_cycles, checks.seasonal_errors, checks.unmodelled_trend),
    needs_period=True,
    never_warns_of=checks.NOT_FOR_SEASONS,
    conclusion=_conclusion,
)
