"""Putting the series of a group on one time axis."""

from collections import Counter
from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from unitroot.data.columns import Column, read_column
from unitroot.data.dates import Calendar, moments_of, read_calendar
from unitroot.data.members import Member, in_words, quoted
from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Integers
from unitroot.models import Notice


def read_columns(members: Sequence[Member]) -> list[Column]:
    columns: list[Column] = []
    for place, (name, values, dates) in enumerate(members):
        # Series that share their dates need them read only once.
        calendar = columns[-1].calendar if place and _are_alike(dates, columns[-1].dates) else None
        try:
            path = ("series", place, "values")
            columns.append(read_column(values, dates, quoted(name), path, calendar))
        except UnitRootError as error:
            detail = f"Series {quoted(name)}: {error.detail}"
            raise UnitRootError(error.code, detail, error.field) from None
    return columns


def _are_alike(dates: Sequence[object] | None, others: Sequence[object] | None) -> bool:
    if dates is others or dates is None or others is None or len(dates) != len(others):
        return dates is others
    if hasattr(dates, "equals") and type(dates) is type(others):  # Two pandas indexes.
        return bool(dates.equals(others))
    return list(dates) == list(others)


def _refusal(column: Column, detail: str, field: str = "dates") -> UnitRootError:
    return UnitRootError("invalid_request", detail, (*column.path[:-1], field))


class Axis(NamedTuple):
    """The dates of a group whose members do not all have the same."""

    labels: list[object]
    times: list[Integers]
    """For each member, where its dates are among the labels."""


def axis_of(columns: list[Column]) -> Axis | None:
    """`None` if a position means the same in every series."""
    dated = [column.dates for column in columns if column.dates is not None]
    is_one_axis = all(_are_alike(dates, dated[0]) for dates in dated)
    if not dated or (is_one_axis and all(len(one.values) == len(dated[0]) for one in columns)):
        return None
    if undated := [column for column in columns if column.dates is None]:
        raise _refusal(
            undated[0],
            f"There are no `dates` for {in_words(column.name for column in undated)}, so the "
            "series cannot be aligned. Give dates for all of them, or for none.",
        )
    codes: dict[object, int] = {}
    times = [_times(column, dates, codes) for column, dates in zip(columns, dated, strict=True)]
    return Axis(list(codes), times)


def on_one_calendar(axis: Axis) -> tuple[Calendar, list[Integers]] | None:
    """The calendar of all the dates together, and each member's slots on it, if there is one."""
    moments = moments_of(axis.labels) if len(axis.labels) > 2 else None
    if moments is None or not np.isfinite(moments).all():
        return None
    order = moments.argsort()
    calendar = read_calendar([axis.labels[place] for place in order.tolist()])
    # Months that one series dates by their first day and another by their last are no calendar.
    sharers = np.bincount(np.concatenate(axis.times))
    if calendar.slots is None or any(len(own) and sharers[own].max() == 1 for own in axis.times):
        return None
    slots = calendar.slots.numbers[order.argsort()]
    numbers = [slots[own] for own in axis.times]
    return (calendar, numbers) if all((np.diff(own) > 0).all() for own in numbers) else None


def _times(column: Column, dates: Sequence[object], codes: dict[object, int]) -> Integers:
    times = [codes.setdefault(date, len(codes)) for date in dates]
    if len(set(times)) < len(times):
        ((repeated, _),) = Counter(dates).most_common(1)
        raise _refusal(
            column,
            f"Series {column.name} has the date {quoted(repeated)} more than once, so it cannot "
            "be aligned with the others. Send one value for each date.",
        )
    return np.array(times, np.int64)


def refuse_unequal_lengths(columns: list[Column], remedy: str) -> None:
    if len({len(column.values) for column in columns}) == 1:
        return
    ((usual, _),) = Counter(len(column.values) for column in columns).most_common(1)
    odd = [column for column in columns if len(column.values) != usual]
    model = next(column for column in columns if len(column.values) == usual)
    lengths = in_words(f"{column.name} has {len(column.values):,}" for column in odd)
    raise _refusal(
        odd[0],
        f"Series without dates must be equally long, but {model.name} has {usual:,} values "
        f"while {lengths}. Cut them to the same stretch, or give `dates` to align them by. "
        f"{remedy}".strip(),
        "values",
    )


def shared_positions(
    columns: list[Column], times: list[Integers], notices: list[Notice]
) -> list[Integers]:
    """Where each column has the dates that all have."""
    shared = times[0]
    for place, (column, own) in enumerate(zip(columns, times, strict=True)):
        shared = shared[np.isin(shared, own)]
        if not len(shared):
            spans = in_words(_span(one) for one in (columns[0], column)[: 1 + bool(place)])
            raise _refusal(
                column,
                f"Series {column.name} has none of the dates that those before it share: {spans}. "
                "Send series that overlap, with their dates spelled alike.",
            )
    positions = [np.flatnonzero(np.isin(own, shared)) for own in times]
    for column, own, kept in zip(columns, times, positions, strict=True):
        if not np.array_equal(own[kept], shared):
            raise _refusal(
                column,
                f"Series {columns[0].name} and {column.name} have their dates in different "
                "orders. Send every series oldest first.",
            )
    if any(len(own) > len(shared) for own in times):
        notices.append(_losses(columns, positions))
    return positions


def _span(column: Column) -> str:
    if column.dates is None or not len(column.dates):
        return f"{column.name} is empty"
    return f"{column.name} runs from {quoted(column.dates[0])} to {quoted(column.dates[-1])}"


def _losses(columns: list[Column], positions: list[Integers]) -> Notice:
    count, dates = len(positions[0]), columns[0].dates
    assert dates is not None
    first, last = (quoted(dates[at]) for at in columns[0].positions(positions[0][[0, -1]]).tolist())
    lost = in_words(
        f"{len(column.values) - count:,} of {column.name}"
        for column in columns
        if len(column.values) > count
    )
    message = (
        f"The series were aligned on the {count:,} dates that all of them have, from {first} to "
        f"{last}. Values left out: {lost}."
    )
    spans = [(int(kept[0]), int(kept[-1]) + 1) for kept in positions]
    inside = [stop - start - count for start, stop in spans]
    spare = {
        "The latest start is that of": [start for start, _ in spans],
        "The earliest end is that of": [
            len(column.values) - stop for column, (_, stop) in zip(columns, spans, strict=True)
        ],
        "The most dates in between are absent from": inside,
    }
    for words, counts in spare.items():
        if (least := min(counts)) < max(counts):
            fewest = (c.name for c, own in zip(columns, counts, strict=True) if own == least)
            message += f" {words} {in_words(fewest)}."
    if any(inside):
        message += (
            f" Up to {max(inside):,} of one series lay between those dates, and the test treats "
            "the values on either side as neighbours; `missing: fill` keeps them."
        )
    return Notice(code="series_aligned", message=message)


def overlaps(times: Sequence[Integers]) -> list[Integers]:
    """For each series, which of its `times` all have, in one order."""
    shared = reduce(lambda so_far, own: so_far[np.isin(so_far, own)], times)
    orders = [own.argsort() for own in times]
    return [o[own.searchsorted(shared, sorter=o)] for own, o in zip(times, orders, strict=True)]
