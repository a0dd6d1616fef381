"""The fixed seasonal pattern that `period` takes out before a test at frequency zero."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from unitroot import costs
from unitroot.data.patterns import SeasonMeans, Waves, harmonics, pattern_fit, takes_means
from unitroot.data.sample import Sample, Shape
from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats
from unitroot.parts.statistic import Options, Part

# Longer fits are made anew for each block, so that a cached procedure stays small.
_LONGEST_KEPT = 5000


@dataclass(frozen=True)
class FixedPattern(Part):
    period: float
    nobs: int
    terms: int
    members: int = 1

    def _new_fit(self) -> SeasonMeans | Waves:
        # Without a trend beside it, a slope would pass for a sawtooth.
        return pattern_fit(self.period, self.nobs, max(self.terms, 2))

    @cached_property
    def _fit(self) -> SeasonMeans | Waves:
        return self._new_fit()

    def removed(self, sample: Sample) -> Sample:
        """From the covariates too, which would otherwise bring the pattern back."""
        fit = self._fit if self.nobs <= _LONGEST_KEPT else self._new_fit()
        covariates = sample.covariates
        if sample.shape.covariates:
            covariates = fit.removed(covariates.reshape(-1, self.nobs)).reshape(covariates.shape)
        values = fit.removed(sample.values.reshape(-1, self.nobs)).reshape(sample.values.shape)
        return Sample(values, covariates)

    def cost(self) -> float:
        waves = 0 if takes_means(self.period) else len(harmonics(self.period))
        return self.members * costs.passes(self.nobs + 50, 2 + 0.8 * waves)

    def defaults(self) -> Options:
        return {"period": round(self.period) if self.period.is_integer() else self.period}

    def lag_span(self) -> int:
        return round(self.period) if takes_means(self.period) else 2 * len(harmonics(self.period))

    def scaled(self, factor: float) -> Options:
        """Waves keep their count of cycles, and means their period."""
        if takes_means(self.period) or self.period < self.nobs * factor / 20:
            return {}
        return {"period": round(self.period * factor, 3) + 1e-4}


def seasonal_regressors(period: float | None, nobs: int) -> Floats:
    """One a row, for a test that fits the pattern in its regression: centred dummies, or waves."""
    time = np.arange(nobs)
    if period is None or takes_means(period):
        seasons = round(period or 1)
        return np.equal.outer(np.arange(1, seasons), time % seasons) - 1 / seasons
    angles = np.outer(harmonics(period), time)
    return np.vstack([np.cos(angles), np.sin(angles)])


def refuse_too_few_cycles(period: float, nobs: int) -> None:
    if nobs <= 2 * period:
        raise UnitRootError(
            "series_too_short",
            f"A pattern with `period` {period:g} needs more than two cycles, which is "
            f"{int(2 * period) + 1} values, and the series has {nobs}. Send more, or leave "
            "`period` out.",
            ("period",),
        )


def fixed_pattern(period: float | None, shape: Shape, terms: int) -> FixedPattern | None:
    if period is None or period == 1:
        return None
    refuse_too_few_cycles(period, shape.nobs)
    return FixedPattern(float(period), shape.nobs, terms, shape.members)
