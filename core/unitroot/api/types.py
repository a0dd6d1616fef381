"""What the library's functions take. pandas and Polars need not be installed."""

from collections.abc import Iterator, Mapping
from typing import Any, Protocol, TypeAlias


class Column(Protocol):
    """A list, tuple, range, NumPy array, pandas or Polars object."""

    def __len__(self) -> int: ...

    def __iter__(self) -> Iterator[Any]: ...


NamedTest: TypeAlias = str | Mapping[str, Any]
"""A test's name, or its name and options, such as `{"test": "adf", "trend": "ct"}`."""


def fields_of(arguments: dict[str, Any]) -> dict[str, Any]:
    """The `locals()` of a function, with its `unknown` keywords among the rest."""
    fields = dict(arguments)
    unknown: dict[str, Any] = fields.pop("unknown")
    return fields | unknown
