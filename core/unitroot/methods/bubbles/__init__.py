"""Tests for explosive stretches."""

from typing import Any

from unitroot.inference.declaration import Declaration
from unitroot.methods.bubbles.gsadf import GSADF
from unitroot.methods.bubbles.sadf import SADF

TESTS: tuple[Declaration[Any], ...] = (GSADF, SADF)
