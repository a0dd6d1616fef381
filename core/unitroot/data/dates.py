"""What the dates of a series say: whether they are in order and even, and their cycles."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from unitroot.data.readers.cells.grid import Lines
from unitroot.data.readers.notes import Notes
from unitroot.data.readers.parsed import Dates
from unitroot.data.readers.spellings import NINES, date_spelling
from unitroot.data.readers.time.dates import read_dates
from unitroot.data.readers.time.timeline import Frequency
from unitroot.data.slots import DAY, Slots, slots_of
from unitroot.kernels.compiler import Integers
from unitroot.models import Notice

_YEAR_IN_DAYS = 365.25
# Markets close for about 4% of weekdays, and never for more than a week or so at once.
_MOST_HOLIDAYS, _LONGEST_CLOSURE = 0.1, 8
# Until 52 weeks have slipped a whole week against the year, they describe it better than waves.
_WEEKS_THAT_STAY_ALIGNED = 6 * 52

_PLAIN_ISO = re.compile(r"\d{4}-\d\d(-\d\d([T ]\d\d:\d\d:\d\d)?)?")
_LONGEST_LABEL = 60

_DESCENDING = Notice(
    code="dates_descending",
    message="The dates run backwards, but the values are read oldest first. Reverse both.",
)


@dataclass(frozen=True)
class Calendar:
    notices: tuple[Notice, ...] = ()
    periods: tuple[float, ...] = ()
    """The observations in each of the calendar's cycles, shortest first."""
    moments: Any = field(default=None, compare=False)
    """The dates as datetime64 or plain numbers, if they are such and in order."""
    every: Any = field(default=None, compare=False)
    """Of an `unbroken` calendar: the moment of each slot."""

    @cached_property
    def slots(self) -> Slots | None:
        return None if self.moments is None else slots_of(self.moments)

    @cached_property
    def unbroken(self) -> "Calendar":
        """That of the dates with the skipped ones among them. Count the slots first."""
        if self.slots is None or not (self.notices or (self.slots.steps > 1).any()):
            return self
        every = self.slots.moments(np.arange(self.slots.steps.sum() + 1))
        return Calendar(
            () if self.slots.is_even else self.notices, _spacing(every).periods, None, every
        )


def spelled_moment(moment: Any) -> str | None:
    """A label for a date that the caller did not send; `None` if it has a time, whose zone is not
    known here."""
    if not isinstance(moment, np.datetime64):
        return f"{moment:.7g}" if moment % 1 else str(int(moment))
    day = moment.astype("datetime64[D]")
    return str(moment if moment.dtype == "datetime64[M]" else day) if day == moment else None


class _Spacing(NamedTuple):
    odd: Integers
    """The positions of the steps that are not the usual one."""
    periods: tuple[float, ...] = ()


def _spelled(labels: list[str]) -> Any:
    """Dates in any spelling that a file may have. Raises `ValueError` if they are none."""
    if _PLAIN_ISO.fullmatch(labels[0]) and max(map(len, labels)) == len(labels[0]):
        return np.array(labels, "datetime64[s]")
    if not date_spelling(labels[0].translate(NINES)):
        raise ValueError(labels[0])
    lines = Lines("\n".join(label.replace("\n", " ") for label in labels).encode(), 1, len(labels))
    grid = lines.grid(([shape] for shape in lines.shapes), "")
    timeline = read_dates(grid.column(0, np.arange(len(labels))), None, Notes())
    # Days are counted on the local clock, and hours without its jumps.
    times = timeline.instants if (timeline.times % DAY).any() else timeline.times
    return times.astype("datetime64[us]")


