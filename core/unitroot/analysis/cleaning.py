"""Before any test: the series' periods, its spikes, and the scale on which it is simplest."""

from dataclasses import dataclass, replace

import numpy as np

from unitroot.analysis.options import AnalysisOptions
from unitroot.data.logarithms import prefers_logarithms, spans_a_wide_range
from unitroot.data.sample import Sample
from unitroot.data.seasons import find_periods, pattern_p_value
from unitroot.data.series import Series
from unitroot.data.spikes import find_spikes
from unitroot.kernels.compiler import Floats, Integers

# A period that the caller or the calendar names has a pattern if its p-value is below this.
PATTERN_LEVEL = 0.01


@dataclass(frozen=True)
class Cleaned:
    series: Series
    """With its spikes filled in, if they are to be."""
    spikes: Integers
    periods: tuple[float, ...]
    """The main one first. If the caller or the dates named it, it may have no pattern."""
    is_named: bool
    """Whether the main period was named, and not found in the data."""

    @property
    def values(self) -> Floats:
        values: Floats = self.series.sample.values[0]
        return values

    @property
    def period(self) -> float | None:
        """The main period, if the series has enough cycles of it to work with."""
        fits = self.periods and self.series.nobs > 2 * self.periods[0]
        return self.periods[0] if fits else None


def _in_logarithms(series: Series) -> tuple[Series, float]:
    """The series is scaled, so this is its logarithm plus a constant, over the factor returned."""
    options = series.options.model_copy(update={"transform": "log"})
    logarithms = np.log(series.sample.values)
    factor = max(-logarithms.min(), 1.0)
    return replace(series, sample=Sample(logarithms / factor), options=options), factor


def _dated_periods(values: Floats, calendar: list[float]) -> tuple[list[float], bool]:
    """The calendar's first cycle, unless it has no pattern and another period has."""
    first = calendar[0]
    if pattern_p_value(values, first) < PATTERN_LEVEL:
        return [first, *find_periods(values, [first], calendar)], True
    found = find_periods(values, (), calendar[1:])
    # A part or a multiple of the calendar's cycle is taken for the cycle itself.
    if not found or first % found[0] == 0:
        return [first], True
    return found, False


def _periods(series: Series, values: Floats, given: float | None) -> tuple[list[float], bool]:
    calendar = [cycle for cycle in series.calendar_periods if 2 <= cycle < len(values) / 2]
    if given == 1:
        return [], True
    if given is not None:
        others = find_periods(values, [given], calendar) if len(values) > 2 * given else []
        return [given, *others], True
    return _dated_periods(values, calendar) if calendar else (find_periods(values), False)


def clean(series: Series, options: AnalysisOptions) -> Cleaned:
    values = series.sample.values[0]
    periods, is_named = _periods(series, values, options.period)
    spikes = find_spikes(values, periods[0] if periods else 1)
    if len(spikes.indices) and options.period is None:
        # Spikes can hide a pattern, or fake one by falling evenly.
        again, is_named = _periods(series, spikes.mended, None)
        if again[:1] != periods[:1]:
            spikes = find_spikes(values, again[0] if again else 1)
        periods = again
    mended = series.without(spikes) if options.outliers == "replace" else series
    return Cleaned(mended, spikes.indices, tuple(periods), is_named)


def logarithms_if_simpler(
    series: Series, cleaned: Cleaned, options: AnalysisOptions
) -> Cleaned | None:
    """The logarithms of `series`, cleaned, if it moves in proportion to its level."""
    is_simpler = prefers_logarithms(cleaned.values, cleaned.period)
    if len(cleaned.spikes) and spans_a_wide_range(series.sample.values):
        # On the wrong scale, growing peaks pass for spikes and true ones are filled in badly.
        logarithms, factor = _in_logarithms(series)
        again = clean(logarithms, options)
        mended = np.exp(factor * again.values)
        return again if is_simpler or prefers_logarithms(mended, again.period) else None
    return replace(cleaned, series=_in_logarithms(cleaned.series)[0]) if is_simpler else None
