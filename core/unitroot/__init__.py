"""Unit root tests whose p-values are true at the caller's own length and lag rule.

Each test is a function named after it: `unitroot.adf(y, trend="ct")`, `unitroot.ng_perron(y)`.
The names in `__all__` are the public interface; the submodules are private.
"""

from typing import TYPE_CHECKING

from unitroot.api import library as _library
from unitroot.api.cointegration import engle_granger
from unitroot.api.files import read
from unitroot.api.library import (
    analyze,
    batch,
    look_up_critical_values,
    power_envelope,
    power_study,
    root_interval,
    simulate_critical_values,
)
from unitroot.errors import UnitRootError
from unitroot.results.group import CointegrationResult
from unitroot.results.test import TestResult

__all__ = [
    "CointegrationResult",
    "TestResult",
    "UnitRootError",
    "analyze",
    "batch",
    "engle_granger",
    "look_up_critical_values",
    "power_envelope",
    "power_study",
    "read",
    "root_interval",
    "simulate_critical_values",
]

globals().update(_library.TEST_FUNCTIONS)
__all__ += _library.TEST_FUNCTIONS

if TYPE_CHECKING:

    def __getattr__(name: str) -> _library.TestFunction: ...
