"""Which columns of a table say when, and which merely number the rows."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from unitroot.errors import UnitRootError
from unitroot_service.files import words
from unitroot_service.files.dates import read_clock, read_dates
from unitroot_service.files.grid import Column
from unitroot_service.files.models import FileOptions
from unitroot_service.files.notes import Notes, bad_option, quote, quote_some
from unitroot_service.files.numbers import rough_numbers
from unitroot_service.files.numeric_dates import (
    advance_evenly,
    are_whole,
    are_years,
    numbered_clock,
    numeric_timeline,
    refine_years,
)
from unitroot_service.files.spellings import CLOCK_ALONE, NINES, Kind
from unitroot_service.files.timeline import DAY, Frequency, Timeline, odd_steps

# Dates without a telling name are looked for only this near to a table's edge.
_EDGE_COLUMNS = 12


@dataclass(frozen=True)
class _Candidate:
    timeline: Timeline
    columns: list[Column]
    inferred: bool

    @cached_property
    def merit(self) -> tuple[bool, bool, int]:
        """Whether it is a calendar, whether it is certain, and how many times it tells apart."""
        distinct = int(np.count_nonzero(np.diff(np.sort(self.timeline.instants)))) + 1
        counted = self.timeline.frequencies[0] == Frequency.COUNTED
        return distinct > 2 and not counted, not self.inferred, distinct


def named_column(columns: list[Column], option: str, name: str) -> Column:
    for column in columns:
        if column.title.casefold() == name.strip().casefold():
            return column
    titles = quote_some([column.title for column in columns])
    raise bad_option(option, f"there is no column {quote(name)}, only {titles}.")


def holds_numbers(column: Column) -> bool:
    """Words among numbers may be marks for missing values; a column of labels has few numbers."""
    numbers, others = column.count(Kind.NUMBER), column.kinds > Kind.NUMBER
    if numbers == 0 or numbers >= others.sum():
        return numbers > 0
    return numbers >= 10 and len(set(column.cells[others])) <= 3


def split_off_time(
    columns: list[Column], options: FileOptions, notes: Notes
) -> tuple[Timeline | None, list[Column]]:
    """The table's timeline, if it has one, and the columns that are left."""
    chosen = None if options.date_column == "none" else _choose(columns, options, notes)
    rest = [column for column in columns if not chosen or column not in chosen.columns]
    if chosen and chosen.inferred:
        notes.add(
            "dates_inferred",
            f"Numbers such as {chosen.timeline.source.cite(0)} were read as dates. If they are "
            "data, set `date_column=none`.",
        )
    if not chosen and options.date_column != "none":
        for column in rest:
            if _may_hold_dates(column):
                notes.add(
                    "dates_not_read",
                    f"Labels such as {column.cite(0)} could not all be read as dates, so the "
                    "rows were taken in file order, as oldest first.",
                )
                break
    numeric = [column for column in rest if holds_numbers(column)]
    spare = [
        column
        for column in numeric
        if _numbers_rows(column, first=column is columns[0])
        or (chosen and _restates_time(column, chosen.timeline))
    ]
    if spare and len(spare) < len(numeric):
        notes.add(
            "columns_ignored",
            "Columns that number or date the rows are not series: "
            f"{quote_some([column.title for column in spare])}.",
        )
        rest = [column for column in rest if column not in spare]
    return chosen.timeline if chosen else None, rest


def _may_hold_dates(column: Column) -> bool:
    named = words.names_time(column.name)
    if holds_numbers(column):
        return named and not words.means(words.MAYBE_DATA, column.name)
    if column.count(Kind.DATE):
        return column.distinct > 2
    return column.count(Kind.TEXT) > len(column) / 2 and (named or column.distinct == len(column))


def _numbers_rows(column: Column, *, first: bool) -> bool:
    named = words.means(words.COUNTER, column.name)
    if not (named or first) or len(column) < 3:
        return False
    values = rough_numbers(column)
    if not are_whole(values, 0, np.inf):
        return False
    if are_years(values) and not named:
        return False
    if (np.diff(values) == 1).all() and (values[0] <= 1 or named or not column.name):
        return True
    # Row numbers that filtering, sorting or joining has disturbed.
    unnamed = not column.name and column.grid.kinds[: column.rows[0]].any()
    return bool(unnamed or words.fold(column.name) in ("unnamed 0", "index")) and (
        advance_evenly(values) or (values.max() < 2 * len(column) == 2 * column.distinct)
    )


def _restates_time(column: Column, timeline: Timeline) -> bool:
    if not (words.names_time(column.name) or words.fold(column.name).startswith("decimal")):
        return False
    values = rough_numbers(column)
    if words.means(words.WEEK, column.name):
        return are_whole(values, 0, 53)
    if any(np.array_equal(values, part) for part in timeline.calendar_parts()):
        return True
    other = numeric_timeline(column, named=False)
    return other is not None and bool((abs(other.times - timeline.times) <= 366 * DAY).all())


