"""What is read from a file. It is kept in arrays, and spelled out as lists when they are wanted."""

from collections.abc import Sequence
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
from pydantic import ConfigDict, Field, computed_field
from pydantic.json_schema import SkipJsonSchema

from unitroot.data.readers.cells.arrays import Floats, Indices
from unitroot.data.readers.time.timeline import DAY, MONTHS_IN, SECOND, Frequency
from unitroot.models import Notice, Output

_LABELS_AT_ONCE = 50_000


class Dates(Sequence[str]):
    """The labels of some times, with one spelling for each frequency."""

    def __init__(self, times: Indices, frequency: Frequency, zone: str) -> None:
        self.times, self.frequency, self.zone = times, frequency, zone

    def __len__(self) -> int:
        return len(self.times)

    def __getitem__(self, position: Any) -> Any:
        if isinstance(position, slice) or len(self) < _LABELS_AT_ONCE:
            return self.labels[position]
        return self._spell(self.times[[position]])[0]

    def __iter__(self) -> Any:
        return iter(self.labels)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Dates) or self.frequency != other.frequency:
            return False
        return self.zone == other.zone and np.array_equal(self.times, other.times)

    @cached_property
    def labels(self) -> list[str]:
        starts = range(0, len(self), _LABELS_AT_ONCE)
        pieces = (self._spell(self.times[start : start + _LABELS_AT_ONCE]) for start in starts)
        return list(chain.from_iterable(pieces))

    @cached_property
    def unit(self) -> str:
        """The last field that a label shows, as NumPy calls it."""
        if (self.times % DAY).any():
            return "us" if (self.times % SECOND).any() else "s"
        return {Frequency.ANNUAL: "Y", Frequency.MONTHLY: "M"}.get(self.frequency, "D")

    def _spell(self, times: Indices) -> list[str]:
        moments = times.view("M8[us]")
        if self.frequency == Frequency.COUNTED:
            return [f"{count:.15g}" for count in (times / SECOND).tolist()]
        if letter := {Frequency.QUARTERLY: "Q", Frequency.SEMIANNUAL: "H"}.get(self.frequency):
            span, months = MONTHS_IN[self.frequency], moments.astype("M8[M]").astype(int).tolist()
            return [f"{1970 + month // 12}{letter}{month % 12 // span + 1}" for month in months]
        if self.frequency == Frequency.WEEKLY:
            weeks = (day.isocalendar() for day in moments.astype("M8[D]").tolist())
            return [f"{week.year}-W{week.week:02}" for week in weeks]
        if self.unit in "YMD":
            return list(np.datetime_as_string(moments.astype(f"M8[{self.unit}]")).tolist())
        # Days and times of day repeat, so each is spelled once.
        days, clocks = (np.unique(each, return_inverse=True) for each in np.divmod(times, DAY))
        dates = np.datetime_as_string(days[0].astype("M8[D]")).astype(object)
        hours = np.datetime_as_string(clocks[0].astype("M8[us]").astype(f"M8[{self.unit}]"))
        ends = np.array([each[10:] + self.zone for each in hours.tolist()], object)
        return list((dates[days[1]] + ends[clocks[1]]).tolist())


def _as_plain_field(schema: dict[str, Any]) -> None:
    del schema["readOnly"]


class ParsedSeries(Output):
    """One series of a file."""

    model_config = ConfigDict(arbitrary_types_allowed=True)

    id: str
    """Its name in the file, unique among the file's series."""
    array: SkipJsonSchema[Floats] = Field(exclude=True, repr=False)
    """`values`, with NaN for a missing one."""
    axis: SkipJsonSchema[Dates | None] = Field(exclude=True, repr=False)
    """`dates`, as times. Series in a row that have the same dates share it."""

    @computed_field(json_schema_extra=_as_plain_field)  # type: ignore[prop-decorator]
    @cached_property
    def values(self) -> list[float | None]:
        """Oldest first, without missing values at the ends. `null` is a missing value."""
        values: list[float | None] = self.array.tolist()
        for position in np.flatnonzero(np.isnan(self.array)).tolist():
            values[position] = None
        return values

    @computed_field(json_schema_extra=_as_plain_field)  # type: ignore[prop-decorator]
    @property
    def dates(self) -> list[str] | None:
        """One for each value, spelled 1994, 1994Q4, 1994-10 or 1994-10-01; `null` if undated."""
        return self.axis.labels if self.axis else None

    @property
    def count(self) -> int:
        """How many values are not missing."""
        return int(np.count_nonzero(~np.isnan(self.array)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ParsedSeries) and self.model_dump() == other.model_dump()


class ParsedFile(Output):
    """The series found in a file."""

    series: list[ParsedSeries]
    """In the order of the file."""
    warnings: list[Notice]
    """Everything that was left out, reordered or assumed."""
