"""A test is on offer once its family's `__init__.py` imports its declaration."""

from collections.abc import Mapping
from typing import Any

from unitroot.inference.declaration import Declaration


def declarations_among(names: Mapping[str, object]) -> tuple[Any, ...]:
    return tuple(value for value in names.values() if isinstance(value, Declaration))
