"""Tests of whether some weighted sum of integrated series is stationary."""

from typing import Any

from unitroot.inference.groups import GroupDeclaration
from unitroot.methods.cointegration.engle_granger import ENGLE_GRANGER
from unitroot.methods.cointegration.johansen import JOHANSEN
from unitroot.methods.cointegration.phillips_ouliaris import PHILLIPS_OULIARIS

TESTS: tuple[GroupDeclaration[Any], ...] = (ENGLE_GRANGER, JOHANSEN, PHILLIPS_OULIARIS)
