"""A column of written dates to a timeline."""

from collections import defaultdict

import numpy as np

from unitroot.data.readers import words
from unitroot.data.readers.cells.arrays import Indices, Mask, Whole, whole_numbers
from unitroot.data.readers.cells.grid import Column
from unitroot.data.readers.models import DateOrder
from unitroot.data.readers.notes import Notes, ambiguous, unreadable
from unitroot.data.readers.spellings import (
    CLOCK_ALONE,
    NINES,
    any_date_spelling,
    without_flag,
)
from unitroot.data.readers.time.timeline import (
    DAY,
    MINUTE,
    MONTHS_IN,
    SECOND,
    Frequency,
    Timeline,
    calendar_time,
    odd_steps,
    week_time,
)

_ABSENT = -1
_ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
Fields = defaultdict[str, Whole]


def read_dates(column: Column, order: DateOrder | None, notes: Notes) -> Timeline:
    fields = _fields(column, clock_only=False)
    _resolve_parts(fields)
    unordered = fields["first"] != _ABSENT
    orders: list[DateOrder] = [order or "dmy"]
    if unordered.any() and not order:
        orders += ["mdy", "ymd"] if (fields["year"][unordered] < 100).all() else ["mdy"]
    readings = {each: _timeline(column, fields, each) for each in orders}
    possible = {each: timeline for each, (timeline, exists) in readings.items() if exists.all()}
    if not possible:
        _, exists = max(readings.values(), key=lambda reading: int(reading[1].sum()))
        raise _not_a_date(column, int(exists.argmin()))
    if len(possible) == 1 or ((fields["mark"][unordered] == 1).all() and "dmy" in possible):
        return next(iter(possible.values()))
    return _choose_order(column, possible, notes)


def read_clock(column: Column) -> Indices | None:
    """Times of day in microseconds, if the column starts with one."""
    if not (spelling := CLOCK_ALONE.fullmatch(column[0].translate(NINES))):
        return None
    clock = _time_of_day(fields := _fields(column, clock_only=True))
    # 18.00.00 is a time, but 18.12.99 is a date.
    exists = max(fields["minute"].max(), fields["second"].max()) <= 60 and clock.max() <= DAY
    return clock if exists or ":" in spelling[0] else None


def _not_a_date(column: Column, position: int) -> ValueError:
    return unreadable(
        f"{column.cite(position)} is not a date like the others in its column. Correct it, set "
        "`date_order`, or take the rows in file order with `date_column=none`."
    )


def _fields(column: Column, *, clock_only: bool) -> Fields:
    fields: Fields = defaultdict(lambda: np.full(len(column), _ABSENT, np.int16))
    for shape, _, positions in column.by_shape():
        first, last = positions[[0, -1]]
        where = slice(first, last + 1) if last - first < len(positions) else positions
        if clock_only:
            spelling = CLOCK_ALONE.fullmatch(shape)
        else:
            spelling = any_date_spelling(shape) or any_date_spelling(without_flag(shape))
        if not spelling:
            raise _not_a_date(column, int(positions[0]))
        digits = (
            column.digits(positions, size) if (size := shape.count("9")) else np.empty(0, np.uint8)
        )
        for name, written in spelling.groupdict().items():
            if written and written[0] == "9":
                start = spelling.string.count("9", 0, spelling.start(name))
                number = whole_numbers(digits[:, start : start + len(written)])
                if name == "fraction":
                    fields.setdefault(name, np.zeros(len(column), np.int32))
                    number = number * 10 ** (6 - len(written))
                fields[name][where] = number
            elif written and name == "name":
                fields["month"][where] = words.MONTHS[words.fold(written)]
            elif written and name == "founding":
                fields["year"][where] = 1
            elif written and name == "era":
                fields[name][where] = words.ERAS[written]
            elif written and name == "roman":
                fields["quarter"][where] = words.ROMAN_QUARTERS.get(written.lower(), 0)
            elif written:  # Whether it is afternoon, east of Greenwich, or written with dots.
                fields[name][where] = written.lower() in ("pm", "+", ".")
    if "era" in fields:
        fields["year"] += np.maximum(fields["era"], 0)
    return fields


