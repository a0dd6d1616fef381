"""Tests of whether a seasonal pattern is fixed or evolves."""

from typing import Any

from unitroot.inference.declaration import Declaration
from unitroot.methods.seasonal.canova_hansen import CANOVA_HANSEN
from unitroot.methods.seasonal.hegy import HEGY
from unitroot.methods.seasonal.ocsb import OCSB

TESTS: tuple[Declaration[Any], ...] = (CANOVA_HANSEN, HEGY, OCSB)
