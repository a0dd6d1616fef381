"""Tables with a row for each year and a column for each month or quarter."""

import numpy as np

from unitroot.data.readers import words
from unitroot.data.readers.cells.grid import Column
from unitroot.data.readers.models import FileOptions
from unitroot.data.readers.notes import Notes, bad_option, quote, quote_some
from unitroot.data.readers.time.numeric import from_months
from unitroot.data.readers.time.parts import part_of_year, running_season
from unitroot.data.readers.time.timeline import MONTHS_IN, Frequency, Timeline

_MONTHS_IN_SHORT = ("i ii iii iv v vi vii viii ix x xi xii", " ".join(words.MONTH_INITIALS))


def unroll_calendar(
    timeline: Timeline | None, columns: list[Column], options: FileOptions, notes: Notes
) -> tuple[Timeline | None, list[Column]]:
    """The same table with one period a row; any other table is returned as it is."""
    annual = timeline is not None and (timeline.frequencies == Frequency.ANNUAL).all()
    months = None
    if annual and options.layout != "columns":
        months = _named_periods(columns, notes) or _unnamed_periods(columns, options, notes)
    if timeline is None or not months:
        if options.layout == "calendar":
            raise bad_option("layout", "a calendar needs a year and 4 or 12 values on each row.")
        return timeline, columns
    others = [column for column in columns if column not in months]
    if ignored := [column.title for column in others if column.holds_numbers]:
        notes.add(
            "columns_ignored",
            f"The months or quarters were joined into one series, without {quote_some(ignored)}. "
            "For a series from each column, set `layout=columns`.",
        )
    each_row = np.repeat(np.arange(len(timeline.times)), len(months))
    rows = np.stack([column.rows for column in months], axis=1).ravel()
    places = np.stack([column.columns for column in months], axis=1).ravel()
    counts = (timeline.elapsed("Y")[:, None] + 1970) * 12 + np.array(list(months.values())) - 1
    frequency = Frequency.MONTHLY if len(months) == 12 else Frequency.QUARTERLY
    labels = [column.take(each_row) for column in others if not column.holds_numbers]
    values = Column(timeline.source.grid, rows, places, "value")
    return from_months(counts.ravel(), frequency, timeline.source.take(each_row)), [*labels, values]


def _named_periods(columns: list[Column], notes: Notes) -> dict[Column, int] | None:
    """The columns of the finest frequency that fills a year, each with its first month."""

    def within_name(name: str) -> tuple[Frequency, int] | None:
        found = [words.MONTHS[word] for word in words.fold(name).split() if word in words.MONTHS]
        return (Frequency.MONTHLY, found[0]) if len(found) == 1 else None

    if any(column.name.lower() == "xii" for column in columns):
        return None  # I to IV are then months.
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
                return {column: month + 12 * (month < order[0]) for column, month in months.items()}
            return months
    return None


def _unnamed_periods(
    columns: list[Column], options: FileOptions, notes: Notes
) -> dict[Column, int] | None:
    numeric = [column for column in columns if column.holds_numbers]
    if options.layout == "calendar" and len(numeric) == 4:
        return dict(zip(numeric, range(1, 13, 3), strict=True))
    if not 12 <= len(numeric) <= 19:
        return None
    months = dict(zip(numeric, range(1, 13), strict=False))
    names = " ".join(words.fold(column.name).lstrip("0") for column in months)
    counted = " ".join(map(str, range(1, 13)))
    numbered = names == counted and not any(column.name.isdecimal() for column in numeric[12:])
    if options.layout == "calendar" or numbered or names in _MONTHS_IN_SHORT:
        return months
    unnamed = len(names.split()) < 6 and len(numeric) <= 13
    if _hold_months(list(months), unnamed=unnamed):
        reading = "the months of one series. If they are 12 series, set `layout=columns`"
    elif len(numeric) == 12 and not numeric[0].grid.transposed:
        reading, months = "12 series. If they are months, set `layout=calendar`", {}
    else:
        return None
    first = numeric[0].cite(0)
    notes.add("layout_assumed", f"The 12 values from {first} on were read as {reading}.")
    return months


def _hold_months(months: list[Column], *, unnamed: bool) -> bool:
    """Whether the columns rise and fall once as seasons do, or each row ends nearer to the start
    of the next than to its own. Without names it is enough that their levels are alike."""
    values = np.stack([column.numbers for column in months], axis=1)
    if len(values := values[~np.isnan(values).any(axis=1)]) < 5:
        return unnamed
    profile = values.mean(axis=0)
    values, turns = values - profile, abs(profile - np.roll(profile, 1))
    if unnamed and np.median(turns) <= 3 * np.median(values.std(axis=0)):
        return True
    if turns.sum() < 2.1 * np.ptp(profile) and turns.max() < 0.4 * np.ptp(profile) > values.std():
        return True
    onward = np.median(abs(values[:-1, -1] - values[1:, 0]))
    back = np.median(abs(values[:, -1] - values[:, 0]))
    across, down = (np.median(abs(np.diff(values, axis=axis))) for axis in (1, 0))
    return bool(onward < 0.75 * min(back, down) and across < 0.6 * down)
