"""Putting the series of a group on one time axis."""

from collections import Counter
from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from unitroot.data.arrays import as_floats
from unitroot.data.members import Member, in_words, named, quoted
from unitroot.data.series import checked_calendar
from unitroot.errors import ErrorCode, UnitRootError
from unitroot.kernels.compiler import Floats, Integers
from unitroot.models import Notice


class Column(NamedTuple):
    """One member's numbers, with NaN where they are missing."""

    place: int
    """Its position in the group."""
    member: Member
    values: Floats
    times: Integers | None = None
    """A code for each value's date, which all members share. `None` if their positions match."""

    @property
    def name(self) -> str:
        return quoted(self.member.id)

    def where(self, position: int) -> str:
        dates = self.member.dates
        date = "" if dates is None else f" ({str(dates[position])[:40]})"
        return f"position {position}{date}, counting from 0"

    def refusal(self, code: ErrorCode, detail: str, *field: str | int) -> UnitRootError:
        return UnitRootError(code, detail, ("series", self.place, *field))


def read_columns(members: Sequence[Member], notices: list[Notice]) -> tuple[list[Column], bool]:
    """The members as numbers, and whether no value is missing."""
    columns, complete = list[Column](), True
    read: Sequence[object] = ()
    found: Sequence[Notice] = ()
    flawed: dict[str, tuple[Notice, list[str]]] = {}
    for place, member in enumerate(members):
        try:
            values, is_whole = as_floats(member.values, ("values",))
            if (dates := member.dates) is not None:
                # Series that share their dates need them read only once.
                if len(dates) != len(values) or not _are_alike(dates, read):
                    read, found = dates, checked_calendar(dates, len(values)).notices
                for notice in found:
                    flawed.setdefault(notice.code, (notice, []))[1].append(member.id)
        except UnitRootError as error:
            detail = f"Series {quoted(member.id)}: {error.detail}"
            raise UnitRootError(error.code, detail, ("series", place, *error.field)) from None
        columns.append(Column(place, member, values))
        complete &= is_whole
    for notice, ids in flawed.values():
        others = f" The same kind of flaw is in the dates of {named(ids[1:])}." if ids[1:] else ""
        message = f"Series {quoted(ids[0])}: {notice.message}{others}"
        notices.append(Notice(code=notice.code, message=message))
    return _timed(columns), complete


def _are_alike(dates: Sequence[object], others: Sequence[object]) -> bool:
    if dates is others or len(dates) != len(others):
        return dates is others
    if hasattr(dates, "equals") and type(dates) is type(others):  # Two pandas indexes.
        return bool(dates.equals(others))
    return list(dates) == list(others)


def _timed(columns: list[Column]) -> list[Column]:
    dated = [column.member.dates for column in columns if column.member.dates is not None]
    # Without a difference in dates, a position means the same in every series.
    if not dated:
        return columns
    is_one_axis = all(_are_alike(dates, dated[0]) for dates in dated)
    if is_one_axis and all(len(column.values) == len(dated[0]) for column in columns):
        return columns
    if undated := [column for column in columns if column.member.dates is None]:
        raise undated[0].refusal(
            "invalid_request",
            f"There are no `dates` for {named(column.member.id for column in undated)}, so the "
            "series cannot be aligned. Give dates for all of them, or for none.",
            "dates",
        )
    codes: dict[object, int] = {}
    return [
        column._replace(times=_times(column, dates, codes))
        for column, dates in zip(columns, dated, strict=True)
    ]


def _times(column: Column, dates: Sequence[object], codes: dict[object, int]) -> Integers:
    times = [codes.setdefault(date, len(codes)) for date in dates]
    if len(set(times)) < len(times):
        ((repeated, _),) = Counter(dates).most_common(1)
        raise column.refusal(
            "invalid_request",
            f"Series {column.name} has the date {quoted(repeated)} more than once, so it cannot "
            "be aligned with the others. Send one value for each date.",
            "dates",
        )
    return np.array(times, np.int64)


def _unequal_lengths(columns: list[Column]) -> UnitRootError:
    ((usual, _),) = Counter(len(column.values) for column in columns).most_common(1)
    odd = [column for column in columns if len(column.values) != usual]
    model = next(column for column in columns if len(column.values) == usual)
    lengths = in_words(f"{column.name} has {len(column.values):,}" for column in odd)
    return odd[0].refusal(
        "invalid_request",
        f"Series without dates must be equally long, but {model.name} has {usual:,} values "
        f"while {lengths}. Cut them to the same stretch, or give `dates` to align them by.",
        "values",
    )


def _shared_positions(columns: list[Column], times: list[Integers]) -> list[Integers]:
    """Where each column has the dates that all have."""
    shared = times[0]
    for column, own in zip(columns, times, strict=True):
        shared = shared[np.isin(shared, own)]
        if not len(shared):
            spans = in_words(_span(one) for one in (columns[0], column)[: 1 + bool(column.place)])
            raise column.refusal(
                "invalid_request",
                f"Series {column.name} has none of the dates that those before it share: {spans}. "
                "Send series that overlap, with their dates spelled alike.",
                "dates",
            )
    positions = [np.flatnonzero(np.isin(own, shared)) for own in times]
    for column, own, kept in zip(columns, times, positions, strict=True):
        if not np.array_equal(own[kept], shared):
            raise column.refusal(
                "invalid_request",
                f"Series {columns[0].name} and {column.name} have their dates in different "
                "orders. Send every series oldest first.",
                "dates",
            )
    return positions


