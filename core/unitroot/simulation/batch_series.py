"""The series of a batch, and the dates that they may share."""

from collections.abc import Sequence
from functools import cached_property
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from unitroot.data.arrays import Values, as_floats
from unitroot.data.dates import Calendar, SharedDates, read_calendar
from unitroot.data.gaps import FILLING, is_too_sparse
from unitroot.data.members import GroupSeries
from unitroot.data.sample import Shape
from unitroot.data.series import MIN_LENGTH
from unitroot.errors import UnitRootError
from unitroot.inference.fields import Period
from unitroot.models import Input

_Labels = Annotated[list[str], Field(fail_fast=True)]
_PART_SECONDS = 1.0


class BatchSeries(Input):
    """One series of a batch."""

    id: Annotated[str, Field(max_length=1000)]
    """The caller's name for the series, returned with its results."""
    values: Values
    """Numbers, oldest first; null is a missing value."""
    dates: _Labels | None = None
    """One label for each value, used to name positions."""
    covariates: list[Values] | None = None
    """Stationary series aligned with `values`, for the tests that take covariates."""
    period: Period | None = None
    """This series' own `period`, in place of the batch's."""

    @cached_property
    def _read(self) -> tuple[Any, int]:
        values = self.values
        if not isinstance(values, list):
            is_column = getattr(values, "ndim", 0) or isinstance(values, tuple)
            return values, len(values) if is_column else 0
        try:
            floats, is_complete = as_floats(values, ())
        except UnitRootError:  # `prepare` raises it again, for the series' own row.
            return values, 0
        return floats, len(floats) if is_complete else int((~np.isnan(floats)).sum())

    def numbers(self) -> Any:
        """`values`, of which a list is converted only once."""
        return self._read[0]

    def shape(self, differences: int, missing: str = "trim", dates: Any = None) -> Shape:
        """The shape that the series has once prepared, if it is fit to test. Filled, it may be
        shorter than this by the values that are missing at its ends."""
        values, count = self._read
        if count and missing in FILLING:
            count, slots = len(values), dates is not None and read_calendar(dates).slots
            if slots and not is_too_sparse(count, filled := int(slots.steps.sum()) + 1):
                count = filled
        return Shape(max(count - differences, MIN_LENGTH), len(self.covariates or ()))


class WithSharedDates(Input):
    dates: Annotated[_Labels | None, Field(exclude_if=lambda dates: dates is None)] = None
    """The dates of every series that has none of its own."""

    @cached_property
    def _shared(self) -> SharedDates | None:
        return None if self.dates is None else SharedDates(self.dates)

    def dates_of(self, item: BatchSeries | GroupSeries) -> Sequence[object] | None:
        return self._shared if item.dates is None else item.dates


def parts_of(costs: Sequence[float]) -> list[range]:
    """Runs of series that take about a second each, given the seconds of each series."""
    parts, start, seconds = [], 0, 0.0
    for end, cost in enumerate(costs, 1):
        seconds += cost
        if seconds >= _PART_SECONDS or end == len(costs):
            parts.append(range(start, end))
            start, seconds = end, 0.0
    return parts


def calendar_of(dates: Sequence[object] | None, missing: str) -> Calendar:
    """That of a series once it is prepared."""
    calendar = Calendar() if dates is None else read_calendar(dates)
    if missing not in FILLING or (slots := calendar.slots) is None:
        return calendar
    is_refused = is_too_sparse(len(slots.ranks), int(slots.steps.sum()) + 1)
    return calendar if is_refused else calendar.unbroken
