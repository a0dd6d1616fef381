"""Pesaran's cross-sectionally augmented IPS test."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations_with_replacement
from typing import Annotated, Literal, NamedTuple, Self, cast

import numpy as np
from pydantic import Field

from unitroot import costs
from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.inference import fields
from unitroot.inference.group_nulls import IndependentSeries
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables.simulate import Quantiles, block_sizes, tabulate
from unitroot.kernels.compiler import Floats
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.draws import normals
from unitroot.kernels.panels import augmented_taus
from unitroot.kernels.vectors import sum_of_squares
from unitroot.methods.panel import checks, family
from unitroot.methods.panel.runner import PanelRunner
from unitroot.methods.panel.simulation import WHOLE_PANELS, Sampler, Sized
from unitroot.methods.panel.spans import on_own_spans
from unitroot.methods.panel.tables import PanelSimulation, panel_grid
from unitroot.methods.panel.units import Units, panel_outcome
from unitroot.parts.lags import LagRule, lag_rule
from unitroot.parts.statistic import TERMS, Options, Part, Statistic

# The paper's bounds on a unit's t-ratio, by the count of deterministic terms.
_TRUNCATION = {0: (-6.12, 4.16), 1: (-6.19, 2.61), 2: (-6.42, 1.70)}
_UNITS_A_FACTOR = 16
# Units are deviations from their own mean, so N of them vary about as N − ⅔ independent ones.
_UNITS_LOST = 2 / 3
# With fewer degrees of freedom, a t-ratio's variance is too unsteady to extrapolate by.
_FEWEST_SPARE_ROWS = 6


class CipsSpec(family.OverlapOption):
    """A panel unit root test that allows for one common factor (Pesaran 2007).

    Adds the mean of all units to each one's ADF regression, and averages their statistics.
    """

    test: Literal["cips"] = "cips"
    lags: Annotated[
        fields.Count | None,
        Field(
            description="The lagged differences of every unit and of their mean. Absent: "
            "4·(T/100)^¼ rounded down, at most T/10."
        ),
    ] = None
    truncated: bool = False
    """Whether each unit's statistic is clipped to the paper's bounds, which tames short series."""

    def against_own_spans(self) -> tuple[str, str] | None:
        if self.trend == "n":
            return "trend", "the factor's level is then unknown, and needs a constant"
        if self.inference == "asymptotic":
            return "inference", "the limit depends on how the spans overlap"
        return None


class _FixedLags(NamedTuple):
    lags: int
    lag_method: str = "aic"
    min_lags: int = 0
    max_lags: None = None


def _spare_rows(nobs: int, terms: int, lags: int) -> int:
    return (nobs - 1 - lags) - (2 * lags + 3 + terms)


@dataclass(frozen=True)
class Cips(Statistic):
    """The mean t-ratio of γᵢ in Δyᵢₜ = γᵢ·yᵢₜ₋₁ + c·ȳₜ₋₁ + Σⱼ₌₀dⱼ·Δȳₜ₋ⱼ + Σⱼ₌₁βⱼ·Δyᵢₜ₋ⱼ + δ′zₜ."""

    lags: LagRule
    truncated: bool

    @classmethod
    def of(cls, spec: CipsSpec, shape: Shape) -> Self:
        nobs, terms = shape.nobs, TERMS[spec.trend]
        lags = min(int(4 * (nobs / 100) ** 0.25), nobs // 10) if spec.lags is None else spec.lags
        rule = lag_rule(_FixedLags(lags), shape, terms, partial(_spare_rows, nobs, terms))
        return cls(shape, terms, rule, spec.truncated)

    def parts(self) -> tuple[Part, ...]:
        return (self.lags,)

    def defaults(self) -> Options:
        return {"lags": self.lags.most}

    def taus(self, panels: Floats, factors: Floats) -> Floats:
        taus = augmented_taus(panels, factors, self.terms, self.lags.most)
        return taus.clip(*_TRUNCATION[self.terms]) if self.truncated else taus

    def compute(self, sample: Sample) -> Outcome:
        (_, members, nobs), lags = sample.values.shape, self.lags.most
        # The regression has z too; taking it off first saves digits.
        panels = ols_detrend(sample.values.reshape(-1, nobs), self.terms).reshape(-1, members, nobs)
        taus = self.taus(panels, panels.mean(axis=1))
        units = Units(taus.ravel(), np.full(taus.size, nobs - 1 - lags), np.full(taus.size, lags))
        return panel_outcome({None: taus.mean(axis=1)}, units, members)

    def over_spans(self, spans: Sequence[family.Span], blocks: Sequence[Floats]) -> Outcome:
        """The mean of the levels would jump as units come and go, so the factor sums the mean
        change of those that are there."""
        rows, dates = len(blocks[0]), 1 + max(span.times.max() for span in spans)
        sums, counts = np.zeros((rows, dates)), np.zeros(dates)
        for (places, times, _), panels in zip(spans, blocks, strict=True):
            changes = np.diff(panels.sum(axis=1))
            # Each unit's drift would put a kink in the factor where it enters.
            sums[:, times[1:]] += ols_detrend(changes, 1) if self.terms == 2 else changes
            counts[times[1:]] += len(places)
        taus = np.empty((rows, sum(len(span.places) for span in spans)))
        used, lags = np.empty((2, *taus.shape), np.int64)
        for (places, times, procedure), panels in zip(spans, blocks, strict=True):
            own, factors = cast(Cips, procedure.statistic), np.zeros((rows, len(times)))
            factors[:, 1:] = (sums[:, times[1:]] / counts[times[1:]]).cumsum(axis=1)
            factors = ols_detrend(procedure.adjusted(Sample(factors)).values, self.terms)
            detrended = ols_detrend(panels.reshape(-1, len(times)), self.terms)
            taus[:, places] = own.taus(detrended.reshape(panels.shape), factors)
            used[:, places], lags[:, places] = len(times) - 1 - own.lags.most, own.lags.most
        units = Units(taus.ravel(), used.ravel(), lags.ravel())
        return panel_outcome({None: taus.mean(axis=1)}, units, taus.shape[1])

    def relating_cost(self, members: int, dates: int) -> float:
        return members * costs.passes(dates, 8)

    def cost(self) -> float:
        nobs, lags = self.shape.nobs, self.lags.most
        unit = costs.passes(nobs, 1.5) + costs.regression(nobs, lags, extras=lags + 2)
        return self.shape.members * unit


def _given_the_factor(sized: Sized, rng: np.random.Generator) -> list[Quantiles]:
    """For many units. Under the null ȳ is a walk, independent of the units' deviations from it,
    and the statistic is m(ȳ) plus noise whose variance falls like 1/N.

    A few units are drawn for each ȳ. A regression on the shape of ȳ finds over 90% of m, and
    its residual is shrunk until the whole has the variance that it has with N units.
    """
    first, draws = sized[0]
    statistic, nobs = first.statistic, first.shape.nobs
    assert isinstance(statistic, Cips)
    blocks = []
    for rows in block_sizes(draws, nobs * _UNITS_A_FACTOR):
        factors, units = (normals(rng, rows * n, nobs, 1.0) for n in (1, _UNITS_A_FACTOR))
        taus = statistic.taus(units.reshape(rows, -1, nobs), factors)
        shapes = _shapes(factors[:, statistic.lags.most : -1].copy(), statistic.terms)
        blocks.append([taus.mean(axis=1), taus.var(axis=1, ddof=1), *shapes])
    means, variances, *features = np.concatenate(blocks, axis=1)
    explained = _cubic_fit(features, means)
    residuals, noise = means - explained, variances.mean()
    tables = []
    for procedure, _ in sized:
        shed = noise * (1 / _UNITS_A_FACTOR - 1 / (procedure.shape.members - _UNITS_LOST))
        shrinkage = math.sqrt(max(1 - shed / residuals.var(), 0.0))
        tables.append(tabulate(explained + shrinkage * residuals))
    return tables


def _shapes(factors: Floats, terms: int) -> list[Floats]:
    """How smooth each factor is at three scales, and how much of it lies at its ends and along
    the next power of time."""
    levels = ols_detrend(factors, terms)
    levels /= np.sqrt(sum_of_squares(levels))[:, np.newaxis]
    once = levels[:, ::-1].cumsum(axis=1)
    twice = ols_detrend(once[:, ::-1].cumsum(axis=1), terms)
    first, last = levels[:, 0], levels[:, -1]
    sizes = [np.log(sum_of_squares(series)) for series in (np.diff(levels), once, twice)]
    bends = levels @ np.linspace(-1, 1, levels.shape[1]) ** terms
    return [*sizes, first**2 + last**2, first * last, bends**2]


def _cubic_fit(features: Sequence[Floats], target: Floats) -> Floats:
    """Far from their means the features are clipped, since a cubic runs wild there."""
    scaled = [np.ones(len(target)), *(((x - x.mean()) / x.std()).clip(-3, 3) for x in features)]
    pieces = np.array_split(np.array([*scaled, target]), len(target) // 2000 + 1, axis=1)

    def columns(piece: Floats) -> Floats:
        cubes = (a * b * c for a, b, c in combinations_with_replacement(piece[:-1], 3))
        return np.array([*cubes, piece[-1]])

    products = np.sum([design @ design.T for design in map(columns, pieces)], axis=0)
    coefficients = np.linalg.lstsq(products[:-1, :-1], products[:-1, -1])[0]
    return np.concatenate([coefficients @ columns(piece)[:-1] for piece in pieces])


_GIVEN_THE_FACTOR = Sampler(
    _given_the_factor, efficiency=0.5, fewest=2000, overhead=0.1, units_a_draw=_UNITS_A_FACTOR
)


def _sampler(procedure: Procedure) -> Sampler:
    nobs, _, members = procedure.shape
    spare = _spare_rows(nobs, procedure.statistic.terms, procedure.options["lags"])
    is_steady = spare >= _FEWEST_SPARE_ROWS or cast(Cips, procedure.statistic).truncated
    # The shortcut draws its own series, from which no pattern is taken out.
    applies = members > _UNITS_A_FACTOR and is_steady and not procedure.pattern
    return _GIVEN_THE_FACTOR if applies else WHOLE_PANELS


def _pair(procedure: Procedure) -> Procedure:
    """A unit's t-ratio has one null at every N, and two units have the same t-ratio."""
    spec = procedure.spec.replace(truncated=False)
    return Procedure(CIPS, spec, CIPS.shape(procedure.shape.nobs))


CIPS: family.PanelDeclaration[CipsSpec] = family.PanelDeclaration(
    name="cips",
    title="Cross-sectionally augmented IPS",
    citation="Pesaran (2007)",
    options=CipsSpec,
    statistic=Cips.of,
    null=IndependentSeries(),
    null_hypothesis="unit_root",
    conclusion=family.all_have_unit_roots,
    requires=lambda spec: family.by_overlap(spec, one_scale=True),
    runner=PanelRunner,
    own_lengths=on_own_spans(family.MOST_UNITS),
    unit_test=_pair,
    panel_checks=checks.UNIT_ROOT_CHECKS,
    grid=panel_grid(
        ((20, 24, 31), (32, 50, 99), (100, 244)),
        PanelSimulation(values=60_000_000, sampler=_sampler),
        replications=30_000,
    ),
)
