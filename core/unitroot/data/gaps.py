"""`missing: fill` and `zero`: a value for every gap, and for every date that the calendar skips."""

import numpy as np

from unitroot.data.columns import LOGARITHMS, Column, listed
from unitroot.data.dates import Calendar, spelled_moment
from unitroot.data.members import in_words
from unitroot.data.periods import find_period
from unitroot.data.spikes import filled_in
from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.scaling import LEAST_EXPONENT, scale
from unitroot.models import Notice

_DATES_SHOWN = 10
FILLING = ("fill", "zero")
# Past this share of made-up values, some tests reject over 6.5% of the time at the 5% level.
MOST_FILLED = 0.05
# Sparse sales are a few values among many zeros. Beyond these, a date is more likely mistyped.
_MOST_TIMES, _ALWAYS_ALLOWED, _MOST_VALUES = 100, 10_000, 1_000_000


def is_too_sparse(given: int, slots: int) -> bool:
    return slots > max(min(_MOST_TIMES * given, _MOST_VALUES), 2 * given, _ALWAYS_ALLOWED)


def refuse_too_sparse(columns: list[Column], numbers: list[Integers]) -> None:
    """Before anything is built. `numbers` has the slot of each column's values."""
    counts = [int(own[-1] - own[0]) + 1 if len(own) else 0 for own in numbers]
    sparse = [is_too_sparse(len(own), count) for own, count in zip(numbers, counts, strict=True)]
    if not any(sparse) and sum(counts) <= max(2 * sum(map(len, numbers)), 4 * _MOST_VALUES):
        return
    place = sparse.index(True) if any(sparse) else counts.index(max(counts))
    column, widest = columns[place], np.diff(numbers[place]).argmax(axis=0, keepdims=True)
    raise UnitRootError(
        "too_large",
        f"Filling in the skipped dates would turn the {len(column.values):,} values of "
        f"{column.name} into {counts[place]:,}; the widest gap is after "
        f"{listed(widest, column.dates)}. Check the dates, or set `missing` to `drop`.",
        (*column.path[:-1], "dates"),
    )


def _interpolated(values: Floats, gaps: Integers, period: float | None) -> Floats:
    """The values at `gaps`. Without a `period`, the data give it."""
    scaled = np.nan_to_num(values)
    exponent = scale(scaled, LEAST_EXPONENT)
    scaled[gaps] = np.nan
    period = period or find_period(filled_in(scaled, gaps)) or 1
    return np.ldexp(filled_in(scaled, gaps, period)[gaps], exponent)


def completed(
    column: Column,
    numbers: Integers | None,
    calendar: Calendar,
    missing: str,
    transform: str,
    period: float | None,
) -> Column:
    """With each value in the slot that `numbers` gives it, and none missing but at the ends.

    Neighbours are joined on the scale of `transform`, and keep the pattern of `period`.
    """
    if numbers is None or not len(numbers):
        numbers = np.arange(len(column.values))
    slots = np.arange(numbers[0], numbers[-1] + 1) if len(numbers) else numbers
    values = np.full(len(slots), np.nan)
    values[numbers - slots[:1]] = column.values
    is_absent = np.isnan(values)
    known = np.flatnonzero(~is_absent)
    inner = values[known[0] : known[-1] + 1] if len(known) else values[:0]
    gaps = np.flatnonzero(np.isnan(inner))
    if missing == "zero":
        inner[gaps] = 0.0
    elif len(gaps):
        period = period or next((one for one in calendar.periods if len(inner) > 2 * one), None)
        if logarithm := LOGARITHMS.get(transform):
            column.refuse_outside(transform, None)
            inner[gaps] = logarithm.undo(_interpolated(logarithm.take(inner), gaps, period))
        else:
            inner[gaps] = _interpolated(inner, gaps, period)
    return column._replace(
        values=values,
        is_complete=not np.isnan(values).any(),
        calendar=calendar,
        origins=numbers.searchsorted(slots, "right") - 1,
        made_up=is_absent,
        moments=None if calendar.every is None else calendar.every[slots],
    )


def filling_notices(column: Column, kept: Integers | None, missing: str) -> list[Notice]:
    """For the entries at `kept` of a completed column."""
    if column.origins is None or column.made_up is None:
        return []
    used = np.arange(len(column.values)) if kept is None else kept
    made_up = used[column.made_up[used]]
    if not len(made_up):
        return []
    origins, is_skipped, kinds = column.origins[made_up], column.is_skipped(made_up), []
    if len(nulls := origins[~is_skipped]):
        kinds.append(f"the missing values at {listed(nulls, column.dates)}")
    if len(after := origins[is_skipped]):
        shown = made_up[is_skipped][:_DATES_SHOWN]
        labels = [None] if column.moments is None else [*map(spelled_moment, column.moments[shown])]
        more = [f"{len(after) - len(labels):,} more"] * (len(after) > len(labels))
        which = f" ({in_words([*map(str, labels), *more])})" if all(labels) else ""
        kinds.append(f"the skipped dates{which} after {listed(np.unique(after), column.dates)}")
    how = "taken as zeros" if missing == "zero" else "filled in from their neighbours"
    counted = f"{len(made_up):,} of the {len(used):,} values of {column.name}"
    notices = [Notice(code="missing_filled", message=f"{counted} were {how}: {in_words(kinds)}.")]
    if missing == "fill" and len(made_up) > MOST_FILLED * len(used):
        message = (
            f"{counted} are made up. They are smoother than real ones, so past "
            f"{MOST_FILLED:.0%} the p-value can be well off. Set `missing` to `drop` and see "
            "whether the result holds, or test a stretch with fewer gaps."
        )
        notices.append(Notice(code="many_filled", message=message))
    return notices