def _resolve_parts(fields: Fields) -> None:
    """The 4 of 1994:4 is a month or a quarter; the 95 of 1994-95 ends a fiscal year."""
    has_part = fields["part"] != _ABSENT
    parts, years = fields["part"][has_part], fields["year"][has_part]
    if (parts == (years + 1) % 100).all():
        return
    quarterly = parts.max() == 4 and len(np.unique(parts)) == 4 and len(np.unique(years)) > 1
    fields["quarter" if quarterly else "month"][has_part] = parts


def full_years(years: Whole) -> Whole:
    """Two-digit years, given the centuries that keep them closest together."""
    short = years < 100
    if not short.any():
        return years
    seen = np.unique(years[short])
    gaps = np.diff(seen, append=seen[0] + 100)
    last = seen[gaps.argmax()]
    last_year = last + (2000 if last < 50 else 1900)
    return np.where(short, last_year - (last - years) % 100, years)


def _time_of_day(fields: Fields) -> Indices:
    seconds = np.zeros(len(fields["year"]), np.int32)
    for name, unit in (("hour", 3600), ("minute", 60), ("second", 1)):
        if name in fields:
            seconds += np.maximum(fields[name], 0) * np.int32(unit)
    if "noon" in fields:
        afternoon, noon = fields["noon"], np.int32(12 * 3600)
        seconds = np.where(afternoon == _ABSENT, seconds, seconds % noon + afternoon * noon)
    clock = seconds * np.int64(SECOND)
    clock += fields.get("fraction", 0)
    return clock


def _timeline(column: Column, fields: Fields, order: DateOrder) -> tuple[Timeline, Mask]:
    year, month, day = fields["year"], fields["month"], fields["day"]
    unordered = fields["first"] != _ABSENT
    if unordered.any():
        written = dict(zip(order, (fields["first"], fields["middle"], year), strict=True))
        known = {"y": year, "m": month, "d": day}
        year, month, day = (np.where(unordered, written[each], known[each]) for each in "ymd")
    years = year if column.role == "time" else full_years(year)  # A stored year 1 is not 2001.
    frequencies = np.full(len(column), Frequency.MONTHLY, np.int8)
    frequencies[month == _ABSENT] = Frequency.ANNUAL
    frequencies[day != _ABSENT] = Frequency.DATED
    month = np.where(month == _ABSENT, 1, month)
    for name, frequency in (("quarter", Frequency.QUARTERLY), ("half", Frequency.SEMIANNUAL)):
        if name in fields:
            given = fields[name] != _ABSENT
            month[given] = (fields[name][given] - 1) * MONTHS_IN[frequency] + 1
            frequencies[given] = frequency
    times, exists = calendar_time(years, month, np.where(day == _ABSENT, 1, day))
    if "week" in fields:
        week = fields["week"]
        given = week != _ABSENT
        times[given] = week_time(years[given], week[given])
        frequencies[given] = Frequency.WEEKLY
        exists &= ~given | ((week >= 1) & (week <= 53) & (years < 9999))
    clock = _time_of_day(fields)
    offsets = None
    if "zone" in fields:
        minutes = np.maximum(fields["zone_hour"], 0) * 60 + np.maximum(fields["zone_minute"], 0)
        offsets = np.where(fields["zone"] == 1, MINUTE, -MINUTE) * minutes
    times += clock
    return Timeline(times, frequencies, column, offsets), exists & (clock <= DAY)


def _choose_order(column: Column, possible: dict[DateOrder, Timeline], notes: Notes) -> Timeline:
    odd = {each: len(odd_steps(times.distinct().steps())) for each, times in possible.items()}
    ranks = {each: np.argsort(times.instants, kind="stable") for each, times in possible.items()}
    best, *others = sorted(possible, key=odd.__getitem__)
    for other in others:
        differing = np.flatnonzero(possible[best].times != possible[other].times)
        # Year first fits nearly any two-digit date, so it is a rival only if it is as even.
        if not len(differing) or (other == "ymd" and odd[other] > odd[best]):
            continue
        example = column.cite(differing[0])
        if not np.array_equal(ranks[best], ranks[other]):
            raise ambiguous(
                f"{example} may be {_ORDER_NAMES[best]} or {_ORDER_NAMES[other]}, and the order of "
                f"the values depends on it. Set `date_order={best}` or `date_order={other}`."
            )
        notes.add(
            "date_order_assumed",
            f"Dates such as {example} were read {_ORDER_NAMES[best]}. The values come in the same "
            f"order either way; for {_ORDER_NAMES[other]}, set `date_order={other}`.",
        )
    return possible[best]
