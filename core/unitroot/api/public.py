"""What `import unitroot` offers besides a function for each test.

After a change here, or to any model of options, run `make functions`.
"""

from collections.abc import Callable
from typing import Any

from unitroot.analysis.many import AnalysisBatch
from unitroot.analysis.options import AnalysisOptions
from unitroot.analysis.root import RootOptions
from unitroot.api import (
    analysis,
    batches,
    files,
    group_analyses,
    over_time,
    pairs,
    paper_table,
    roots,
    studies,
)
from unitroot.api.transformer import Stationarizer
from unitroot.data.readers.models import FileOptions
from unitroot.data.series import OneSeriesOptions
from unitroot.errors import UnitRootError
from unitroot.group_analysis.options import GroupAnalysisOptions
from unitroot.models import Input
from unitroot.over_time.many import MonitorBatch, RollingBatch
from unitroot.over_time.monitor import MonitorOptions
from unitroot.over_time.rolling import RollingOptions
from unitroot.recipes.recipe import Recipe
from unitroot.results.analyses import Analyses
from unitroot.results.analysis import Analysis
from unitroot.results.batch import BatchResult
from unitroot.results.cointegration_analysis import CointegrationAnalysis
from unitroot.results.critical_values import CriticalValuesResult
from unitroot.results.group import BoundsResult, CointegrationResult, JohansenResult
from unitroot.results.monitor import Monitor, Monitors
from unitroot.results.pairs import PairsResult
from unitroot.results.panel import PanelResult
from unitroot.results.panel_analysis import PanelAnalysis
from unitroot.results.paper_table import TableResult
from unitroot.results.rolling import Rolling, Rollings
from unitroot.results.root import RootInterval
from unitroot.results.studies import EnvelopeResult, PowerResult, QuantilesResult
from unitroot.results.test import TestResult
from unitroot.simulation.batches import Batch
from unitroot.simulation.critical_values import CriticalValuesQuery
from unitroot.simulation.pairs import PairsOptions
from unitroot.simulation.paper_table.request import TableOptions
from unitroot.simulation.studies import CriticalValuesStudy, EnvelopeStudy, PowerStudy

# Each function, and the models whose fields its `**options` stand for.
FUNCTIONS: dict[Callable[..., Any], list[type[Input]]] = {
    analysis.analyze: [AnalysisOptions],
    analysis.analyze_many: [AnalysisBatch],
    batches.batch: [Batch],
    files.read: [FileOptions],
    over_time.monitor: [MonitorOptions],
    over_time.monitor_many: [MonitorBatch],
    over_time.rolling: [RollingOptions],
    over_time.rolling_many: [RollingBatch],
    group_analyses.analyze_cointegration: [GroupAnalysisOptions],
    group_analyses.analyze_panel: [GroupAnalysisOptions],
    pairs.pairs: [PairsOptions],
    paper_table.table: [TableOptions],
    roots.root_interval: [RootOptions, OneSeriesOptions],
    studies.look_up_critical_values: [CriticalValuesQuery],
    studies.power_envelope: [EnvelopeStudy],
    studies.power_study: [PowerStudy],
    studies.simulate_critical_values: [CriticalValuesStudy],
}

CLASSES: list[type] = [
    Analyses,
    Analysis,
    BatchResult,
    BoundsResult,
    CointegrationAnalysis,
    CointegrationResult,
    CriticalValuesResult,
    EnvelopeResult,
    JohansenResult,
    Monitor,
    Monitors,
    PairsResult,
    PanelAnalysis,
    PanelResult,
    PowerResult,
    QuantilesResult,
    Rolling,
    Rollings,
    Recipe,
    RootInterval,
    Stationarizer,
    TableResult,
    TestResult,
    UnitRootError,
]
