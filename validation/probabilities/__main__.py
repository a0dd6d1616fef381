"""Refits the weights behind the analysis's probabilities: `python -m validation.probabilities`."""

import json

import numpy as np
from scipy.special import expit

from unitroot.analysis.cleaning import clean
from unitroot.analysis.evidence import Features
from unitroot.analysis.gaps import place
from unitroot.analysis.model import model_of
from unitroot.analysis.options import AnalysisOptions
from unitroot.analysis.probabilities import WEIGHTS, factors
from unitroot.errors import UnitRootError
from validation.probabilities.population import population

_SEED, _SERIES = 20_210, 30_000
_OF_TWO_ROOTS = ("second_root", "length", "shortness")
_OF_STATIONARITY = (
    *Features._fields,
    *(f"{name} * stationarity" for name in ("shifted", "evolving", "intermittent", "reversal")),
    "shifted * reversal",
)


def logistic_fit(features, outcomes):
    """By Newton's method, with a standard normal prior on each weight and the constant first."""
    design = np.column_stack([np.ones(len(features)), features])
    weights = np.zeros(design.shape[1])
    for _ in range(25):
        chances = expit(design @ weights)
        curvature = design.T @ (design * (chances * (1 - chances))[:, np.newaxis])
        slope = design.T @ (outcomes - chances) - weights
        weights += np.linalg.solve(curvature + np.eye(len(weights)), slope)
    return weights


def _named_fit(rows, names, outcomes):
    table, (first, second) = np.insert(rows, 0, 1, axis=1), np.transpose([*map(factors, names)])
    weights = logistic_fit(table[:, first] * table[:, second], outcomes)
    return dict(zip(("constant", *names), weights.round(3).tolist(), strict=True))


def fitted_weights(count):
    rng, options = np.random.default_rng(_SEED), AnalysisOptions()
    rows, orders, untested = [], [], np.ones(3)
    for _ in range(count):
        draw = population(rng)
        try:
            evidence = model_of(clean(place(draw.values, None, options), options), 0).evidence
        except UnitRootError:  # Counts that are all zero.
            continue
        if evidence is None:
            untested[draw.order] += 1
        else:
            rows.append(evidence.features)
            orders.append(draw.order)
    orders = np.array(orders)
    below_two = [row for row, order in zip(rows, orders, strict=True) if order < 2]
    _, one, two = (untested / untested.sum()).round(3).tolist()
    return {
        "two_unit_roots": _named_fit(rows, _OF_TWO_ROOTS, orders == 2),
        "stationary": _named_fit(below_two, _OF_STATIONARITY, orders[orders < 2] == 0),
        "too_little_to_test": {
            "stationary": round(1 - one - two, 3),
            "unit_root": one,
            "two_unit_roots": two,
        },
    }


if __name__ == "__main__":
    WEIGHTS.write_text(json.dumps(fitted_weights(_SERIES), indent=2) + "\n")