def _choose(columns: list[Column], options: FileOptions, notes: Notes) -> _Candidate | None:
    if options.date_column:
        column = named_column(columns, "date_column", options.date_column)
        timeline = numeric_timeline(column, named=True)
        timeline = timeline or read_dates(column, options.date_order, notes)
        return _refined(timeline, columns, inferred=False)
    candidates = [_refined(each, columns, inferred) for each, inferred in _numeric(columns)]
    written = [
        column
        for column in columns
        if column.count(Kind.DATE) and (column.kinds >= Kind.NUMBER).mean() > 0.5
        if column.count(Kind.DATE) > column.count(Kind.TEXT) and _could_be_dates(column)
    ]
    if written:
        column = max(written, key=lambda each: (each.distinct, words.names_time(each.name)))
        rivals = [each.merit[2] for each in candidates if each.merit[:2] == (True, True)]
        if column.distinct >= max(rivals, default=0):
            try:
                timeline = read_dates(column, options.date_order, notes)
                candidates.insert(0, _refined(timeline, columns, inferred=False))
            except UnitRootError:
                if not rivals:
                    raise
    # One date on every row is when the file was made, not when the values were observed.
    candidates = [each for each in candidates if each.merit[2] > 1 or len(columns[0]) == 1]
    return max(candidates, key=lambda each: each.merit, default=None)


def _could_be_dates(column: Column) -> bool:
    """Numbers among dates must be years; otherwise the dates are the strays."""
    numbers = column.take(column.kinds == Kind.NUMBER)
    return len(numbers) < column.count(Kind.DATE) or are_years(rough_numbers(numbers))


def _numeric(columns: list[Column]) -> Iterator[tuple[Timeline, bool]]:
    """Each numeric column that can be read as times, and whether only its values say so."""
    numeric = [column for column in columns if holds_numbers(column)]
    if len(numeric) < 2:
        return
    for place, column in enumerate(numeric):
        is_year = words.means(words.YEAR, column.name)
        named = is_year or words.means(words.DATE, column.name)
        counts = words.fold(column.name) in ("t", "step", "obs", "period", "day", "week", "month")
        if not (named or counts or place < _EDGE_COLUMNS or place == len(numeric) - 1):
            continue
        filled = column.filled_down() if is_year or not column.name else column
        values = rough_numbers(filled)
        if np.isnan(values).any():
            if is_year and np.isnan(values).mean() < 0.5 and are_years(values[~np.isnan(values)]):
                read_dates(filled, None, Notes())  # Refuses, naming the cell that is no year.
            continue
        # Serial and Unix times without a name count only from 1940 on, and in the first column.
        timeline = numeric_timeline(filled, named=named or (place == 0 and values.min() > 14_600))
        if timeline is None and counts and are_whole(values, 0, 1e12):
            timeline = Timeline.counted(values, column)
        if timeline is None:
            continue
        timeline = replace(timeline, source=column)
        if timeline.frequencies[0] == Frequency.COUNTED:
            if (named or counts or words.names_time(column.name)) and _counts_up(timeline):
                yield timeline, False
        elif words.names_time(column.name):
            if _keeps_direction(timeline) or not words.means(words.MAYBE_DATA, column.name):
                yield timeline, False
        elif column.grid.transposed and place == 0 and _keeps_direction(timeline):
            yield timeline, False
        elif _is_even(timeline):
            yield timeline, not column.grid.transposed


def _keeps_direction(timeline: Timeline) -> bool:
    moves = np.diff(timeline.times)
    moves = moves[moves != 0]
    return len(moves) > 0 and max(np.mean(moves > 0), np.mean(moves < 0)) >= 0.9


def _counts_up(timeline: Timeline) -> bool:
    """Whether a column named `time` or `t` is a clock: not a duration, nor a month of the year."""
    steps = np.diff(timeline.times)
    if (steps > 0).all() or (steps < 0).all():
        return True
    cyclic = words.fold(timeline.source.name) in ("day", "week", "month")
    even = len(np.unique(np.diff(np.unique(timeline.times)))) == 1
    return even and not cyclic and _keeps_direction(timeline)


def _is_even(timeline: Timeline) -> bool:
    """Data can look like dates, but does not step through them one by one."""
    timeline = timeline.take(np.flatnonzero(timeline.frequencies == timeline.frequencies.min()))
    if not _keeps_direction(timeline):
        return False
    steps = timeline.take(np.unique(timeline.times, return_index=True)[1]).steps()
    return len(steps) >= 2 and len(odd_steps(steps)) <= 0.1 * len(steps)


def _refined(timeline: Timeline, columns: list[Column], inferred: bool) -> _Candidate:
    used = [timeline.source]
    others = [column for column in columns if column is not timeline.source]
    annual = (timeline.frequencies == Frequency.ANNUAL).all()
    if annual and (finer := refine_years(timeline, others)):
        timeline = finer[0]
        used += finer[1]
    if (timeline.frequencies == Frequency.DATED).all() and not (timeline.times % DAY).any():
        clocks = [each for each in others if CLOCK_ALONE.fullmatch(each.cells[0].translate(NINES))]
        clock = (read_clock(clocks[0]), clocks[:1]) if clocks else numbered_clock(others)
        if clock and timeline.source.distinct < len(timeline.times):
            timeline = replace(timeline, times=timeline.times + clock[0])
            used += clock[1]
    return _Candidate(timeline, used, inferred)
