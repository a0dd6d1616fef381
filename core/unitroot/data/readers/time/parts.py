"""A time axis that is spread over columns: each adds a finer unit to the times found so far."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from unitroot.data.readers import words
from unitroot.data.readers.cells.grid import Column
from unitroot.data.readers.notes import unreadable
from unitroot.data.readers.spellings import Kind
from unitroot.data.readers.time.dates import read_clock
from unitroot.data.readers.time.numeric import are_whole, packed_clock
from unitroot.data.readers.time.timeline import (
    DAY,
    HOUR,
    MINUTE,
    MONTHS_IN,
    SECOND,
    Frequency,
    Timeline,
    calendar_time,
    keeps_direction,
    odd_steps,
    week_time,
)

_NUMBERED_PARTS = {
    Frequency.MONTHLY: r"(?:m|month|monat) ?(\d\d?)|(\d\d?) ?[月월]",
    Frequency.QUARTERLY: r"(?:q|t|k|qtr|quart|quarter|quartal) ?0?(\d)"
    r"|(\d)(?:st|nd|rd|th|er|e)? ?(?:q|qtr|quarter|quartal|trimestre|kwartaal)",
    Frequency.SEMIANNUAL: r"(?:h|s|half) ?0?(\d)",
}


def part_of_year(text: str) -> tuple[Frequency, int] | None:
    """The frequency and first month of a period such as March, Q2 or M07."""
    folded = words.fold(text)
    if folded in words.MONTHS:
        return Frequency.MONTHLY, words.MONTHS[folded]
    if folded in words.ROMAN_QUARTERS:
        return Frequency.QUARTERLY, 3 * words.ROMAN_QUARTERS[folded] - 2
    if folded in ("m13", "q05", "s03", "a01", "year", "jahr") or words.AGGREGATE.fullmatch(folded):
        return Frequency.ANNUAL, 1
    for frequency, pattern in _NUMBERED_PARTS.items():
        if found := re.fullmatch(pattern, folded):
            month = (int(found[found.lastindex or 1]) - 1) * MONTHS_IN[frequency] + 1
            return (frequency, month) if 1 <= month <= 12 else None
    return None


def running_season(text: str) -> tuple[Frequency, int] | None:
    """DJF, DECJAN or Dec-Feb, as the month in its middle or just after."""
    letters = words.fold(text).replace(" ", "")
    if letters[:3] in words.MONTHS and letters[3:] in words.MONTHS:
        start = words.MONTHS[letters[:3]] - 1
        length = (words.MONTHS[letters[3:]] - 1 - start) % 12 + 1
    else:
        start, length = (2 * words.MONTH_INITIALS).find(letters), len(letters)
    middle = (start + length // 2) % 12 + 1
    return (Frequency.MONTHLY, middle) if start >= 0 and length > 1 else None


@dataclass(frozen=True)
class _Unit:
    name: re.Pattern[str]
    lowest: int
    highest: int
    length: int = 0
    frequency: Frequency = Frequency.DATED
    slack: int = 1
    """How many steps may pass from one coarser period into the next, as over a holiday."""

    def divide(self, coarse: Timeline, column: Column) -> Timeline | None:
        """The finer times, if the column's values could count this unit."""
        if not column.holds_numbers or column.peek(slice(50)).max() > self.highest:
            return None
        values = column.numbers
        if self is _CLOCK and values.max() <= 24 and words.means(self.name, column.name):
            values = np.round(values * 100, 6) if (values % 1).any() else values  # 18.30
        if not are_whole(values, self.lowest, self.highest):
            return None
        counts, top = values.astype(np.int64) - self.lowest, int(values.max())
        if self.frequency == Frequency.WEEKLY:
            times = week_time(coarse.elapsed("Y") + 1970, counts + 1)
        elif self.frequency in MONTHS_IN:
            months = counts * MONTHS_IN[self.frequency] + 1
            times = calendar_time(coarse.elapsed("Y") + 1970, months, 1)[0]
        elif self is _CLOCK and top in (48, 96):  # The day's half or quarter hours, by number.
            times = coarse.times + (counts - 1) * (DAY // top)
        elif self is _CLOCK and top > 24:
            if top < 100 or (clock := packed_clock(values, 4 if top <= 2400 else 6)) is None:
                return None
            times = coarse.times + clock
        else:
            times = coarse.times + counts * self.length
        return Timeline.of(times, self.frequency, coarse.source)


_MONTH = _Unit(words.MONTH, 1, 12, frequency=Frequency.MONTHLY)
_QUARTER = _Unit(words.QUARTER, 1, 4, frequency=Frequency.QUARTERLY)
_WEEK = _Unit(words.WEEK, 1, 53, frequency=Frequency.WEEKLY, slack=2)
_DAY_OF_YEAR = _Unit(words.DAY_OF_YEAR, 1, 366, DAY, slack=4)
_DAY = _Unit(words.DAY, 1, 31, DAY, slack=2)
_CLOCK = _Unit(words.CLOCK, 0, 240_000, HOUR)
_MINUTE = _Unit(words.MINUTE, 0, 59, MINUTE)
_SECOND = _Unit(words.SECOND, 0, 59, SECOND)


@dataclass(frozen=True)
class Axis:
    timeline: Timeline
    columns: list[Column]
    guessed: list[Column]
    """Those of the columns that only their values showed to be times."""

    def adjoins(self, column: Column) -> bool:
        return any(abs(column.columns[0] - each.columns[0]) == 1 for each in self.columns)

    def plus(self, timeline: Timeline, column: Column, *, guessed: bool = False) -> "Axis":
        return Axis(timeline, [*self.columns, column], self.guessed + [column] * guessed)


def refine(axis: Axis, columns: list[Column]) -> Axis:
    """Add whichever columns divide the years, then the months, the days and the hours."""
    timeline, others = axis.timeline, [each for each in columns[:60] if each not in axis.columns]
    found: list[Axis] = []
    if (timeline.frequencies == Frequency.ANNUAL).all():
        found = [*_written_parts(axis, others), *_numbered(axis, others, _MONTH, _QUARTER)]
        found = found or [*_numbered(axis, others, _DAY_OF_YEAR, _WEEK)]
        # A few weeks of days show too little of their month to judge it alone.
        for column in [] if found else filter(axis.adjoins, others):
            if months := _MONTH.divide(timeline, column):
                finer = refine(axis.plus(months, column, guessed=True), columns)
                found += [finer] if len(finer.columns) > 2 else []
    elif (timeline.frequencies == Frequency.MONTHLY).all():
        found = [*_days(axis, others)]
    elif (timeline.frequencies == Frequency.DATED).all() and timeline.repeats():
        for unit, coarser in ((_CLOCK, DAY), (_MINUTE, HOUR), (_SECOND, MINUTE)):
            if not (timeline.times % coarser).any():
                found = [*_numbered(axis, others, unit)]
                break
        for column in [] if (timeline.times % DAY).any() else others:
            if (clock := read_clock(column)) is not None:
                return axis.plus(replace(timeline, times=timeline.times + clock), column)
    finest = min(found, key=lambda each: int(each.timeline.frequencies.min()), default=None)
    return refine(finest, columns) if finest else axis


def _days(axis: Axis, others: list[Column]) -> Iterator[Axis]:
    found = list(_numbered(axis, others, _DAY))
    # With one row a month, only the 1 of "1 Jan 2000" is a day.
    for day in others:
        is_before = day.columns[0] + 1 == axis.columns[-1].columns[0] < axis.columns[0].columns[0]
        if is_before and not day.name and (days := _DAY.divide(axis.timeline, day)):
            found.append(axis.plus(days, day))
    for finer in found[:1]:
        overflows = finer.timeline.elapsed("M") != axis.timeline.elapsed("M")
        if not overflows.any():
            yield finer
        elif (day := finer.columns[-1]) not in finer.guessed:
            raise unreadable(f"The month has no day {day.cite(overflows.argmax())}. Correct it.")


def _numbered(axis: Axis, others: list[Column], *units: _Unit) -> Iterator[Axis]:
    """The axis with each column that is named as such a unit, then with each that counts it."""
    ways = (True, False) if axis.timeline.repeats() else (True,)
    for by_name, unit, column in product(ways, units, others):
        if by_name != words.means(unit.name, column.name):
            continue
        finer = unit.divide(axis.timeline, column)
        sure = by_name and (unit is not _CLOCK or words.means(words.HOUR, column.name))
        if finer and (sure or _counts(axis, finer, column, unit, others)):
            yield axis.plus(finer, column, guessed=not (by_name or words.names_time(column.name)))


def _counts(axis: Axis, finer: Timeline, column: Column, unit: _Unit, others: list[Column]) -> bool:
    """Whether a column runs through each coarser period, and on into the next without a jump."""
    data = [each for each in others if each is not column and each.holds_numbers]
    is_label = words.means(words.IDENTIFIER, column.name) or words.mentions(
        words.MEMBER, column.name
    )
    if is_label or not data:
        return False
    coarse, firsts = axis.timeline.times, np.unique(finer.times, return_index=True)[1]
    steps, turns = finer.take(firsts).steps(), np.diff(coarse[firsts]) != 0
    if turns.all() or not keeps_direction(np.diff(finer.times)[np.diff(coarse) == 0]):
        return False
    if words.means(unit.name, column.name):
        return True
    if not turns.any():
        fits = column.numbers.max() > 53 if unit is _DAY_OF_YEAR else unit not in (_QUARTER, _WEEK)
        return bool(fits) and axis.adjoins(column)
    if unit is _QUARTER and len(column.name) > 2 and not words.names_time(column.name):
        # Four members of a panel are each nearer to their own last value than to each other.
        values = np.array([each.numbers for each in data])
        near, far = (np.nansum(abs(values[:, 4:] - values[:, 4 - n : -n]), 1) for n in (1, 4))
        if (near > 1.5 * far).any():
            return False
    # Opening hours do not fill the day, but only a clock steps evenly from 959 to 1000.
    as_numbers = np.diff(column.numbers[firsts])[~turns].astype(np.int64)
    if unit is _CLOCK and len(odd_steps(steps[~turns])) < len(odd_steps(as_numbers)):
        return True
    return bool(np.median(steps[turns]) <= unit.slack * np.median(steps[~turns]))


def _written_parts(axis: Axis, others: list[Column]) -> Iterator[Axis]:
    """The axis with each column that names parts of a year. A blank stands for the whole year."""

    def part(cell: str, name: str) -> tuple[Frequency, int] | None:
        if (number := cell.removesuffix(".0")).isdecimal() and words.means(words.MONTH, name):
            cell = f"m{number}"
        elif number.isdecimal() and words.means(words.QUARTER, name):
            cell = f"q{number}"
        return part_of_year(cell or "year") or running_season(cell)

    for column in others:
        if column.kinds.min() == column.kinds.max() == Kind.NUMBER:
            continue
        if not part(column[0], column.name) or column.distinct > 60:
            continue
        parts = [part(cell, column.name) for cell in dict.fromkeys(column[:])]
        # A few labels such as MA and ND are more likely places.
        if None in parts or (len(parts) < 4 and len(column[0]) == 2 and running_season(column[0])):
            continue
        frequencies, months = np.array(parts, np.int8)[column.codes].T
        if np.mean(frequencies != Frequency.ANNUAL) >= 0.5:
            times = calendar_time(axis.timeline.elapsed("Y") + 1970, months, 1)[0]
            yield axis.plus(Timeline(times, frequencies, axis.timeline.source), column)
