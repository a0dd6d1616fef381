"""Tests that allow the level or the trend to break."""

from typing import Any

from unitroot.inference.declaration import Declaration
from unitroot.methods.breaks.lee_strazicich import LEE_STRAZICICH
from unitroot.methods.breaks.perron import PERRON
from unitroot.methods.breaks.zivot_andrews import ZIVOT_ANDREWS

TESTS: tuple[Declaration[Any], ...] = (LEE_STRAZICICH, PERRON, ZIVOT_ANDREWS)
