"""Finding the series in a data frame, a mapping, a list or a 2-D array."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Any, cast

import numpy as np

from unitroot.data.arrays import without_polars
from unitroot.data.members import Member, named
from unitroot.data.readers.parsed import ParsedFile
from unitroot.errors import UnitRootError

Dates = Sequence[object] | None


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple | range) or len(getattr(value, "shape", ())) == 1


def _checked(dates: Any, *path: str | int) -> Dates:
    """Dates as something to look up by position."""
    if dates is None or (isinstance(dates, Sequence) and not isinstance(dates, str | bytes)):
        return dates
    if getattr(dates, "ndim", None) == 1 and not hasattr(dates, "iloc"):
        return cast(Dates, dates)
    if _is_list(dates):
        return list(dates)
    raise UnitRootError(
        "invalid_request", "`dates` must be a list, one for each value.", (*path, "dates")
    )


def _index(data: Any) -> Dates:
    """A pandas index serves as dates, unless it only counts the rows."""
    if not hasattr(data, "iloc"):
        return None
    index = data.index
    if (getattr(index, "start", None), getattr(index, "step", None)) == (0, 1):
        return None
    # An array is several times quicker to look into, but would spell other dates badly.
    dates: Dates = index.to_numpy() if index.dtype.kind in "iu" else index
    return dates


def _holds_dates(column: Any) -> bool:
    first = next(iter(column), None) if _is_list(column) else None
    return isinstance(first, datetime.date | np.datetime64) or type(first).__name__ == "Period"


def _from_columns(columns: list[tuple[Any, Any]], dates: Dates) -> list[Member]:
    """A single column of dates is the time axis."""
    axes = [place for place, (_, column) in enumerate(columns) if _holds_dates(column)]
    if len(axes) == 1:
        _, axis = columns.pop(axes[0])
        dates = _checked(axis) if dates is None else dates
    return [
        Member(str(name), without_polars(column), _index(column) if dates is None else dates)
        for name, column in columns
    ]


def _from_pandas(frame: Any, dates: Dates) -> list[Member]:
    values = frame.to_numpy()
    if values.dtype.kind not in "fiu":
        columns = list(frame.items())
        has_axis = any(_holds_dates(column) for _, column in columns)
        return _from_columns(columns, dates if has_axis or dates is not None else _index(frame))
    dates = _index(frame) if dates is None else dates
    names = frame.columns.tolist()
    return [Member(str(name), row, dates) for name, row in zip(names, values.T, strict=True)]


def _from_entry(place: int, entry: Any, dates: Dates) -> Member:
    if not isinstance(entry, Mapping):
        name = getattr(entry, "name", None)
        own = _index(entry) if dates is None else dates
        return Member(str(place if name in (None, "") else name), without_polars(entry), own)
    if not {"id", "values"} <= entry.keys() <= {"id", "values", "dates"}:
        raise UnitRootError(
            "invalid_request",
            f"Entry {place} of `series` must have `id`, `values` and at most `dates` besides.",
            ("series", place),
        )
    own = _checked(entry.get("dates"), "series", place)
    return Member(str(entry["id"]), without_polars(entry["values"]), dates if own is None else own)


def members_of(series: Any, dates: Any = None) -> list[Member]:
    """A frame or an array has one series a column, and a list one an item.

    Series without names are called by their positions. `dates` serves for all of them.
    """
    dates = _checked(dates)
    if hasattr(series, "iloc") and hasattr(series, "columns"):
        return _from_pandas(series, dates)
    if hasattr(series, "get_columns"):
        return _from_columns([(column.name, column) for column in series.get_columns()], dates)
    if isinstance(series, ParsedFile):
        return [
            Member(one.id, one.array, one.axis if dates is None else dates) for one in series.series
        ]
    if isinstance(series, Mapping):
        return _from_columns(list(series.items()), dates)
    if isinstance(series, np.ndarray) and series.ndim == 2:
        return [Member(str(place), row, dates) for place, row in enumerate(series.T)]
    if isinstance(series, list | tuple) and all(
        isinstance(entry, Mapping) or _is_list(entry) for entry in series
    ):
        return [_from_entry(place, entry, dates) for place, entry in enumerate(series)]
    raise UnitRootError(
        "invalid_request",
        "`series` must be a data frame or 2-D array with one series a column, a mapping from "
        "names to series, or a list of series.",
        ("series",),
    )


def one_series(series: Any, dates: Any = None) -> tuple[Any, Dates]:
    """The values and dates of a series, which may be the only one in a frame or a 2-D array."""
    if len(getattr(series, "shape", ())) != 2:
        return series, _index(series) if dates is None else _checked(dates)
    members = members_of(series, dates)
    if len(members) != 1:
        raise UnitRootError(
            "invalid_request",
            f"This takes one series, but there are {len(members):,} columns"
            f"{': ' if members else ''}{named(member.id for member in members)}. Pick one, or "
            "test them all with `batch`.",
            ("series",),
        )
    return members[0].values, members[0].dates
