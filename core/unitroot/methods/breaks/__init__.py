"""Tests that allow the level or the trend to break."""

from unitroot.methods.breaks.lee_strazicich import LEE_STRAZICICH
from unitroot.methods.breaks.perron import PERRON
from unitroot.methods.breaks.zivot_andrews import ZIVOT_ANDREWS
from unitroot.methods.listing import declarations_among

TESTS = declarations_among(globals())
