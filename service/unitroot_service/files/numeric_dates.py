"""Dates that are written as numbers, or spread over several columns."""

import re

import numpy as np

from unitroot_service.files import words
from unitroot_service.files.grid import Column, Floats, Indices
from unitroot_service.files.notes import unreadable
from unitroot_service.files.numbers import rough_numbers
from unitroot_service.files.spellings import Kind
from unitroot_service.files.timeline import (
    DAY,
    MONTHS_IN,
    SECOND,
    Frequency,
    Timeline,
    calendar_time,
    week_time,
)

_FIRST_YEAR, _LAST_YEAR = 1000, 2200
_SERIAL_OF_1970 = 25_569
_NUMBERED_PARTS = (
    (re.compile(r"(?:m|month|monat) ?(\d\d?)|(\d\d?) ?[月월]"), Frequency.MONTHLY),
    (
        re.compile(
            r"(?:q|t|k|qtr|quart|quarter|quartal) ?0?(\d)"
            r"|(\d)(?:st|nd|rd|th|er|e)? ?(?:q|qtr|quarter|quartal|trimestre|kwartaal)"
        ),
        Frequency.QUARTERLY,
    ),
    (re.compile(r"(?:h|s|half) ?0?(\d)"), Frequency.SEMIANNUAL),
)


def part_of_year(text: str) -> tuple[Frequency, int] | None:
    """The frequency and first month of a period such as March, Q2 or M07."""
    folded = words.fold(text)
    if folded in words.MONTHS:
        return Frequency.MONTHLY, words.MONTHS[folded]
    if folded in words.ROMAN_QUARTERS:
        return Frequency.QUARTERLY, 3 * words.ROMAN_QUARTERS[folded] - 2
    if folded in ("m13", "q05", "s03", "a01", "year", "jahr") or words.AGGREGATE.fullmatch(folded):
        return Frequency.ANNUAL, 1
    for pattern, frequency in _NUMBERED_PARTS:
        if found := pattern.fullmatch(folded):
            month = (int(found[found.lastindex or 1]) - 1) * MONTHS_IN[frequency] + 1
            return (frequency, month) if 1 <= month <= 12 else None
    return None


def are_whole(values: Floats, lowest: float, highest: float) -> bool:
    return bool(((values >= lowest) & (values <= highest) & (values == np.rint(values))).all())


def are_years(values: Floats) -> bool:
    return are_whole(values, _FIRST_YEAR, _LAST_YEAR)


def advance_evenly(values: Floats) -> bool:
    """Whether numbers move as years or row numbers do, rather than as data."""
    steps = np.diff(values)
    moves = steps[steps != 0]
    if len(moves) < 2:
        return False
    usual = np.median(moves)
    return bool(abs(usual) in (1, 5, 10) and np.mean(moves == usual) >= 0.8)


