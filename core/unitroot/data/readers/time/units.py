"""The units that divide a year, a month or a day, and the names of their parts."""

import re
from dataclasses import dataclass

import numpy as np

from unitroot.data.readers import words
from unitroot.data.readers.cells.arrays import Floats, Indices, Mask
from unitroot.data.readers.spellings import without_flag
from unitroot.data.readers.time.timeline import (
    DAY,
    HOUR,
    MINUTE,
    MONTHS_IN,
    SECOND,
    Frequency,
    Timeline,
    calendar_time,
    week_time,
)

_NUMBERED_PARTS = {
    Frequency.MONTHLY: r"(?:m|month|monat) ?(\d\d?)|(\d\d?) ?[月월]",
    Frequency.QUARTERLY: r"(?:q|t|k|qtr|quart|quarter|quartal) ?0?(\d)"
    r"|(\d)(?:st|nd|rd|th|er|e)? ?(?:q|qtr|quarter|quartal|trimestre|kwartaal)",
    Frequency.SEMIANNUAL: r"(?:h|s|half|semester) ?0?(\d)",
}


@dataclass(frozen=True)
class Unit:
    name: re.Pattern[str]
    lowest: int
    highest: int
    length: int = 0
    frequency: Frequency = Frequency.DATED
    slack: int = 1
    """How many steps may pass from one coarser period into the next, as over a holiday."""

    def after(self, coarse: Timeline, counts: Indices) -> Timeline:
        """The times that lie so many of this unit into each coarser period."""
        if self.frequency == Frequency.WEEKLY:
            times = week_time(coarse.elapsed("Y") + 1970, counts + 1)
        elif self.frequency in MONTHS_IN:
            months = counts * MONTHS_IN[self.frequency] + 1
            times = calendar_time(coarse.elapsed("Y") + 1970, months, 1)[0]
        else:
            times = coarse.times + counts * self.length
        return Timeline.of(times, self.frequency, coarse.source)

    def overflows(self, coarse: Timeline, finer: Timeline) -> Mask:
        """Where there is no such time, like 30 February or the 53rd week of most years."""
        if self is WEEKS:
            return np.array(week_time(coarse.elapsed("Y") + 1971, np.array(1)) <= finer.times)
        period = "M" if self is DAYS else "Y"
        return np.array((finer.elapsed(period) != coarse.elapsed(period)) & (self.length == DAY))


MONTHS = Unit(words.MONTH, 1, 12, frequency=Frequency.MONTHLY)
QUARTERS = Unit(words.QUARTER, 1, 4, frequency=Frequency.QUARTERLY)
WEEKS = Unit(words.WEEK, 1, 53, frequency=Frequency.WEEKLY, slack=2)
DAYS_OF_YEAR = Unit(words.DAY_OF_YEAR, 1, 366, DAY, slack=4)
DAYS = Unit(words.DAY, 1, 31, DAY, slack=2)
CLOCK = Unit(words.CLOCK, 0, 240_000, HOUR)
MINUTES = Unit(words.MINUTE, 0, 59, MINUTE)
SECONDS = Unit(words.SECOND, 0, 59, SECOND)


def whole_rows(rows: Floats) -> Floats:
    return np.asarray(rows[~np.isnan(rows).any(axis=1)])


def moves(rows: Floats) -> list[float]:
    """The usual change from a row's end to the next start and to its own, across, and down."""
    rows = rows - rows.mean(axis=0)
    changes = rows[:-1, -1] - rows[1:, 0], rows[:, -1] - rows[:, 0], np.diff(rows), np.diff(rows.T)
    return [float(np.median(abs(change))) for change in changes]


def runs_on(rows: Floats) -> bool:
    """Whether each row ends nearer to the start of the next than to its own, as one series does."""
    if len(rows := whole_rows(rows)) < 5 or rows.size < 60:
        return False
    onward, back, across, down = moves(rows)
    return onward < 0.75 * min(back, down) and across < 0.6 * down


def part_of_year(text: str) -> tuple[Frequency, int] | None:
    """The frequency and first month of a period such as March, Q2 or M07."""
    return _plain_part(words.fold(text)) or _plain_part(words.fold(without_flag(text)))


def _plain_part(folded: str) -> tuple[Frequency, int] | None:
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
    letters = words.fold(without_flag(text)).replace(" ", "")
    if letters[:3] in words.MONTHS and letters[3:] in words.MONTHS:
        start = words.MONTHS[letters[:3]] - 1
        length = (words.MONTHS[letters[3:]] - 1 - start) % 12 + 1
    else:
        start, length = (2 * words.MONTH_INITIALS).find(letters), len(letters)
    middle = (start + length // 2) % 12 + 1
    return (Frequency.MONTHLY, middle) if start >= 0 and length > 1 else None
