"""Unit root tests whose p-values are true at the caller's own length and lag rule.

Each test is a function named after it: `unitroot.adf(y, trend="ct")`, `unitroot.ng_perron(y)`.
The names in `__all__` are the public interface; the submodules are private.
"""

from typing import TYPE_CHECKING

from unitroot.api.analysis import analyze, analyze_many
from unitroot.api.batches import batch
from unitroot.api.breaks import lee_strazicich, perron, zivot_andrews
from unitroot.api.bubbles import gsadf, sadf
from unitroot.api.cointegration import engle_granger, johansen, pairs, phillips_ouliaris
from unitroot.api.files import read
from unitroot.api.memory import long_memory
from unitroot.api.panel import cd, cips, fisher, hadri, ips, llc
from unitroot.api.roots import root_interval
from unitroot.api.seasonal import canova_hansen, hegy, ocsb
from unitroot.api.studies import (
    look_up_critical_values,
    power_envelope,
    power_study,
    simulate_critical_values,
)
from unitroot.api.univariate.classic import adf, pp, schmidt_phillips
from unitroot.api.univariate.covariates import cadf, elliott_jansson, rals
from unitroot.api.univariate.directional import leybourne_max, recursive_df, weighted_symmetric
from unitroot.api.univariate.gls import dfgls, dfgls_u, union
from unitroot.api.univariate.optimal import ers, muller_elliott, ng_perron
from unitroot.api.univariate.ratios import bhargava, kpss, leybourne_mccabe, variance_ratio
from unitroot.errors import UnitRootError
from unitroot.results.analyses import Analyses
from unitroot.results.analysis import Analysis
from unitroot.results.batch import BatchResult
from unitroot.results.critical_values import CriticalValuesResult
from unitroot.results.group import CointegrationResult, JohansenResult
from unitroot.results.pairs import PairsResult
from unitroot.results.panel import PanelResult
from unitroot.results.root import RootInterval
from unitroot.results.studies import EnvelopeResult, PowerResult, QuantilesResult
from unitroot.results.test import TestResult
from unitroot.spellings import meant_test as _meant_test

__version__ = "0.1.0"

__all__ = [
    "Analyses",
    "Analysis",
    "BatchResult",
    "CointegrationResult",
    "CriticalValuesResult",
    "EnvelopeResult",
    "JohansenResult",
    "PairsResult",
    "PanelResult",
    "PowerResult",
    "QuantilesResult",
    "RootInterval",
    "TestResult",
    "UnitRootError",
    "adf",
    "analyze",
    "analyze_many",
    "batch",
    "bhargava",
    "cadf",
    "canova_hansen",
    "cd",
    "cips",
    "dfgls",
    "dfgls_u",
    "elliott_jansson",
    "engle_granger",
    "ers",
    "fisher",
    "gsadf",
    "hadri",
    "hegy",
    "ips",
    "johansen",
    "kpss",
    "lee_strazicich",
    "leybourne_max",
    "leybourne_mccabe",
    "llc",
    "long_memory",
    "look_up_critical_values",
    "muller_elliott",
    "ng_perron",
    "ocsb",
    "pairs",
    "perron",
    "phillips_ouliaris",
    "power_envelope",
    "power_study",
    "pp",
    "rals",
    "read",
    "recursive_df",
    "root_interval",
    "sadf",
    "schmidt_phillips",
    "simulate_critical_values",
    "union",
    "variance_ratio",
    "weighted_symmetric",
    "zivot_andrews",
]

# It only words the error. A type checker that saw it would take any name for a real one.
if not TYPE_CHECKING:

    def __getattr__(name: str) -> None:
        ours = _meant_test(name, [public for public in __all__ if public.islower()])
        hint = f"; use `unitroot.{ours}`" if ours else ""
        raise AttributeError(f"module 'unitroot' has no attribute {name!r}{hint}")
