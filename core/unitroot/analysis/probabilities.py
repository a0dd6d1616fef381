"""From the evidence to how often series that look so have each order.

Two logistic regressions: whether there are two unit roots, and if not, whether there is none.
`python -m validation.probabilities` fits their weights.
"""

import json
import math
from functools import cache
from pathlib import Path

from unitroot.analysis.evidence import Features

WEIGHTS = Path(__file__).with_name("weights.json")

Weights = dict[str, dict[str, float]]


@cache
def _weights() -> Weights:
    weights: Weights = json.loads(WEIGHTS.read_text())
    return weights


def term(name: str, features: Features) -> float:
    """`constant`, a feature, or a product of two, as the weights name it."""
    if name == "constant":
        return 1.0
    first, _, second = name.partition(" * ")
    return float(getattr(features, first) * (getattr(features, second) if second else 1))


def _chance(model: str, features: Features) -> float:
    log_odds = sum(weight * term(name, features) for name, weight in _weights()[model].items())
    return 1 / (1 + math.exp(-log_odds))


def probabilities_of(features: Features | None) -> tuple[float, float, float]:
    """Of orders 0, 1 and 2. Without features, those of series with too little to test."""
    if features is None:
        stationary, unit_root, two = _weights()["too_little_to_test"].values()
        return stationary, unit_root, two
    two, none = _chance("two_unit_roots", features), _chance("stationary", features)
    return (1 - two) * none, (1 - two) * (1 - none), two
