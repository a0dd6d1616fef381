"""The one account of a cleaned series, from which everything that the analysis says is read."""

import math
from dataclasses import dataclass, replace

import numpy as np

from unitroot.analysis.cleaning import Cleaned
from unitroot.analysis.counts import departures
from unitroot.analysis.evidence import Evidence, weigh
from unitroot.analysis.probabilities import probabilities_of
from unitroot.analysis.seasonal import Seasons, describe_seasons
from unitroot.analysis.shifts import NO_SHIFTS, Shifts, fitted
from unitroot.data.sample import Sample, exact_fit
from unitroot.data.series import Series
from unitroot.kernels.compiler import Floats
from unitroot.kernels.vectors import is_constant

# A needless trend spoils a forecast more than a faint one that is missed, so it needs three to one.
_TREND_ODDS = math.log(3)


@dataclass(frozen=True)
class Model:
    series: Series
    """Cleaned, and differenced as the caller asked. All else is in its scale and by its indices."""
    seasons: Seasons
    probabilities: tuple[float, float, float]
    remainder: Series
    """Without its seasons and shifts: what the tests are run on."""
    evidence: Evidence | None = None
    """`None` if there is too little to test."""
    has_trend: bool = False
    shifts: Shifts = NO_SHIFTS
    """Only a stationary series has any."""

    @property
    def order(self) -> int:
        return self.probabilities.index(max(self.probabilities))


def _weighed(values: Floats, cleaned: Cleaned, shifts: Floats | float) -> tuple[Seasons, Evidence]:
    """The seasons are measured without `shifts`, which would pass for part of a pattern."""
    seasons = describe_seasons(values - shifts, cleaned.periods)
    seasons = seasons._replace(adjusted=seasons.adjusted + shifts)
    return seasons, weigh(seasons.adjusted, seasons.evolves, cleaned.excess is not None)


def _largest(shifts: Shifts) -> Shifts:
    """A pattern takes up a third of a shift at most, and then leaves that much in every cycle."""
    is_large = np.abs(shifts.sizes) > np.abs(shifts.sizes).max() / 2.5
    return Shifts(shifts.indices[is_large], shifts.sizes[is_large])


def _after_gaps(shifts: Shifts, series: Series) -> Shifts:
    """A shift is dated by a value that was observed, and a gap that it spans is one shift."""
    if series.made_up is None or not len(series.made_up):
        return shifts
    observed = np.setdiff1d(np.arange(series.nobs), series.made_up - series.options.difference)
    return shifts._replace(indices=np.unique(observed[observed.searchsorted(shifts.indices)]))


def model_of(cleaned: Cleaned, difference: int) -> Model:
    """`difference` is the caller's own, taken before anything is measured."""
    series = cleaned.series.differenced(difference) if difference else cleaned.series
    excess = 0.0 if cleaned.excess is None else np.diff(cleaned.excess, difference)
    values = series.sample.values[0] - excess
    if departures(values) is not None:
        seasons = describe_seasons(values, cleaned.periods)
        return Model(series, seasons, probabilities_of(None), series)
    seasons, evidence = _weighed(values, cleaned, 0.0)
    if is_constant(seasons.adjusted[1:] - seasons.adjusted[:-1]):
        raise exact_fit(series.sample)
    if len(evidence.shifts.indices) and seasons.patterns:
        seasons, evidence = _weighed(values, cleaned, _largest(evidence.shifts).path(len(values)))
    probabilities = probabilities_of(evidence.features)
    order, shifts, remainder = probabilities.index(max(probabilities)), NO_SHIFTS, seasons.adjusted
    has_trend = order < 2 and evidence.trend_odds[order] > _TREND_ODDS
    if order == 0 and len(evidence.shifts.indices):
        shifts = fitted(remainder, _after_gaps(evidence.shifts, series).indices, has_trend)[0]
        remainder = remainder - shifts.path(len(values))
    tested = replace(series, sample=Sample((remainder + excess)[np.newaxis]), notices=[])
    return Model(series, seasons, probabilities, tested, evidence, bool(has_trend), shifts)