def _numbered(numbers: Any) -> Any:
    """Plain numbers, unless they spell dates as 199001, 1990.01 or 19900131 do."""
    scale = 100 if numbers[0] < 10**4 else 1
    digits = np.rint(numbers * scale)
    if not (digits.min() >= 10**5 and np.abs(numbers * scale - digits).max() < 1e-6):
        return numbers
    months, days = np.divmod(digits, 100) if digits[0] >= 10**7 else (digits, np.ones(1))
    years, months = np.divmod(months, 100)
    for part, most in ((years, 2999), (months, 12), (days, 31)):
        if part.min() < 1 or part.max() > most:
            return numbers
    firsts = (12 * (years - 1970) + months - 1).astype(np.int64).astype("datetime64[M]")
    return firsts.astype("datetime64[D]") + (days - 1).astype(np.int64)


def moments_of(dates: Any) -> Any:
    """An array of datetime64 or of plain numbers, or `None` if the labels are neither."""
    if isinstance(dates, Dates) and dates.frequency == Frequency.DATED:
        return dates.times.view("datetime64[us]")
    if hasattr(dates, "to_timestamp") and hasattr(dates, "freqstr"):
        dates = dates.to_timestamp()
    if getattr(dates, "tz", None) is not None:
        dates = dates.tz_localize(None) if dates.is_normalized else dates.tz_convert(None)
    kind = getattr(getattr(dates, "dtype", None), "kind", "O")
    if kind == "M" or isinstance(next(iter(dates)), np.datetime64):
        return np.asarray(dates)
    with suppress(ValueError, TypeError, OverflowError):
        numbers = np.asarray(dates, float)
        return _numbered(numbers) if numbers.ndim == 1 and np.isfinite(numbers).all() else None
    with suppress(ValueError, OverflowError):
        return _spelled([str(label).strip()[:_LONGEST_LABEL] for label in dates])
    return None


def _usual_step(steps: Integers) -> int:
    if (steps == steps[0]).all():
        return int(steps[0])
    sizes, counts = np.unique(steps, return_counts=True)
    return int(sizes[counts.argmax()])


def _counted(numbers: Any) -> _Spacing:
    """Years with decimals, or any other count."""
    steps = np.diff(numbers)
    usual = np.median(steps)
    # Decimal years are rounded, and months differ in length.
    odd = np.flatnonzero(np.abs(steps - usual) > 0.3 * usual)
    per_year = round(len(steps) / (numbers[-1] - numbers[0]))
    is_yearly = numbers[0] >= 1000 and numbers[-1] < 3000 and per_year in (2, 4, 12)
    return _Spacing(odd, (per_year,) if is_yearly else ())


