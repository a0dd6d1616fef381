"""The text that every format with typed cells is turned into, so that later stages see one form."""

import datetime
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Literal, NamedTuple

SEPARATOR = "\x1f"
# One of these stands before a cell whose type is known: a stored number, or a name.
STORED, NAME = "\x01", "\x02"
MISSING = "NA"
_LONGEST_LABEL_LIST = 20

Role = Literal["", "time", "unit", "index"]
"""What a file says of a column: that it is the time axis, names each row's series, or is a level
of a pandas index, which may do either. None of them is a series."""


class Sheet(NamedTuple):
    name: str
    text: str
    roles: Sequence[Role] = ()
    """One for each column, if the format has columns. Its first line is then their names."""
    counts_from_1904: bool = False


def as_text(rows: Iterable[Iterable[object]]) -> str:
    return "\n".join(SEPARATOR.join(map(as_cell, row)) for row in rows)


def as_cell(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return STORED + repr(value).removesuffix(".0")
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, Decimal):
        return as_cell(float(value))
    if isinstance(value, list | dict) and not _is_label(value):
        return "nested"
    return MISSING if value is None else str(value).replace("\n", " ").replace(SEPARATOR, " ")


def _is_label(value: list[object] | dict[str, object]) -> bool:
    """A short, flat list may be the levels of a name. Spelling out any other is wasted work."""
    parts = value.values() if isinstance(value, dict) else value
    return len(value) <= _LONGEST_LABEL_LIST and not any(isinstance(p, list | dict) for p in parts)


def stored(text: str) -> str:
    """The cell for a text that its format declares to be a number."""
    try:
        return as_cell(float(text))
    except ValueError:
        return as_cell(text)
