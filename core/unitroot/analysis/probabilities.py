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


def factors(term: str) -> tuple[int, int]:
    """Where a term's two factors are in a row of 1 and the features. It is `constant`, a feature,
    or a product of two."""
    first, _, second = term.partition(" * ")
    names = ("constant", *Features._fields)
    return names.index(first), names.index(second or "constant")


@cache
def _terms(model: str) -> list[tuple[float, int, int]]:
    return [(weight, *factors(term)) for term, weight in _weights()[model].items()]


def _chance(model: str, features: Features) -> float:
    row = (1.0, *features)
    return 1 / (1 + math.exp(-sum([weight * row[i] * row[j] for weight, i, j in _terms(model)])))


def probabilities_of(features: Features | None) -> tuple[float, float, float]:
    """Of orders 0, 1 and 2. Without features, those of series with too little to test."""
    if features is None:
        stationary, unit_root, two = _weights()["too_little_to_test"].values()
        return stationary, unit_root, two
    two, none = _chance("two_unit_roots", features), _chance("stationary", features)
    return (1 - two) * none, (1 - two) * (1 - none), two
