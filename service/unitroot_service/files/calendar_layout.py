"""Tables with a row for each year and a column for each month or quarter."""

import numpy as np

from unitroot_service.files.axis import holds_numbers
from unitroot_service.files.grid import Column
from unitroot_service.files.models import FileOptions
from unitroot_service.files.notes import Notes, ambiguous, bad_option, quote_some
from unitroot_service.files.numeric_dates import part_of_year
from unitroot_service.files.timeline import MONTHS_IN, Frequency, Timeline, calendar_time


def unroll_calendar(
    timeline: Timeline | None, columns: list[Column], options: FileOptions, notes: Notes
) -> tuple[Timeline | None, list[Column]]:
    """The same table with one period a row; any other table is returned as it is."""
    annual = timeline is not None and (timeline.frequencies == Frequency.ANNUAL).all()
    found = _period_columns(columns, options) if annual and options.layout != "columns" else None
    if timeline is None or found is None:
        if options.layout == "calendar":
            raise bad_option("layout", "a calendar needs a year and 4 or 12 values on each row.")
        return timeline, columns
    frequency, months = found
    others = [column for column in columns if column not in months]
    if ignored := [column.title for column in others if holds_numbers(column)]:
        notes.add(
            "columns_ignored",
            f"The months or quarters were joined into one series, without {quote_some(ignored)}. "
            "For a series from each column, set `layout=columns`.",
        )
    periods = list(months)
    each_row = np.repeat(np.arange(len(timeline.times)), len(periods))
    values = Column(
        periods[0].grid,
        np.stack([column.rows for column in periods], axis=1).ravel(),
        np.stack([column.columns for column in periods], axis=1).ravel(),
        "value",
    )
    years = timeline.years()
    month = np.tile(list(months.values()), len(years))
    times, _ = calendar_time(years[each_row], month, np.ones_like(month))
    labels = [column.take(each_row) for column in others if not holds_numbers(column)]
    return Timeline.of(times, frequency, timeline.source.take(each_row)), [*labels, values]


def _period_columns(
    columns: list[Column], options: FileOptions
) -> tuple[Frequency, dict[Column, int]] | None:
    """The columns of the finest frequency that fills a year, each with its first month."""
    parts = {column: part for column in columns if (part := part_of_year(column.name))}
    for frequency in (Frequency.MONTHLY, Frequency.QUARTERLY):
        months = {column: month for column, (each, month) in parts.items() if each == frequency}
        if len(months) == len(set(months.values())) == 12 // MONTHS_IN[frequency]:
            return frequency, months
    numeric = [column for column in columns if holds_numbers(column)]
    if len(numeric) not in (4, 12):
        return None
    names = [column.name.lstrip("0") for column in numeric]
    if options.layout == "calendar" or names == [str(month) for month in range(1, 13)]:
        frequency = Frequency.MONTHLY if len(numeric) == 12 else Frequency.QUARTERLY
        return frequency, dict(zip(numeric, range(1, 13, MONTHS_IN[frequency]), strict=True))
    if len(numeric) == 12 and not any(names):
        raise ambiguous(
            f"Each year has 12 unnamed values, from {numeric[0].cite(0)} on. Set "
            "`layout=calendar` if they are its months, or `layout=columns` if they are 12 series."
        )
    return None
