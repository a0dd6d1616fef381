"""What the library's functions take as data. pandas and Polars need not be installed."""

from collections.abc import Iterator, Mapping
from typing import Any, Protocol, TypeAlias


class Column(Protocol):
    """A list, tuple, range, NumPy array, pandas or Polars object."""

    def __len__(self) -> int: ...

    def __iter__(self) -> Iterator[Any]: ...


NamedTest: TypeAlias = str | Mapping[str, Any]
"""A test's name, or its name and options, such as `{"test": "adf", "trend": "ct"}`."""