def numeric_timeline(column: Column, *, named: bool) -> Timeline | None:
    """Years, 199410, 19941001 or 1994.75; under a date's name, also serial and Unix times."""
    values = rough_numbers(column)
    if np.isnan(values).any():
        return None
    if are_years(values):
        return _from_months(values * 12, Frequency.ANNUAL, column)
    if values.min() >= _FIRST_YEAR and values.max() <= _LAST_YEAR:
        return _fractional_years(values, column)
    if named and all(re.fullmatch(r"99?\.9999", shape) for shape, _ in column.by_shape()):
        month, years = np.divmod(np.rint(values * 10_000), 10_000)
        if are_years(years) and are_whole(month, 1, 12):
            return _from_months(years * 12 + month - 1, Frequency.MONTHLY, column)
    for scale, frequency in ((100, Frequency.MONTHLY), (10, Frequency.QUARTERLY)):
        years, parts = np.divmod(values, scale)
        # Rows of whole years may be stacked on the others.
        annual = values <= _LAST_YEAR
        years[annual], parts[annual] = values[annual], 1
        if are_years(years) and are_whole(parts, 1, 12 // MONTHS_IN[frequency]):
            months = years * 12 + (parts - 1) * MONTHS_IN[frequency]
            timeline = _from_months(months, frequency, column)
            timeline.frequencies[annual] = Frequency.ANNUAL
            return timeline
    if are_whole(values, _FIRST_YEAR * 10_000, _LAST_YEAR * 10_000):
        whole = values.astype(np.int64)
        times, exists = calendar_time(whole // 10_000, whole // 100 % 100, whole % 100)
        if exists.all():
            return Timeline.of(times, Frequency.DATED, column)
    if not named:
        return None
    if values.min() >= 3_000 and values.max() < 80_000:
        seconds = np.rint((values - _SERIAL_OF_1970) * 86_400).astype(np.int64)
        return Timeline.of(seconds * SECOND, Frequency.DATED, column)
    for per_second in (1, 1e3, 1e6, 1e9):
        if 1e8 <= abs(values).max() / per_second < 5e9:
            times = np.rint(values * (SECOND / per_second)).astype(np.int64)
            return Timeline.of(times, Frequency.DATED, column)
    return Timeline.counted(values, column) if abs(values).max() < 1e12 else None


def _from_months(months: Floats, frequency: Frequency, source: Column) -> Timeline:
    years, month = np.divmod(np.rint(months).astype(np.int64), 12)
    return Timeline.of(calendar_time(years, month + 1, np.ones_like(years))[0], frequency, source)


def _fractional_years(values: Floats, column: Column) -> Timeline | None:
    years, fractions = np.divmod(values, 1)
    if are_whole(np.round(fractions * 100, 6), 1, 12):
        return _from_months(years * 12 + fractions * 100 - 1, Frequency.MONTHLY, column)
    if are_whole(np.round(fractions * 10, 6), 1, 4):
        return _from_months(years * 12 + (fractions * 10 - 1) * 3, Frequency.QUARTERLY, column)
    for frequency in (Frequency.QUARTERLY, Frequency.MONTHLY):
        span = MONTHS_IN[frequency]
        periods = np.rint(values * 12 / span)
        if abs(periods * span / 12 - values).max() < 0.006:
            return _from_months(periods * span, frequency, column)
    return Timeline.counted(values, column) if words.names_time(column.name) else None


def refine_years(years: Timeline, others: list[Column]) -> tuple[Timeline, list[Column]] | None:
    """Add a month, quarter or week column, and a day column, to a column of years."""
    year = years.years()
    beside = years.source.columns[0] + 1
    options = [
        (found, column)
        for column in others
        if (found := _months(column, unnamed_counts=column.columns[0] == beside)) is not None
    ]
    if not options:
        week = _numbered(others, words.WEEK, 1, 53)
        if week is None:
            return None
        return Timeline.of(week_time(year, week[0]), Frequency.WEEKLY, years.source), [week[1]]
    (frequencies, month), part = min(options, key=lambda option: int(option[0][0].min()))
    unnamed = [
        column
        for column in others
        if not column.name
        and column.columns[0] != beside - 1
        and abs(column.columns[0] - part.columns[0]) == 1
    ]
    day = _numbered(others, words.DAY, 1, 31)
    if day is None and len(np.unique(year * 12 + month)) >= len(year) / 2:
        # With one row a month, only the 1 of "1 Jan 2000" is a day.
        unnamed = [column for column in unnamed if column.columns[0] < part.columns[0] < beside]
    day = day or _numbered(unnamed, re.compile(""), 1, 31)
    times, exists = calendar_time(year, month, np.ones_like(year) if day is None else day[0])
    if day is None:
        return Timeline(times, frequencies, years.source), [part]
    if not exists.all():
        raise unreadable(f"The month has no day {day[1].cite(exists.argmin())}. Correct the date.")
    return Timeline.of(times, Frequency.DATED, years.source), [part, day[1]]


def numbered_clock(columns: list[Column]) -> tuple[Indices, list[Column]] | None:
    """The time of day from columns named hour and minute."""
    hour = _numbered(columns, words.HOUR, 0, 24)
    if hour is None:
        return None
    if minute := _numbered(columns, words.MINUTE, 0, 59):
        return (hour[0] * 60 + minute[0]) * 60 * SECOND, [hour[1], minute[1]]
    return hour[0] * (DAY // 24), [hour[1]]


def _numbered(
    columns: list[Column], name: re.Pattern[str], lowest: int, highest: int
) -> tuple[Indices, Column] | None:
    for column in columns:
        if words.means(name, column.name):
            values = rough_numbers(column)
            if are_whole(values, lowest, highest):
                return values.astype(np.int64), column
    return None


def _months(column: Column, *, unnamed_counts: bool) -> tuple[Indices, Indices] | None:
    """The frequency and first month of each cell, if all of them name a part of a year."""
    is_month, is_quarter = (words.means(word, column.name) for word in (words.MONTH, words.QUARTER))
    if is_month or is_quarter or column.count(Kind.NUMBER) < len(column):
        return _written_months(column, "m" if is_month else "q" if is_quarter else "")
    if not (words.means(words.PERIOD, column.name) or (unnamed_counts and not column.name)):
        return None
    values = rough_numbers(column)
    if not are_whole(values, 1, 12) or values.max() not in (4, 12) or len(values) < 4:
        return None
    if np.isin(abs(np.diff(values)), (0, 1, values.max() - 1)).mean() < 0.9:
        return None
    return _written_months(column, "q" if values.max() == 4 else "m")


def _written_months(column: Column, prefix: str) -> tuple[Indices, Indices] | None:
    """`prefix` says what a bare number counts. A blank cell stands for the whole year."""

    def part(cell: str) -> tuple[Frequency, int] | None:
        cell = cell.removesuffix(".0")
        return part_of_year(prefix + cell if cell.isdecimal() else cell or "year")

    if not part(column.cells[0]) or column.distinct > 60:
        return None
    parts = [part(cell) for cell in dict.fromkeys(column.cells)]
    if None in parts:
        return None
    frequencies, months = np.array(parts, np.int64)[column.codes].T
    return (frequencies, months) if np.mean(frequencies != Frequency.ANNUAL) >= 0.5 else None
