"""Estimates of a fractional order of integration."""

from unitroot.methods.listing import declarations_among
from unitroot.methods.memory.long_memory import LONG_MEMORY

TESTS = declarations_among(globals())