def _span(column: Column) -> str:
    dates = column.member.dates
    if dates is None or not len(dates):
        return f"{column.name} is empty"
    return f"{column.name} runs from {quoted(dates[0])} to {quoted(dates[-1])}"


def _losses(columns: list[Column], positions: list[Integers]) -> Notice:
    count, dates = len(positions[0]), columns[0].member.dates
    assert dates is not None
    first, last = (quoted(dates[int(positions[0][end])]) for end in (0, -1))
    lost = in_words(
        f"{len(column.values) - count:,} of {column.name}"
        for column in columns
        if len(column.values) > count
    )
    message = (
        f"The series were aligned on the {count:,} dates that all of them have, from {first} to "
        f"{last}. Values left out: {lost}."
    )
    if inside := max(int(kept[-1] - kept[0]) + 1 - count for kept in positions):
        message += (
            f" Up to {inside:,} of one series lay between those dates, and the test treats the "
            "values on either side as neighbours."
        )
    return Notice(code="series_aligned", message=message)


def _present(
    columns: list[Column], positions: list[Integers], missing: str, notices: list[Notice]
) -> Integers:
    """Which of these positions have a value in every column."""
    absent = np.isnan([c.values[kept] for c, kept in zip(columns, positions, strict=True)])
    kept = np.flatnonzero(~absent.any(axis=0))
    if not len(kept):
        return kept
    first, last = int(kept[0]), int(kept[-1])
    gappy = np.flatnonzero(absent[:, first:last].any(axis=1))
    names, count = named(columns[index].member.id for index in gappy), last + 1 - first - len(kept)
    if count and missing == "trim":
        column, index = columns[gappy[0]], first + absent[gappy[0], first:last].argmax()
        position = int(positions[gappy[0]][index])
        raise column.refusal(
            "missing_values",
            f"Values are missing inside {names}; in {column.name}, first at "
            f"{column.where(position)}. Fill them in, or set `missing` to `drop` to close "
            "the gaps.",
            "values",
            position,
        )
    if (after := absent.shape[1] - 1 - last) or first:
        short = absent[:, :first].any(axis=1) | absent[:, last + 1 :].any(axis=1)
        message = (
            f"Values are missing at the ends of "
            f"{named(columns[index].member.id for index in np.flatnonzero(short))}, so every "
            f"series was trimmed: {first} at the start and {after} at the end."
        )
        notices.append(Notice(code="missing_trimmed", message=message))
    if count:
        message = (
            f"Values are missing inside {names}, so {count:,} observations were dropped from every "
            "series. The test treats the values on either side as neighbours, which matters if "
            "gaps are many or long."
        )
        notices.append(Notice(code="missing_dropped", message=message))
    return kept


def common_positions(
    columns: list[Column], complete: bool, missing: str, notices: list[Notice]
) -> list[Integers]:
    """Where each column has its values for the dates at which all have one."""
    if times := [column.times for column in columns if column.times is not None]:
        positions = _shared_positions(columns, times)
        if any(len(own) > len(positions[0]) for own in times):
            notices.append(_losses(columns, positions))
    else:
        if len({len(column.values) for column in columns}) > 1:
            raise _unequal_lengths(columns)
        positions = [np.arange(len(columns[0].values))] * len(columns)
    if complete:
        return positions
    present = _present(columns, positions, missing, notices)
    return [kept[present] for kept in positions]


def own_positions(columns: list[Column], missing: str, notices: list[Notice]) -> list[Integers]:
    """Where each column has its values, whatever the others have."""
    positions = [_present([c], [np.arange(len(c.values))], missing, []) for c in columns]
    trimmed, closed = [], []
    for column, kept in zip(columns, positions, strict=True):
        span = int(kept[-1] - kept[0]) + 1 if len(kept) else 0
        trimmed += [column.member.id] * (span < len(column.values))
        closed += [column.member.id] * (len(kept) < span)
    if trimmed:
        message = f"Missing values were trimmed from the ends of {named(trimmed)}."
        notices.append(Notice(code="missing_trimmed", message=message))
    if closed:
        message = (
            f"Gaps were closed in {named(closed)}. The test treats the values on either side as "
            "neighbours, which matters if gaps are many or long."
        )
        notices.append(Notice(code="missing_dropped", message=message))
    return positions


def overlaps(columns: list[Column], positions: list[Integers]) -> list[Integers]:
    """For each column, which of its `positions` fall on dates that all have, in one order.

    Columns without dates are taken to end together.
    """
    times = [
        kept - len(column.values) if column.times is None else column.times[kept]
        for column, kept in zip(columns, positions, strict=True)
    ]
    shared = reduce(lambda so_far, own: so_far[np.isin(so_far, own)], times)
    orders = [own.argsort() for own in times]
    return [o[own.searchsorted(shared, sorter=o)] for own, o in zip(times, orders, strict=True)]
