"""Dates that are written as one number."""

import re

import numpy as np

from unitroot.data.readers.cells.arrays import Floats, Indices
from unitroot.data.readers.cells.grid import Column
from unitroot.data.readers.time.dates import full_years
from unitroot.data.readers.time.timeline import (
    MONTHS_IN,
    SECOND,
    Frequency,
    Timeline,
    calendar_time,
)

_FIRST_YEAR, _LAST_YEAR = 1000, 2200
_SERIAL_OF_1970, _SERIAL_OF_1904 = 25_569, 1_462


def are_whole(values: Floats, lowest: float, highest: float) -> bool:
    return bool(((values >= lowest) & (values <= highest) & (values == np.rint(values))).all())


def are_years(values: Floats) -> bool:
    return are_whole(values, _FIRST_YEAR, _LAST_YEAR)


def numeric_timeline(column: Column, *, named: bool) -> Timeline | None:
    """Years, 199410, 19941001 or 1994.75; under a date's name, also serial and Unix times."""
    values = column.numbers
    if np.isnan(values).any():
        return None
    if are_years(values):
        return from_months(values * 12, Frequency.ANNUAL, column)
    if values.min() >= _FIRST_YEAR and values.max() <= _LAST_YEAR:
        return _fractional_years(values, column)
    if named and all(re.fullmatch(r"99?\.9999", shape) for shape, _, _ in column.by_shape()):
        month, years = np.divmod(np.rint(values * 10_000), 10_000)
        if are_years(years) and are_whole(month, 1, 12):
            return from_months(years * 12 + month - 1, Frequency.MONTHLY, column)
    if timeline := _run_together(values, column):
        return timeline
    if not named:
        return None
    if all(shape == "999999" for shape, _, _ in column.by_shape()):
        years, rest = np.divmod(values.astype(np.int64), 10_000)
        if timeline := _run_together(full_years(years) * 10_000.0 + rest, column):
            return timeline
    year, day = np.divmod(values, 1000)
    if are_whole(year, 1900, 2100) and are_whole(day, 1, 366):
        times = calendar_time(year.astype(np.int64), 1, day.astype(np.int64))[0]
        return Timeline.of(times, Frequency.DATED, column)
    if values.min() >= 3_000 and values.max() < 80_000:
        days = values - _SERIAL_OF_1970 + _SERIAL_OF_1904 * column.grid.counts_from_1904
        seconds = np.rint(days * 86_400).astype(np.int64)
        return Timeline.of(seconds * SECOND, Frequency.DATED, column)
    # Unix times are in seconds or a thousandth, a millionth or a billionth, even within a column.
    sizes = np.maximum(abs(values), 1)
    for size in (sizes, sizes.max()):
        per_second = 1000 ** np.clip(np.log10(size / 1e8) // 3, 0, 3)
        if np.all((size >= 1e8) & (size < 5e9 * per_second)):
            times = np.rint(values * (SECOND / per_second)).astype(np.int64)
            return Timeline.of(times, Frequency.DATED, column)
    return Timeline.counted(values, column) if abs(values).max() < 1e12 else None


def from_months(months: Floats | Indices, frequency: Frequency, source: Column) -> Timeline:
    years, month = np.divmod(np.rint(months).astype(np.int64), 12)
    return Timeline.of(calendar_time(years, month + 1, 1)[0], frequency, source)


def packed_clock(values: Floats, places: int) -> Indices | None:
    """Times of day written with 2, 4 or 6 digits, as 9, 930 or 93000."""
    hours, rest = np.divmod(values * 10 ** (6 - places), 10_000)
    minutes, seconds = np.divmod(rest, 100)
    if are_whole(hours, 0, 24) and are_whole(minutes, 0, 59) and are_whole(seconds, 0, 59):
        return np.array((hours * 60 + minutes) * 60 + seconds, np.int64) * SECOND
    return None


def _run_together(values: Floats, column: Column) -> Timeline | None:
    """A year and then a quarter, a month, or a month, a day and perhaps the time."""
    for scale, frequency in ((100, Frequency.MONTHLY), (10, Frequency.QUARTERLY)):
        years, parts = np.divmod(values, scale)
        # Rows of whole years may be stacked on the others.
        annual = values <= _LAST_YEAR
        years[annual], parts[annual] = values[annual], 1
        if are_whole(years, _FIRST_YEAR, 2100) and are_whole(parts, 1, 12 // MONTHS_IN[frequency]):
            months = years * 12 + (parts - 1) * MONTHS_IN[frequency]
            timeline = from_months(months, frequency, column)
            timeline.frequencies[annual] = Frequency.ANNUAL
            return timeline
    for places in (0, 2, 4, 6):
        days, rest = np.divmod(values, 10**places)
        if are_whole(days, (1900 if places else _FIRST_YEAR) * 10_000, _LAST_YEAR * 10_000):
            whole, clock = days.astype(np.int64), packed_clock(rest, places)
            times, exists = calendar_time(whole // 10_000, whole // 100 % 100, whole % 100)
            if exists.all() and clock is not None and are_whole(rest, 0, np.inf):
                return Timeline.of(times + clock, Frequency.DATED, column)
    return None


def _fractional_years(values: Floats, column: Column) -> Timeline:
    years, fractions = np.divmod(values, 1)
    if are_whole(np.round(fractions * 100, 6), 1, 12):
        return from_months(years * 12 + fractions * 100 - 1, Frequency.MONTHLY, column)
    if are_whole(np.round(fractions * 10, 6), 1, 4):
        return from_months(years * 12 + (fractions * 10 - 1) * 3, Frequency.QUARTERLY, column)
    # The fraction marks the start of each period, or its middle.
    for shift in (0, 0.5):
        for frequency in (Frequency.QUARTERLY, Frequency.MONTHLY):
            span = MONTHS_IN[frequency]
            periods = np.rint(values * 12 / span - shift)
            if abs((periods + shift) * span / 12 - values).max() < 0.006:
                return from_months(periods * span, frequency, column)
    return Timeline.counted(values, column)
