"""Tests of whether a seasonal pattern is fixed or evolves."""

from unitroot.methods.listing import declarations_among
from unitroot.methods.seasonal.canova_hansen import CANOVA_HANSEN
from unitroot.methods.seasonal.hegy import HEGY
from unitroot.methods.seasonal.ocsb import OCSB

TESTS = declarations_among(globals())
