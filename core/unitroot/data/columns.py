"""One series as the caller gave it, and which values remain once missing ones are dealt with."""

from collections.abc import Callable, Sequence
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from unitroot.data.allocator import keep_freed_memory
from unitroot.data.arrays import as_floats
from unitroot.data.dates import Calendar, read_calendar
from unitroot.data.members import in_words
from unitroot.errors import ErrorCode, UnitRootError
from unitroot.kernels.compiler import Floats, Integers
from unitroot.models import Notice

Path = tuple[str | int, ...]

_LONG = 10_000
_POSITIONS_SHOWN = 10
_NO_CALENDAR = Calendar()


class Logarithm(NamedTuple):
    take: Callable[[Floats], Floats]
    undo: Callable[[Floats], Floats]
    floor: float
    """The values must be above it."""
    refusal: str


LOGARITHMS = {
    "log": Logarithm(
        np.log,
        np.exp,
        0.0,
        "Logarithms need positive values, but {name} is zero or negative at {where}. Set "
        "`transform` to `none`, or to `log1p` for counts.",
    ),
    "log1p": Logarithm(
        np.log1p,
        np.expm1,
        -1.0,
        "`log1p` needs values above −1, but {name} has others at {where}. Set `transform` to "
        "`none`.",
    ),
}


class Column(NamedTuple):
    """A series, a covariate or a member of a group, with NaN where values are missing."""

    values: Floats
    is_complete: bool
    name: str
    """What messages call it."""
    path: Path
    """Where its values are in the request."""
    dates: Sequence[object] | None = None
    calendar: Calendar = _NO_CALENDAR
    origins: Integers | None = None
    """Once its gaps are filled, each entry's position in the input. That of a skipped date is the
    position before it."""
    made_up: NDArray[np.bool_] | None = None
    """And whether the input had no value for it."""
    moments: Any = None
    """And its moment, if any dates were skipped."""

    def is_skipped(self, entries: Integers) -> NDArray[np.bool_]:
        """Whether each stands for a skipped date, and so has the origin of the entry before it."""
        repeats: NDArray[np.bool_] = self.positions(entries) == self.positions(entries - 1)
        return repeats & (entries > 0)

    def positions(self, entries: Integers) -> Integers:
        return entries if self.origins is None else self.origins[entries]

    def refusal(self, code: ErrorCode, detail: str, entries: Integers) -> UnitRootError:
        """`detail` has `{name}` and `{where}`."""
        positions = self.positions(entries)
        worded = detail.format(name=self.name, where=listed(positions, self.dates))
        return UnitRootError(code, worded, (*self.path, int(positions[0])))

    def refuse_outside(self, transform: str, kept: Integers | None) -> None:
        """Refuse values, among those at `kept`, that this logarithm cannot take."""
        logarithm = LOGARITHMS[transform]
        values = self.values if kept is None else self.values[kept]
        if len(bad := np.flatnonzero(values <= logarithm.floor)):
            entries = bad if kept is None else kept[bad]
            raise self.refusal("nonpositive_values", logarithm.refusal, entries)


def read_column(
    values: Any, dates: Sequence[object] | None, name: str, path: Path, calendar: Calendar | None
) -> Column:
    """`calendar` is that of the dates, if it has been read already."""
    numbers, is_complete = as_floats(values, path)
    if len(numbers) > _LONG:
        keep_freed_memory()
    if dates is None:
        return Column(numbers, is_complete, name, path)
    if len(dates) != len(numbers):
        raise UnitRootError(
            "invalid_request",
            f"`dates` has {len(dates)} entries and the series {len(numbers)}. Send one for each "
            "value.",
            (*path[:-1], "dates"),
        )
    return Column(numbers, is_complete, name, path, dates, calendar or read_calendar(dates))


def listed(positions: Integers, dates: Sequence[object] | None) -> str:
    shown = [
        str(position) if dates is None else f"{position} ({str(dates[position])[:40]})"
        for position in positions[:_POSITIONS_SHOWN].tolist()
    ]
    more = f" and {len(positions) - len(shown)} more" if len(positions) > len(shown) else ""
    noun = "position" if len(positions) == 1 else "positions"
    return f"{noun} {', '.join(shown)}{more}, counting from 0"


def present(
    columns: Sequence[Column], positions: Sequence[Integers], missing: str, notices: list[Notice]
) -> list[Integers]:
    """Of each column's `positions`, which fall on the same dates, those where all have values."""
    absent = np.isnan([column.values[own] for column, own in zip(columns, positions, strict=True)])
    kept = np.flatnonzero(~absent.any(axis=0))
    if not len(kept):
        return [kept] * len(columns)
    first, last = int(kept[0]), int(kept[-1])
    gaps = first + np.flatnonzero(absent[:, first:last].any(axis=0))
    if len(gaps) and missing == "trim":
        gappy = int(absent[:, gaps[0]].argmax())
        raise columns[gappy].refusal(
            "missing_values",
            "Values are missing inside {name}, at {where}. Set `missing` to `fill` to fill them "
            "in, to `zero` if they are zeros, or to `drop` to close the gaps.",
            positions[gappy][gaps[absent[gappy, gaps]]],
        )

    def blame(lacking: Any) -> str:
        names = in_words(column.name for column in compress(columns, lacking.any(axis=1)))
        return f" They are missing in {names}, and all were cut to match." if columns[1:] else ""

    if (after := absent.shape[1] - 1 - last) or first:
        message = f"Missing values were trimmed: {first} at the start and {after} at the end."
        # Those that start last or end first.
        ends = absent[:, [at for at in (first - 1, last + 1) if 0 <= at < absent.shape[1]]]
        notices.append(Notice(code="missing_trimmed", message=message + blame(ends)))
    if len(gaps):
        message = (
            f"Gaps were closed at {listed(positions[0][gaps], columns[0].dates)}."
            f"{blame(absent[:, gaps])} The test treats the values on either side as neighbours, "
            "which matters if gaps are many or long."
        )
        notices.append(Notice(code="missing_dropped", message=message))
    return [own[kept] for own in positions]
