"""The dates of formats that give only a first date and a frequency."""

import numpy as np

from unitroot.data.readers.notes import unreadable

_LAST_YEAR = 9999


def periods(year: int, part: int, per_year: int, count: int) -> list[str]:
    """Years, halves, quarters or months, from the given part of a year on. Parts count from 1."""
    if not 1 <= part <= per_year:
        raise unreadable(f"The file starts in period {part} of a year that has {per_year}.")
    first = year * per_year + part - 1
    _check_year((first + count - 1) // per_year)
    # A bare year would be a number, and only perhaps a date.
    form = {1: "Y{0:04}", 2: "{0:04}H{1}", 4: "{0:04}Q{1}", 12: "{0:04}-{1:02}"}[per_year]
    return [form.format(n // per_year, n % per_year + 1) for n in range(first, first + count)]


def moments(start: np.datetime64, seconds_apart: int, count: int) -> list[str]:
    times = start.astype("M8[s]") + (np.arange(count) * seconds_apart).astype("m8[s]")
    _check_year(int(times.max(initial=start).astype("M8[Y]").astype(int)) + 1970)
    return list(np.datetime_as_string(times).tolist())


def working_days(start: np.datetime64, per_week: int, count: int) -> list[str]:
    """A week of five, six or seven days starts on Monday."""
    week = [day < per_week for day in range(7)]
    days = np.busday_offset(start, np.arange(count), roll="forward", weekmask=week)
    return list(np.datetime_as_string(days).tolist())


def _check_year(year: int) -> None:
    if year > _LAST_YEAR:
        raise unreadable(f"The file's dates run past the year {_LAST_YEAR}. Check its frequency.")
