"""Estimates of a fractional order of integration."""

from typing import Any

from unitroot.inference.declaration import Declaration
from unitroot.methods.memory.long_memory import LONG_MEMORY

TESTS: tuple[Declaration[Any], ...] = (LONG_MEMORY,)
