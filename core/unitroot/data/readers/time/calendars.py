"""Tables with a row for each year, month or day, and a column for each of its parts."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from unitroot.data.readers import words
from unitroot.data.readers.cells.arrays import Floats
from unitroot.data.readers.cells.grid import Column
from unitroot.data.readers.models import FileOptions
from unitroot.data.readers.notes import Notes, bad_option, quote, quote_some
from unitroot.data.readers.time import units
from unitroot.data.readers.time.numeric import are_whole
from unitroot.data.readers.time.timeline import DAY, MONTHS_IN, Frequency, Timeline
from unitroot.data.readers.time.units import Unit, part_of_year, running_season

Parts = tuple[Unit, dict[Column, int]]
"""A unit, and how many of it each column lies into its row's period."""

_ROMAN_MONTHS = "i ii iii iv v vi vii viii ix x xi xii"
_OF_A_YEAR = {4: units.QUARTERS, 12: units.MONTHS, 52: units.WEEKS, 53: units.WEEKS}
_OF_A_YEAR |= {365: units.DAYS_OF_YEAR, 366: units.DAYS_OF_YEAR}
_OF_A_DAY = {size: replace(units.CLOCK, length=DAY // size) for size in (24, 48, 96)}
# Totals and the like may follow the parts.
_SUMMARIES = {12: 7, 24: 1, 31: 3}
# A wet season varies this many times more than a dry one, at most.
_MOST_SEASONAL_SPREAD = 8


def unroll_calendar(
    timeline: Timeline | None, columns: list[Column], options: FileOptions, notes: Notes
) -> tuple[Timeline | None, list[Column]]:
    """The same table with one period a row; any other table is returned as it is."""
    found, days = None, None
    numeric = [column for column in columns if column.holds_numbers]
    if timeline and len(columns) >= 4 and options.layout != "columns":
        if (timeline.frequencies == Frequency.ANNUAL).all():
            found = _named_parts(columns, notes)
            if len(numeric) == 13 and timeline.repeats() and _counts_days(numeric[0]):
                days = numeric.pop(0)
                found = found or (units.MONTHS, dict(zip(numeric, range(12), strict=True)))
        # A station's number or the like may come before the time.
        after = [each for each in numeric if each.columns[0] > timeline.source.columns[0]]
        # A format that declares its frequency leaves nothing to guess.
        if not found and (timeline.source.role != "time" or options.layout == "calendar"):
            found = _counted_parts(timeline, after or numeric, options, notes)
    if timeline is None or not found:
        if options.layout == "calendar":
            raise bad_option(
                "layout",
                "a calendar's rows need a year and its quarters, months, weeks or days, a month "
                "and 31 days, or a day and 24, 48 or 96 values.",
            )
        return timeline, columns
    unit, parts = found
    if ignored := [column.title for column in numeric if column not in parts]:
        notes.add(
            "columns_ignored",
            f"The parts of each period were joined into one series, without {quote_some(ignored)}. "
            "For a series from each column, set `layout=columns`.",
        )
    each_row, each_part = np.divmod(np.arange(len(timeline.times) * len(parts)), len(parts))
    coarse = timeline.take(each_row)
    finer = unit.after(coarse, np.array(list(parts.values()))[each_part])
    kept = np.flatnonzero(~unit.overflows(coarse, finer))
    if days and unit is units.MONTHS:
        coarse, finer = finer, units.DAYS.after(finer, days.numbers[each_row].astype(np.int64) - 1)
        kept = np.flatnonzero(~units.DAYS.overflows(coarse, finer))
        kept = kept[np.argsort(finer.times[kept], kind="stable")]
    places = np.array([column.columns[0] for column in parts])[each_part]
    values = Column(coarse.source.grid, columns[0].rows[each_row], places, "value")
    labels = (each for each in columns if not (each in parts or each.holds_numbers))
    return finer.take(kept), [*(each.take(each_row[kept]) for each in labels), values.take(kept)]


def _counts_days(column: Column) -> bool:
    return are_whole(column.numbers, 1, 31) and column.distinct == 31


def _named_parts(columns: list[Column], notes: Notes) -> Parts | None:
    """The columns that are named for the finest periods that fill a year."""

    def within_name(name: str) -> tuple[Frequency, int] | None:
        found = [words.MONTHS[word] for word in words.fold(name).split() if word in words.MONTHS]
        return (Frequency.MONTHLY, found[0]) if len(found) == 1 else None

    if any(column.name.lower() == "xii" for column in columns):
        return None  # I to IV are then months.
    named: list[str] = []
    for read in (part_of_year, running_season, within_name):
        parts = {column: part for column in columns if (part := read(column.name))}
        for frequency in (Frequency.MONTHLY, Frequency.QUARTERLY):
            months = {column: month for column, (each, month) in parts.items() if each == frequency}
            order = list(months.values())
            fills = len(order) == len(set(order)) == 12 // MONTHS_IN[frequency]
            if not (fills or order == [1, 4, 7, 10]):
                continue
            if order[0] > 1 and (np.diff(order) % 12 == MONTHS_IN[frequency]).all():
                notes.add(
                    "layout_assumed",
                    f"Each row was read as running from {quote(next(iter(months)).name)} of its "
                    "year into the next. For a series a column, set `layout=columns`.",
                )
                months = {each: month + 12 * (month < order[0]) for each, month in months.items()}
            counts = {each: (month - 1) * len(order) // 12 for each, month in months.items()}
            return _OF_A_YEAR[len(order)], counts
        named = named or [each.name for each in parts if parts[each][0] == Frequency.MONTHLY]
    if 4 < len(named) < 12:
        notes.add(
            "layout_assumed",
            f"The months {quote_some(named)} do not fill a year, so each is a series. For one "
            "series, add the others as empty columns.",
        )
    return None


def _divisions(timeline: Timeline) -> dict[int, Unit]:
    """The unit that each number of columns would stand for."""
    if (timeline.frequencies == Frequency.ANNUAL).all():
        return _OF_A_YEAR
    if timeline.frequencies.max() > Frequency.MONTHLY or (timeline.times % DAY).any():
        return {}
    is_monthly = (timeline.elapsed("M").view("M8[M]") == timeline.times.view("M8[us]")).all()
    if is_monthly:
        return {31: units.DAYS}
    return _OF_A_DAY if (abs(np.diff(timeline.times)) == DAY).any() else {}


def _numbered(columns: list[Column]) -> tuple[str, list[Column]]:
    """The columns whose names count, as D1 to D31 or 0:00 to 23:30 do, and what they share."""
    stems = {each: re.sub(r"\d+", "", each.name) for each in columns if re.search(r"\d", each.name)}
    for stem, _ in Counter(stems.values()).most_common(1):
        run = [column for column in stems if stems[column] == stem]
        counts = [int(re.findall(r"\d+", column.name)[0]) for column in run]
        if stem.startswith(":") and len({column.name for column in run}) == len(run):
            return "hour", run if counts[:-1] == sorted(counts[:-1]) else []
        if counts[0] <= 3 and set(np.diff(counts)) == {1}:
            return words.fold(stem), run
    return "", []


def _counted_parts(
    timeline: Timeline, numeric: list[Column], options: FileOptions, notes: Notes
) -> Parts | None:
    """As many columns as a row's period has parts, if their names or their values agree."""
    divisions, (stem, run) = _divisions(timeline), _numbered(numeric)
    if not (counted := len(run) in divisions):
        if len(numeric) == 5 and part_of_year(numeric[4].name) == (Frequency.ANNUAL, 1):
            numeric = numeric[:4]  # Before the year's total.
        sizes = (size for size in divisions if 0 <= len(numeric) - size <= _SUMMARIES.get(size, 0))
        if not (run := numeric[: next(sizes, 0)]):
            return None
    size, names = len(run), " ".join(words.fold(column.name) for column in run)
    parts = (unit := divisions[size]), {column: count for count, column in enumerate(run)}
    by_name = words.means(unit.name, stem) or (stem, size) in {("h", 24), ("w", 52), ("w", 53)}
    by_name = counted and (by_name or (size == 12 and names.lstrip("0").startswith("1 ")))
    initials = "".join(column.name[:1] for column in run).lower()
    by_name = by_name or names == _ROMAN_MONTHS or initials == words.MONTH_INITIALS
    if options.layout == "calendar" or (by_name and unit is not units.DAYS):
        return parts
    values = np.stack([column.numbers for column in run], axis=1)
    runs_on = units.runs_on(values)
    unnamed = len(names.split()) < size / 2 and len(numeric) <= size + 1
    if unit is units.DAYS:
        # The days that a month lacks are empty, or hold one code.
        lacking = (unit.after(timeline, np.array(day)) for day in range(size))
        spare = values[np.stack([unit.overflows(timeline, each) for each in lacking], axis=1)]
        are_parts = len(np.unique(spare[~np.isnan(spare)])) <= 1 and (counted or len(spare) > 2)
        doubtful = by_name
    elif unit is units.QUARTERS:
        seasons = all(words.mentions(words.SEASON, column.name) for column in run)
        doubtful = runs_on or unnamed or seasons or (counted and not stem) or _move_alike(values)
        are_parts = (counted or unnamed) and runs_on
    else:
        are_parts = runs_on or _fit_a_cycle(values, unnamed=unnamed, numbered=counted)
        doubtful = counted or (size == 12 and len(numeric) <= 13)
    start = f"The {size} values from {run[0].cite(0)} on were read as"
    if are_parts:
        reading = f"one series, row after row. If they are {size} series, set `layout=columns`"
        notes.add("layout_assumed", f"{start} {reading}.")
    elif doubtful and not run[0].grid.transposed:
        reading = f"{size} series. If they divide their row's period, set `layout=calendar`"
        notes.add("layout_assumed", f"{start} {reading}.")
    return parts if are_parts else None


def _move_alike(values: Floats) -> bool:
    """Whether the columns could be one quantity in each season, whatever their language."""
    if len(values := units.whole_rows(values)) < 5:
        return False
    changes = abs(np.diff(values, axis=0)).mean(axis=0)
    return bool(changes.max() < _MOST_SEASONAL_SPREAD * changes.min())


def _fit_a_cycle(values: Floats, *, unnamed: bool, numbered: bool) -> bool:
    """Whether the columns rise and fall once as seasons do. For twelve without names it is enough
    that their levels are alike, and for numbered ones that no column or row keeps to itself."""
    are_twelve = values.shape[1] == 12
    if len(values := units.whole_rows(values)) < 5 or not (are_twelve or unnamed or numbered):
        return are_twelve and unnamed
    profile = values.mean(axis=0)
    turns, swing = abs(profile - np.roll(profile, 1)), np.ptp(profile)
    if turns.sum() < 2.1 * swing and turns.max() < 0.4 * swing > (values - profile).std():
        return True
    onward, _, across, down = units.moves(values)
    is_noise = numbered and down > 0.8 * across and onward < 2 * across
    alike = np.median(turns) <= 3 * np.median(values.std(axis=0))
    return bool(are_twelve and alike and (unnamed or is_noise))
