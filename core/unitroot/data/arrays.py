"""Reading lists, arrays, and pandas or Polars series as numbers, refusing the rest by position."""

import math
import struct
from decimal import Decimal
from numbers import Real
from typing import Annotated, Any

import numpy as np
from pydantic import WithJsonSchema

from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats
from unitroot.kernels.vectors import all_finite

MOST_COVARIATES = 10

# pydantic leaves these to `as_floats`, so that one bad series of a batch can fail alone.
Values = Annotated[
    Any,
    WithJsonSchema({"type": "array", "items": {"anyOf": [{"type": "number"}, {"type": "null"}]}}),
]

_Path = tuple[str | int, ...]
_PLAIN_NUMBERS = {float, int}
# Converting holds the interpreter lock, for about a millisecond at this size.
_ITEMS_AT_ONCE = 20_000


def _refusal(path: _Path, position: int, what: str) -> UnitRootError:
    return UnitRootError(
        "invalid_request",
        f"The value at position {position} (counting from 0) is {what}. Send a finite number, "
        "or null for a missing value.",
        (*path, position),
    )


def _number(value: object, path: _Path, position: int) -> float:
    # pandas need not be installed, so its missing value is known by name.
    if value is None or type(value).__name__ == "NAType":
        return math.nan
    if isinstance(value, bool | np.bool_):
        raise _refusal(path, position, "true or false")
    if not isinstance(value, Real | Decimal):
        raise _refusal(path, position, "text" if isinstance(value, str) else "not a number")
    try:
        return float(value)
    except OverflowError:
        return math.inf


def _from_items(items: list[Any] | tuple[Any, ...] | range, path: _Path, start: int = 0) -> Floats:
    if len(items) > _ITEMS_AT_ONCE:
        starts = range(0, len(items), _ITEMS_AT_ONCE)
        parts = [_from_items(items[at : at + _ITEMS_AT_ONCE], path, at) for at in starts]
        return np.concatenate(parts)
    if set(map(type, items)) <= _PLAIN_NUMBERS:
        result = np.empty(len(items))
        try:
            # Three times as fast as `np.array` on a list.
            struct.pack_into(f"{len(items)}d", result.data, 0, *items)
        except (OverflowError, struct.error):
            pass
        else:
            return result
    return np.array([_number(value, path, position) for position, value in enumerate(items, start)])


def without_polars(column: Any) -> Any:
    """A Polars series as NumPy or a list has it; anything else as it is."""
    if not hasattr(column, "null_count") or not hasattr(column, "dtype"):
        return column
    # NumPy has no integers of 128 bits and no decimals.
    return column.cast(float).to_numpy() if column.dtype.is_numeric() else column.to_list()


def _converted(values: Any, path: _Path) -> Floats:
    if type(values) is np.ndarray and values.ndim == 1 and values.dtype.kind in "fiu":
        return values.astype(np.float64, order="C")
    if isinstance(values, list | tuple | range):
        return _from_items(values, path)
    if (column := without_polars(values)) is not values:
        return _converted(column, path)
    if getattr(values, "ndim", None) != 1 or not hasattr(values, "dtype"):
        raise UnitRootError(
            "invalid_request", "A series must be one flat list or array of numbers.", path
        )
    if hasattr(values, "to_numpy"):
        numeric = values.dtype.kind in "fiu"
        kind, missing = (np.float64, np.nan) if numeric else (object, None)
        return _converted(values.to_numpy(dtype=kind, na_value=missing), path)
    if values.dtype.kind in "mM":
        raise _refusal(path, 0, "a date or a duration")
    return _from_items(values.tolist(), path)


def as_floats(values: Any, path: _Path) -> tuple[Floats, bool]:
    """A fresh array with NaN for missing values, and whether none is missing."""
    result = _converted(values, path)
    if all_finite(result):
        return result, True
    infinite = np.flatnonzero(np.isinf(result))
    if len(infinite):
        raise _refusal(path, int(infinite[0]), "infinite, or too large for a 64-bit float")
    return result, False


def as_covariates(covariates: Any, length: int) -> Floats | None:
    """One covariate a row. A data frame has one a column."""
    if hasattr(covariates, "get_columns"):
        covariates = covariates.get_columns()
    elif hasattr(covariates, "columns"):
        covariates = [column for _, column in covariates.items()]
    is_list = isinstance(covariates, list | tuple) or getattr(covariates, "ndim", None) == 2
    if not is_list or len(covariates) > MOST_COVARIATES:
        raise UnitRootError(
            "invalid_request",
            f"`covariates` must be a list of at most {MOST_COVARIATES} series, such as [[…], […]].",
            ("covariates",),
        )
    rows = [as_floats(values, ("covariates", index))[0] for index, values in enumerate(covariates)]
    for index, row in enumerate(rows):
        if len(row) != length:
            raise UnitRootError(
                "invalid_request",
                f"Covariate {index} has {len(row)} values and the series {length}. "
                "Send one for each value of the series.",
                ("covariates", index),
            )
    return np.array(rows) if rows else None
