"""Before any test: the series' periods, its spikes, and the scale on which it is simplest."""

import math
from dataclasses import dataclass, replace

import numpy as np

from unitroot.analysis.counts import capped, departures, is_intermittent
from unitroot.analysis.gaps import Placed
from unitroot.analysis.options import AnalysisOptions
from unitroot.analysis.seasonal import Periods, periods_of
from unitroot.data.logarithms import prefers_logarithms, spans_a_wide_range
from unitroot.data.sample import Sample
from unitroot.data.series import Series
from unitroot.data.spikes import filled_in, find_spikes
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.scaling import scale


@dataclass(frozen=True)
class Cleaned:
    series: Series
    """With its spikes filled in, if they are to be."""
    spikes: Integers
    periods: Periods
    excess: Floats | None = None
    """For an intermittent series: what its largest values have beyond the usual large ones. It is
    data, but seasons and shifts are measured without it."""
    took_logarithms: bool = False

    @property
    def values(self) -> Floats:
        values: Floats = self.series.sample.values[0]
        return values

    @property
    def period(self) -> float | None:
        """The main period, if the series has enough cycles of it to work with."""
        main = self.periods.main
        return main if self.series.nobs > 2 * main > 2 else None


def in_logarithms(series: Series) -> Series:
    logarithms = np.log(series.sample.values[0]) + series.exponent * math.log(2)
    options, exponent = series.options.model_copy(update={"transform": "log"}), scale(logarithms, 0)
    return replace(
        series, sample=Sample(logarithms[np.newaxis]), options=options, exponent=exponent
    )


def _without_spikes(series: Series, options: AnalysisOptions, year: float) -> Cleaned:
    values = series.sample.values[0]
    periods = periods_of(values, series.calendar_periods, options.period, year)
    spikes = find_spikes(values, periods.main)
    mended = series.without(spikes)
    if len(spikes.indices) and options.period is None:
        # Spikes can hide a pattern, or fake one by falling evenly.
        again = periods_of(mended.sample.values[0], series.calendar_periods, None, year)
        if again.main != periods.main:
            mended = series.without(spikes := find_spikes(values, again.main))
        periods = again
    return Cleaned(mended if options.outliers == "replace" else series, spikes.indices, periods)


def _logarithms_if_simpler(
    series: Series, cleaned: Cleaned, options: AnalysisOptions, year: float
) -> Cleaned:
    is_simpler = prefers_logarithms(cleaned.values, cleaned.period)
    if (is_simpler or len(cleaned.spikes)) and departures(cleaned.values) is not None:
        return cleaned
    if len(cleaned.spikes) and spans_a_wide_range(series.sample.values):
        # On the wrong scale, growing peaks pass for spikes and true ones are filled in badly.
        again = _without_spikes(in_logarithms(series), options, year)
        mended = np.exp(np.ldexp(again.values - again.values.max(), again.series.exponent))
        is_simpler = is_simpler or prefers_logarithms(mended, again.period)
        return replace(again, took_logarithms=True) if is_simpler else cleaned
    if not is_simpler:
        return cleaned
    logged = in_logarithms(cleaned.series)
    if logged.replaced:  # Spikes that have no logarithm: the seasons are even only on this scale.
        logged = logged.with_values(
            filled_in(logged.sample.values[0], cleaned.spikes, cleaned.periods.main)
        )
    return replace(cleaned, series=logged, took_logarithms=True)


def clean(placed: Placed, options: AnalysisOptions) -> Cleaned:
    series, year = placed.levels, placed.year()
    values = series.sample.values[0]
    if options.transform != "log" and is_intermittent(values):
        usual = capped(values)
        periods = periods_of(usual, series.calendar_periods, options.period, year)
        return Cleaned(series, np.empty(0, np.int64), periods, excess=values - usual)
    cleaned = _without_spikes(series, options, year)
    may_choose = options.transform in ("none", "auto")
    return _logarithms_if_simpler(series, cleaned, options, year) if may_choose else cleaned
