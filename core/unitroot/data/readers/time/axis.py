"""Which columns of a table say when."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from unitroot.data.readers import words
from unitroot.data.readers.cells.grid import Column
from unitroot.data.readers.models import FileOptions
from unitroot.data.readers.notes import Notes, bad_option, quote, quote_some
from unitroot.data.readers.spellings import Kind
from unitroot.data.readers.time.dates import full_years, read_clock, read_dates
from unitroot.data.readers.time.numeric import are_whole, are_years, from_months, numeric_timeline
from unitroot.data.readers.time.parts import Axis, refine
from unitroot.data.readers.time.restated import is_counter, numbers_rows
from unitroot.data.readers.time.timeline import Frequency, Timeline, keeps_direction, odd_steps
from unitroot.errors import UnitRootError

# Dates without a telling name are looked for only this near to a table's edge.
_EDGE_COLUMNS = 12


def named_column(columns: list[Column], option: str, name: str) -> Column:
    for column in columns:
        if column.title.casefold() == name.strip().casefold():
            return column
    titles = quote_some([column.title for column in columns])
    raise bad_option(option, f"there is no column {quote(name)}, only {titles}.")


def split_off_time(
    columns: list[Column], options: FileOptions, notes: Notes
) -> tuple[Timeline | None, list[Column]]:
    """The table's timeline, if it has one, and the columns that are left."""
    if options.date_column == "none":
        return None, columns
    axis = _choose(columns, options, notes)
    if axis is None:
        if column := next(filter(_may_hold_dates, columns), None):
            notes.add(
                "dates_not_read",
                f"Labels such as {column.cite(0)} could not all be read as dates, so the rows "
                "were taken in file order, as oldest first.",
            )
        return None, columns
    if axis.guessed:
        notes.add(
            "dates_inferred",
            f"Numbers such as {' and '.join(column.cite(0) for column in axis.guessed)} were read "
            "as dates or parts of dates. If they are data, set `date_column=none`; if they tell "
            "series apart, name their column with `id_column`.",
        )
    return axis.timeline, [column for column in columns if column not in axis.columns]


def _may_hold_dates(column: Column) -> bool:
    named = words.names_time(column.name)
    if column.holds_numbers:
        return named and not words.means(words.MAYBE_DATA, column.name)
    if column.count(Kind.DATE):
        return column.distinct > 2
    return column.count(Kind.TEXT) > len(column) / 2 and (named or column.distinct == len(column))


def _merit(axis: Axis) -> tuple[bool, bool, int]:
    """Whether it is a calendar, whether it is certain, and how many times it tells apart."""
    distinct = len(axis.timeline.distinct().times)
    counted = axis.timeline.frequencies[0] == Frequency.COUNTED
    return distinct > 2 and not counted, axis.columns[0] not in axis.guessed, distinct


def _choose(columns: list[Column], options: FileOptions, notes: Notes) -> Axis | None:
    if options.id_column and options.id_column != "none":
        key = named_column(columns, "id_column", options.id_column)
        columns = [column for column in columns if column is not key]
    if options.date_column:
        column = named_column(columns, "date_column", options.date_column)
        timeline = numeric_timeline(column, named=True)
        timeline = timeline or read_dates(column, options.date_order, notes)
        return refine(Axis(timeline, [column], []), columns)
    columns = [column for column in columns if column.role != "unit"]
    for column in columns:
        if column.role == "time" and _holds_dates(column):
            return Axis(read_dates(column, options.date_order, notes), [column], [])
    found = list(_numeric(columns))
    written = [column for column in columns if _holds_dates(column)]
    if len(written) > 1:
        # 18.00.00 has the shape of a date.
        clocks = [each for each in written if ".00" in "".join(each[:100])]
        dates = [each for each in written if each not in clocks or read_clock(each) is None]
        dates.sort(
            key=lambda each: (-each.distinct, not each.role, not words.names_time(each.name))
        )
        written = (dates or written)[:1]
    rivals = [merit[2] for merit in map(_merit, found) if merit[:2] == (True, True)]
    if written:
        try:
            own = Notes() if rivals and written[0].distinct < max(rivals) else notes
            timeline = read_dates(written[0], options.date_order, own)
            found.insert(0, refine(Axis(timeline, written, []), columns))
        except UnitRootError:
            if not rivals:
                raise
    # One date on every row is when the file was made, not when the values were observed.
    found = [each for each in found if np.ptp(each.timeline.instants) or len(each.columns[0]) == 1]
    if best := max(found, key=_merit, default=None):
        return next((each for each in found if _divides_years(each.timeline, best.timeline)), best)
    return None


def _divides_years(finer: Timeline, years: Timeline) -> bool:
    """Whether times such as 199401 spell out the years beside them, whatever their name."""
    is_finer = finer.frequencies.max() < Frequency.ANNUAL == years.frequencies.min()
    return bool(is_finer and (finer.elapsed("Y") == years.elapsed("Y")).all())


