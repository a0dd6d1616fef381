"""The kinds of job. The routes, their schemas and the workers all follow from this list."""

from typing import Any

from unitroot_service.features.jobs.kind import Kind
from unitroot_service.features.jobs.kinds.analysis import AnalysisKind
from unitroot_service.features.jobs.kinds.batch import BatchKind
from unitroot_service.features.jobs.kinds.group_analyses import (
    CointegrationAnalysisKind,
    PanelAnalysisKind,
)
from unitroot_service.features.jobs.kinds.over_time import MonitorKind, RollingKind
from unitroot_service.features.jobs.kinds.pairs import PairsKind
from unitroot_service.features.jobs.kinds.studies import CriticalValuesKind, EnvelopeKind, PowerKind

_ALL: tuple[Kind[Any], ...] = (
    CriticalValuesKind(),
    PowerKind(),
    EnvelopeKind(),
    BatchKind(),
    AnalysisKind(),
    PairsKind(),
    CointegrationAnalysisKind(),
    PanelAnalysisKind(),
    RollingKind(),
    MonitorKind(),
)
KINDS = {kind.name: kind for kind in _ALL}
