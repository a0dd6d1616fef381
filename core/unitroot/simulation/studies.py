"""The kinds of study, and their results."""

from unitroot.results.studies import EnvelopeResult, PowerResult, QuantilesResult
from unitroot.simulation.envelope import EnvelopeStudy
from unitroot.simulation.power import PowerStudy
from unitroot.simulation.quantiles import CriticalValuesStudy

__all__ = [
    "CriticalValuesStudy",
    "EnvelopeResult",
    "EnvelopeStudy",
    "PowerResult",
    "PowerStudy",
    "QuantilesResult",
]