def _by_days(days: Any) -> _Spacing:
    steps = np.diff(days).astype(np.int64)
    usual = _usual_step(steps)
    if usual >= 28 and (steps != usual).any():
        steps = np.diff(days.astype("datetime64[M]")).astype(np.int64)
        usual = max(_usual_step(steps), 1)
        per_year = (12 // usual,) if usual in (1, 2, 3, 4, 6) else ()
        return _Spacing(np.flatnonzero(steps != usual), per_year)
    if usual == 7:
        weeks = 52 if len(days) <= _WEEKS_THAT_STAY_ALIGNED else round(_YEAR_IN_DAYS / 7, 2)
        # A holiday moves a weekly close by a day or two.
        return _Spacing(np.flatnonzero(np.abs(steps - 7) > 3), (weeks,))
    if usual == 1 and (steps > 1).any():
        weekdays = days.astype(np.int64) % 7
        open_days = np.bincount(weekdays, minlength=7) > 0
        if open_days.sum() < 7:
            week = np.roll(open_days, 3)  # Day 0 was a Thursday.
            steps = np.busday_count(days[:-1], days[1:], weekmask=week.tolist())
            holidays = np.mean(steps > 1) <= max(_MOST_HOLIDAYS, 2 / len(steps))
            odd = np.flatnonzero(steps > (_LONGEST_CLOSURE if holidays else 1))
            span = (days[-1] - days[0]).astype(np.int64)
            return _Spacing(odd, (int(week.sum()), round(_YEAR_IN_DAYS * len(steps) / span, 2)))
    return _Spacing(np.flatnonzero(steps != usual), (7, _YEAR_IN_DAYS) if usual == 1 else ())


def _by_the_clock(times: Integers) -> _Spacing:
    steps = np.diff(times)
    usual = _usual_step(steps)
    odd = np.flatnonzero(np.abs(steps - usual) > usual // 100)
    openings, overnight = times[odd + 1] % DAY, times[odd + 1] // DAY > times[odd] // DAY
    if len(odd) >= 2 and overnight.all() and len(np.unique(openings)) <= 1 + len(odd) // 10:
        # Closed at night or at the weekend.
        return _Spacing(odd[:0], (_usual_step(np.diff(odd)),))
    per_day = DAY // usual
    cycles = (per_day, 7 * per_day, _YEAR_IN_DAYS * per_day)
    return _Spacing(odd, cycles if DAY % usual == 0 else ())


def _spacing(moments: Any) -> _Spacing:
    if moments.dtype.kind != "M":
        return _counted(moments)
    days = moments.astype("datetime64[D]")
    if (days[1:] > days[:-1]).all():
        return _by_days(days)
    times = moments.astype("datetime64[us]").astype(np.int64)
    return _by_the_clock(times) if (times[1:] > times[:-1]).all() else _Spacing(times[:0])


def _disorder(moments: Any, dates: Sequence[object]) -> list[Notice]:
    notices = []
    earlier, same = moments[1:] < moments[:-1], np.sort(moments)
    if earlier.any() and not (moments[1:] > moments[:-1]).any():
        notices.append(_DESCENDING)
    elif earlier.any():
        position = int(earlier.argmax()) + 1
        message = (
            f"The dates are out of order, first at position {position} "
            f"({str(dates[position])[:40]}), but the values are read as they come. Sort them "
            "oldest first."
        )
        notices.append(Notice(code="dates_out_of_order", message=message))
    if len(repeats := np.flatnonzero(same[1:] == same[:-1])):
        example = dates[int((moments == same[repeats[0]]).argmax())]
        message = (
            f"{len(repeats):,} of the dates repeat an earlier one, such as {str(example)[:40]}, "
            "and all their values were kept. Keep one value for each date, or send each series "
            "on its own."
        )
        notices.append(Notice(code="duplicate_dates", message=message))
    return notices


class SharedDates(Sequence[object]):
    """The dates of many series, whose calendar is read only once."""

    def __init__(self, dates: Sequence[object]) -> None:
        self._dates = dates

    def __len__(self) -> int:
        return len(self._dates)

    def __getitem__(self, position: Any) -> Any:
        return self._dates[position]

    @cached_property
    def calendar(self) -> Calendar:
        return read_calendar(self._dates)


def read_calendar(dates: Sequence[object]) -> Calendar:
    """Labels that are not dates or numbers say nothing."""
    if isinstance(dates, SharedDates):
        return dates.calendar
    moments = moments_of(dates) if len(dates) > 2 else None
    if moments is None or not np.isfinite(moments).all():
        return Calendar()
    if not (moments[1:] > moments[:-1]).all():
        return Calendar(tuple(_disorder(moments, dates)))
    odd, periods = _spacing(moments)
    if not len(odd):
        return Calendar((), periods, moments)
    first = int(odd[0])
    message = (
        f"The dates are unevenly spaced at {len(odd):,} of {len(dates) - 1:,} steps, first from "
        f"{str(dates[first])[:40]} to {str(dates[first + 1])[:40]}. Tests treat every step as "
        "equal. If dates are absent, set `missing` to `fill`, or to `zero`."
    )
    # A few holes shift the seasons a little; many leave no cycle to speak of.
    kept = periods if len(odd) <= len(dates) // 20 else ()
    return Calendar((Notice(code="uneven_dates", message=message),), kept, moments)
