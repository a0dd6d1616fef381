"""A time axis that is spread over columns: each adds a finer unit to the times found so far."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from unitroot.data.readers import words
from unitroot.data.readers.cells.grid import Column
from unitroot.data.readers.notes import unreadable
from unitroot.data.readers.spellings import Kind, without_flag
from unitroot.data.readers.time.dates import read_clock
from unitroot.data.readers.time.numeric import are_whole, packed_clock
from unitroot.data.readers.time.timeline import DAY, Frequency, Timeline, keeps_direction, odd_steps
from unitroot.data.readers.time.units import (
    CLOCK,
    DAYS,
    DAYS_OF_YEAR,
    MINUTES,
    MONTHS,
    QUARTERS,
    SECONDS,
    WEEKS,
    Unit,
    part_of_year,
    running_season,
    runs_on,
)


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


def _divide(coarse: Timeline, column: Column, unit: Unit) -> Timeline | None:
    """The finer times, if the column's values could count the unit, from its lowest or from 0."""
    if not column.holds_numbers or column.peek(slice(50)).max() > unit.highest:
        return None
    values = column.numbers
    if unit is CLOCK and values.max() <= 24 and words.means(unit.name, column.name):
        values = np.round(values * 100, 6) if (values % 1).any() else values  # 18.30
    if unit.lowest and values.min() == 0 and values.max() >= 0.98 * unit.highest - 1:
        values = values + 1
    if not are_whole(values, unit.lowest, unit.highest):
        return None
    counts, top = values.astype(np.int64) - unit.lowest, int(values.max())
    if unit is not CLOCK or top <= 24:
        return unit.after(coarse, counts)
    if top in (48, 96):  # The day's half or quarter hours, by number.
        return replace(unit, length=DAY // top).after(coarse, counts - 1)
    clock = packed_clock(values, 4 if top <= 2400 else 6) if top >= 100 else None
    return None if clock is None else replace(unit, length=1).after(coarse, clock)


def refine(axis: Axis, columns: list[Column]) -> Axis:
    """Add whichever columns divide the years, then the months, the days and the hours."""
    timeline, others = axis.timeline, [each for each in columns[:60] if each not in axis.columns]
    found: list[Axis] = []
    if (timeline.frequencies == Frequency.ANNUAL).all():
        found = [*_written_parts(axis, others), *_numbered(axis, others, MONTHS, QUARTERS)]
        found = found or [*_numbered(axis, others, DAYS_OF_YEAR, WEEKS)]
        # A few weeks of days show too little of their month to judge it alone.
        for column in [] if found else filter(axis.adjoins, others):
            if months := _divide(timeline, column, MONTHS):
                finer = refine(axis.plus(months, column, guessed=True), columns)
                found += [finer] if len(finer.columns) > 2 else []
        found = [_across_new_year(each) for each in found] or [*_taking_turns(axis, others)]
    elif (timeline.frequencies == Frequency.MONTHLY).all():
        found = [*_days(axis, others)]
    elif (timeline.frequencies == Frequency.DATED).all() and timeline.repeats():
        for unit, coarser in ((CLOCK, DAY), (MINUTES, CLOCK.length), (SECONDS, MINUTES.length)):
            if not (timeline.times % coarser).any():
                found = [*_numbered(axis, others, unit)]
                break
        for column in [] if (timeline.times % DAY).any() else others:
            if (clock := read_clock(column)) is not None:
                return axis.plus(replace(timeline, times=timeline.times + clock), column)
    finest = min(found, key=lambda each: int(each.timeline.frequencies.min()), default=None)
    return refine(finest, columns) if finest else axis


def _days(axis: Axis, others: list[Column]) -> Iterator[Axis]:
    found = list(_numbered(axis, others, DAYS))
    # With one row a month, only the 1 of "1 Jan 2000" is a day.
    for day in others:
        is_before = day.columns[0] + 1 == axis.columns[-1].columns[0] < axis.columns[0].columns[0]
        if is_before and not day.name and (days := _divide(axis.timeline, day, DAYS)):
            found.append(axis.plus(days, day))
    for finer in found[:1]:
        overflows = DAYS.overflows(axis.timeline, finer.timeline)
        if not overflows.any():
            yield finer
        elif (day := finer.columns[-1]) not in finer.guessed:
            raise unreadable(f"The month has no day {day.cite(overflows.argmax())}. Correct it.")


def _numbered(axis: Axis, others: list[Column], *units: Unit) -> Iterator[Axis]:
    """The axis with each column that is named as such a unit, then with each that counts it."""
    ways = (True, False) if axis.timeline.repeats() else (True,)
    for by_name, unit, column in product(ways, units, others):
        if by_name != words.means(unit.name, column.name):
            continue
        finer = _divide(axis.timeline, column, unit)
        sure = by_name and (unit is not CLOCK or words.means(words.HOUR, column.name))
        if finer and (sure or _counts(axis, finer, column, unit, others)):
            yield axis.plus(finer, column, guessed=not (by_name or words.names_time(column.name)))


def _data_beside(column: Column, others: list[Column]) -> list[Column]:
    """The other columns of numbers, or none if the column is named as labels are."""
    if words.means(words.IDENTIFIER, column.name) or words.mentions(words.MEMBER, column.name):
        return []
    return [each for each in others if each is not column and each.holds_numbers]


def _across_new_year(axis: Axis) -> Axis:
    """A fiscal year's months go round in order, and those after December are in the next year."""
    timeline = axis.timeline
    if (timeline.frequencies != Frequency.MONTHLY).any():
        return axis
    months = timeline.elapsed("M")
    steps, turns = np.diff(months), months[1:][np.diff(months // 12) == 1] % 12
    if not ((steps == -11).any() and (steps % 12 == 1).all() and len(set(turns)) == 1):
        return axis
    timeline = MONTHS.after(timeline, months % 12 + 12 * (months % 12 < turns[0]))
    return Axis(timeline, axis.columns, axis.columns)


def _taking_turns(axis: Axis, others: list[Column]) -> Iterator[Axis]:
    """Labels of any kind divide the year if they take turns in it while the values run on."""
    starts = np.flatnonzero(np.diff(axis.timeline.times) > 0) + 1
    if len(starts) < 5 or len(sizes := set(np.diff(starts))) > 1 or (size := sizes.pop()) < 4:
        return
    counts = (np.arange(len(axis.timeline.times)) - starts[0]) % size
    for column in filter(axis.adjoins, others):
        in_turn = column.distinct == size and (column.codes[size:] == column.codes[:-size]).all()
        data = _data_beside(column, others) if in_turn else []
        if data and runs_on(data[-1].numbers[starts[0] % size : starts[-1]].reshape(-1, size)):
            years, source = axis.timeline.elapsed("Y") + 1970, axis.timeline.source
            finer = Timeline.counted(years + counts / size, source)
            if size in (4, 12):
                finer = (QUARTERS if size == 4 else MONTHS).after(axis.timeline, counts)
            yield axis.plus(finer, column, guessed=True)


def _counts(axis: Axis, finer: Timeline, column: Column, unit: Unit, others: list[Column]) -> bool:
    """Whether a column runs through each coarser period, and on into the next without a jump."""
    if not (data := _data_beside(column, others)):
        return False
    coarse, firsts = axis.timeline.times, np.unique(finer.times, return_index=True)[1]
    steps, turns = finer.take(firsts).steps(), np.diff(coarse[firsts]) != 0
    if turns.all() or not keeps_direction(np.diff(finer.times)[np.diff(coarse) == 0]):
        return False
    if words.means(unit.name, column.name):
        return True
    if not turns.any():
        fits = column.numbers.max() > 53 if unit is DAYS_OF_YEAR else unit not in (QUARTERS, WEEKS)
        return bool(fits) and axis.adjoins(column)
    may_be_panel = column.numbers.min() == 0 or (unit is QUARTERS and len(column.name) > 2)
    if unit in (MONTHS, QUARTERS) and may_be_panel and not words.names_time(column.name):
        # The members of a panel are each nearer to their own last value than to each other.
        values, size = np.array([each.numbers for each in data]), unit.highest
        near, far = (
            np.nansum(abs(values[:, size:] - values[:, size - n : -n]), 1) for n in (1, size)
        )
        if (near > 1.5 * far).any():
            return False
    # Irregular days, unlike the members of a panel, differ from each period to the next.
    if unit.length == DAY and finer.in_order and column.distinct * turns.sum() > 1.5 * len(column):
        return axis.adjoins(column) and column.distinct > unit.highest / 2
    # Opening hours do not fill the day, but only a clock steps evenly from 959 to 1000.
    as_numbers = np.diff(column.numbers[firsts])[~turns].astype(np.int64)
    if unit is CLOCK and len(odd_steps(steps[~turns])) < len(odd_steps(as_numbers)):
        return True
    return bool(np.median(steps[turns]) <= unit.slack * np.median(steps[~turns]))


def _written_parts(axis: Axis, others: list[Column]) -> Iterator[Axis]:
    """The axis with each column that names parts of a year, or the whole by a blank, 0 or 13."""

    def part(cell: str, name: str) -> tuple[Frequency, int] | None:
        number = without_flag(cell).removesuffix(".0")
        if number.isdecimal() and words.means(words.MONTH, name):
            cell = f"m{int(number) or 13}"
        elif number.isdecimal() and words.means(words.QUARTER, name):
            cell = f"q{number}"
        elif number.isdecimal() and words.fold(name) in ("half", "semester"):
            cell = f"h{number}"
        return part_of_year(cell or "year") or running_season(cell)

    for column in others:
        if not part(column[0], column.name) or column.distinct > 120:
            continue
        # Plain numbers are a unit's count, unless they are halves, or months and their total.
        if column.count(Kind.NUMBER) == len(column) and np.ptp(column.numbers) not in (1, 12):
            continue
        parts = [part(cell, column.name) for cell in dict.fromkeys(column[:])]
        # A few labels such as MA and ND are more likely places.
        if None in parts or (len(parts) < 4 and len(column[0]) == 2 and running_season(column[0])):
            continue
        frequencies, months = np.array(parts, np.int8)[column.codes].T
        if np.mean(frequencies != Frequency.ANNUAL) >= 0.5:
            finer = MONTHS.after(axis.timeline, months - 1)
            yield axis.plus(replace(finer, frequencies=frequencies), column)
