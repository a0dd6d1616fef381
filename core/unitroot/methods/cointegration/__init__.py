"""Tests of whether some weighted sum of integrated series is stationary."""

from unitroot.methods.cointegration.ardl_bounds import ARDL_BOUNDS
from unitroot.methods.cointegration.engle_granger import ENGLE_GRANGER
from unitroot.methods.cointegration.gregory_hansen import GREGORY_HANSEN
from unitroot.methods.cointegration.johansen import JOHANSEN
from unitroot.methods.cointegration.phillips_ouliaris import PHILLIPS_OULIARIS
from unitroot.methods.listing import declarations_among

TESTS = declarations_among(globals())