def _holds_dates(column: Column) -> bool:
    """Numbers among dates must be years; otherwise the dates are the strays."""
    dates = column.count(Kind.DATE)
    if dates <= column.count(Kind.TEXT) or (column.kinds >= Kind.NUMBER).mean() <= 0.5:
        return False
    numbers = column.take(column.kinds == Kind.NUMBER)
    return len(numbers) < dates or are_years(numbers.numbers)


def _numeric(columns: list[Column]) -> Iterator[Axis]:
    """Each axis that can be built on a column of numbers."""
    numeric = [column for column in columns if column.holds_numbers]
    levels = [column for column in columns if column.role == "index"]
    for place, column in enumerate(numeric if len(numeric) > 1 else []):
        named = words.names_time(column.name) or column.role == "time"
        is_level = len(levels) > 1 and column is levels[-1]  # As in an index of units and times.
        hinted = named or is_level or words.means(words.STEP, column.name)
        is_inner = _EDGE_COLUMNS <= place < len(numeric) - 1
        if not hinted and (is_inner or _wanders(column)):
            continue
        leads = column is columns[0] and not numbers_rows(column, first=True)
        leads = leads and is_counter(column.numbers)
        is_year = words.means(words.YEAR, column.name)
        if place == 0 and len(numeric) in (13, 14) and not column.name:  # Before twelve months.
            is_year = column.numbers[0] > 31 and are_whole(column.numbers, 0, 99)
        counts = leads or is_level
        if not (timeline := _as_times(column, is_first=place == 0, is_year=is_year, counts=counts)):
            continue
        axis = Axis(replace(timeline, source=column), [column], [])
        guess = replace(axis, guessed=[] if column.grid.transposed else [column])
        if timeline.frequencies[0] == Frequency.COUNTED:
            if hinted and _counts_up(timeline):
                yield axis
            elif place == 0 and timeline.in_order and (leads or _splits_years(timeline)):
                yield guess
        elif named or (column.grid.transposed and place == 0):
            may_be_data = not named or words.means(words.MAYBE_DATA, column.name)
            if timeline.keeps_direction() or not may_be_data:
                yield refine(axis, columns)
        else:
            finer = refine(guess, columns)
            if _is_even(timeline) or (len(finer.columns) > 1 and _is_even(finer.timeline)):
                yield finer


def _wanders(column: Column) -> bool:
    head = column.take(slice(200)).filled_down().numbers
    return bool(np.ptp(head) > 0) and not keeps_direction(np.diff(head), 0.6)


def _as_times(column: Column, *, is_first: bool, is_year: bool, counts: bool) -> Timeline | None:
    may_be_merged = is_year or column.grid.transposed or not column.name
    filled = column.filled_down() if may_be_merged else column
    if (absent := np.isnan(values := filled.numbers)).any():
        if is_year and absent.mean() < 0.5 and are_years(values[~absent]):
            read_dates(filled, None, Notes())  # Refuses, naming the cell that is no year.
        return None
    if is_year and are_whole(values, 0, 99) and (values[0] > 31 or "yy" in column.name.lower()):
        return from_months(full_years(values.astype(np.int64)) * 12, Frequency.ANNUAL, column)
    # Without a name, serial days count from 1940 on in the first column, and Unix times anywhere.
    named = is_year or words.means(words.DATE, column.name)
    timeline = numeric_timeline(filled, named=named or values.min() > (14_600 if is_first else 3e8))
    counts = counts or words.means(words.STEP, column.name) or column.role == "time"
    if timeline is None and counts and are_whole(values, 0, 1e12):
        return Timeline.counted(values, column)
    return timeline


def _splits_years(counted: Timeline) -> bool:
    """Whether counts are years with a fraction that grows evenly, but for rounding."""
    values = counted.source.numbers
    steps = np.diff(values)
    even = len(steps) > 8 and np.mean(abs(steps / np.median(steps) - 1) < 0.4) > 0.95
    return bool(even and are_years(np.floor(values)) and np.median(steps) < 0.1)


def _counts_up(timeline: Timeline) -> bool:
    """Whether a column named `time` or `t` is a clock: not a duration, nor a month of the year."""
    steps = np.diff(timeline.times)
    if (steps > 0).all() or (steps < 0).all():
        return True
    cyclic = words.fold(timeline.source.name) in ("day", "week", "month")
    even = len(np.unique(np.diff(np.unique(timeline.times)))) == 1
    return even and not cyclic and timeline.keeps_direction()


def _is_even(timeline: Timeline) -> bool:
    """Data can look like dates, but does not step through them one by one."""
    timeline = timeline.take(np.flatnonzero(timeline.frequencies == timeline.frequencies.min()))
    steps = timeline.distinct().steps()
    even = len(steps) >= 2 and len(odd_steps(steps)) <= 0.1 * len(steps)
    return even and timeline.keeps_direction()
