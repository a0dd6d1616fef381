"""Pairs whose relation is known, and other programs' answers on the tests of a relation."""

import json
from pathlib import Path

import numpy as np
from scipy.signal import lfilter

_REFERENCE = json.loads((Path(__file__).parents[1] / "data" / "relation_results.json").read_text())
GROUPS = _REFERENCE["groups"]


def reference_cases(test):
    return [case for case in _REFERENCE["cases"] if case["test"] == test]


def related(nobs=200, seed=0, *, root=0.7, shift=0.0, after=None, turn=0.0):
    """y = 3 + 2x + an AR(1) with unit shocks. After `after` values (by default half), the constant
    rises by `shift` and the slope by `turn`."""
    rng = np.random.default_rng(seed)
    x, u = rng.standard_normal(nobs).cumsum(), lfilter([1], [1, -root], rng.standard_normal(nobs))
    later = np.arange(nobs) >= (nobs // 2 if after is None else after)
    return {"y": 3 + 2 * x + u + later * (shift + turn * x), "x": x}


def days(count):
    return [str(day) for day in np.datetime64("2020-01-01") + np.arange(count)]
