"""The calendar of the analysed dates as stored data, by which other dates are counted."""

from collections.abc import Sequence
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, WithJsonSchema, model_validator

from unitroot.data.dates import Calendar, moments_of
from unitroot.data.slots import Slots
from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Integers
from unitroot.recipes.steps import Stored

_Unit = Literal["month", "microsecond", "number"]
_Count = Annotated[float, Field(ge=-1e18, le=1e18)]
_EPOCH, _SECONDS_IN_A_WEEK = 1970, 604_800
# In ticks. Decimal years are rounded, and a day off in a week is 0.14.
_OFF_TIME = 0.13


def unplaced(reason: str, field: str = "values") -> UnitRootError:
    detail = f"The stretch cannot be placed in the analysed series: {reason}"
    return UnitRootError("invalid_request", detail, (field,))


class Clock(Stored):
    """A calendar that ticks once every `step` units from `start`. Those ticks count at which it is
    open."""

    unit: Annotated[_Unit, WithJsonSchema({"type": "string"})]
    """`month` or `microsecond`, counted from 1970; or `number`, for dates that are numbers."""
    start: _Count
    """The moment of tick 0, in units."""
    step: Annotated[_Count, Field(ge=1e-9)]
    """The units in a tick."""
    cycle: Annotated[int, Field(ge=1, le=_SECONDS_IN_A_WEEK)]
    """After how many ticks its opening times repeat."""
    open: Annotated[list[int], Field(min_length=2)]
    """The ticks of a cycle at which it opens and closes, in turn."""
    first: Annotated[int, Field(ge=-(10**15), le=10**15)]
    """How many open ticks come before the first value analysed."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        edges = [-1, *self.open, self.cycle + 1]
        if len(edges) % 2 or edges != sorted(set(edges)):
            raise ValueError("`open` must have pairs of increasing ticks within `cycle`")
        return self

    @classmethod
    def of(cls, calendar: Calendar, position: int) -> tuple[Self, Integers] | None:
        """With each date's count from that at `position`; `None` if they follow no calendar."""
        if (slots := calendar.slots) is None:
            return None
        start, step, edges = np.asarray(slots.start), np.asarray(slots.unit), [0, slots.cycle]
        unit: _Unit = "number"
        if start.dtype.kind == "M":
            unit = "month" if start.dtype == "M8[M]" else "microsecond"
        if len(slots.open_ticks) < slots.cycle:
            is_open = np.bincount(slots.open_ticks, minlength=slots.cycle)
            edges = np.flatnonzero(np.diff(is_open, prepend=0, append=0)).tolist()
        counts = slots.numbers_of(calendar.moments)
        numbers = float(start.astype(float)), float(step.astype(float))
        if not (counts[1:] > counts[:-1]).all() or max(map(abs, numbers)) > 1e18 or step == 0:
            return None
        first = int(slots.ranks[0] + counts[position])
        clock = cls(
            unit=unit,
            start=numbers[0],
            step=max(numbers[1], 1e-9),
            cycle=slots.cycle,
            open=edges,
            first=first,
        )
        return (
            (clock, counts - counts[position])
            if clock._fits(clock._units(calendar.moments))
            else None
        )

    def _units(self, moments: Any) -> Any:
        """Decimal years and months pass for each other."""
        if moments.dtype.kind != "M":
            if self.unit == "microsecond":
                raise unplaced("its dates are plain numbers, and those analysed were not.", "dates")
            if self.unit == "number":
                return moments
            months = np.floor((moments - _EPOCH) * 12 + 0.2)
        elif self.unit == "microsecond":
            return moments.astype("M8[us]").astype(float)
        else:
            months = moments.astype("M8[M]").astype(float)
        if self.unit == "number":
            return _EPOCH + months / 12
        # Any day of a quarter or a year stands for it.
        return months - months % self.step + self.start % self.step

    def _fits(self, units: Any) -> bool:
        """Whether most dates fall on a tick: a holiday may move a few."""
        ticks = (units - self.start) / self.step
        is_near = np.abs(ticks).max() < 1e15
        return bool(is_near and 2 * (np.abs(ticks - np.rint(ticks)) < _OFF_TIME).sum() > len(ticks))

    def counts(self, dates: Sequence[object]) -> Integers:
        """The open ticks from the first value analysed to each date."""
        moments = moments_of(dates)
        if moments is None or not np.isfinite(moments).all():
            raise unplaced("its dates cannot be read as such, as those analysed could.", "dates")
        if not self._fits(units := self._units(moments)):
            raise unplaced("its dates fall between those of that series.", "dates")
        opened = np.concatenate([np.arange(*run) for run in np.reshape(self.open, (-1, 2))])
        first = np.array([self.first])
        rule = Slots(first[:0], True, first, opened, self.cycle, self.start, self.step)
        counts = rule.numbers_of(units)
        if not (counts[1:] > counts[:-1]).all():
            reason = (
                "its dates must run oldest first, with at most one in each period of that series."
            )
            raise unplaced(reason, "dates")
        return counts
