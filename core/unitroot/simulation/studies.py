"""The kinds of study, and their results."""

from unitroot.simulation.envelope import EnvelopeResult, EnvelopeStudy
from unitroot.simulation.power import PowerResult, PowerStudy
from unitroot.simulation.quantiles import CriticalValuesStudy, QuantilesResult

__all__ = [
    "CriticalValuesStudy",
    "EnvelopeResult",
    "EnvelopeStudy",
    "PowerResult",
    "PowerStudy",
    "QuantilesResult",
]
