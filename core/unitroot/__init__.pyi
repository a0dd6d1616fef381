# The public names. Editors read them here, and so does `__init__.py`.

from .api.analysis import analyze, analyze_many
from .api.batches import batch
from .api.breaks import lee_strazicich, perron, zivot_andrews
from .api.bubbles import gsadf, sadf
from .api.cointegration import engle_granger, johansen, pairs, phillips_ouliaris
from .api.files import read
from .api.memory import long_memory
from .api.panel import cd, cips, fisher, hadri, ips, llc
from .api.roots import root_interval
from .api.seasonal import canova_hansen, hegy, ocsb
from .api.studies import (
    look_up_critical_values,
    power_envelope,
    power_study,
    simulate_critical_values,
)
from .api.univariate.classic import adf, pp, schmidt_phillips
from .api.univariate.covariates import cadf, elliott_jansson, rals
from .api.univariate.directional import leybourne_max, recursive_df, weighted_symmetric
from .api.univariate.gls import dfgls, dfgls_u, union
from .api.univariate.optimal import ers, muller_elliott, ng_perron
from .api.univariate.ratios import bhargava, kpss, leybourne_mccabe, variance_ratio
from .errors import UnitRootError
from .results.analyses import Analyses
from .results.analysis import Analysis
from .results.batch import BatchResult
from .results.critical_values import CriticalValuesResult
from .results.group import CointegrationResult, JohansenResult
from .results.pairs import PairsResult
from .results.panel import PanelResult
from .results.root import RootInterval
from .results.studies import EnvelopeResult, PowerResult, QuantilesResult
from .results.test import TestResult

__version__: str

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
