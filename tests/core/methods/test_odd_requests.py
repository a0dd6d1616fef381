"""Degenerate series under extreme options give a finite result or a named error."""

import json

import numpy as np
import pytest

from tests.support.method_cases import TESTS, every_test, generator, option_sets, run
from unitroot import UnitRootError

pytestmark = pytest.mark.filterwarnings("error")

REFUSALS = {"constant_series", "deterministic_series", "series_too_short", "too_many_lags"}


def odd_series(length, rng):
    t, noise, date = np.arange(length), rng.standard_normal(length), rng.integers(length)
    levels = noise.cumsum()
    kinds = [
        1.0 * (t == date),
        1.0 * (t > date),
        1.0 * (noise > 0),
        np.maximum(t - date, 0),
        np.sign(noise).cumsum(),
        (-1.0) ** t,
        t**3,
        0.5**t,
        np.sin(t),
        (0.1 * t).astype(np.float32),
        1.5**t + noise,
        (-1.2) ** t + noise,
        levels * 1e-310,
        levels + 1e11 * (t == date),
        np.where(t < date, 0, levels),
        np.repeat(levels, 3)[:length],
        levels.cumsum(),
    ]
    return kinds[rng.integers(len(kinds))]


def pushed_to_the_edge(options, length, rng):
    edges = {
        "bandwidth": [length - 2],
        "horizon": [length - 2],
        "lags": [length // 2 - 3],
        "max_lags": [length // 2 - 3],
        "cbar": [-0.01, -length, 1e-6 - 2 * length],
        "kappa": [1e6],
        "trim": [0.45],
    }
    pushed = [name for name in options if name in edges and rng.random() < 0.5]
    return options | {name: rng.choice(edges[name]) for name in pushed}


def cheapest_inference(test, options):
    """Options under which no table has to be simulated."""
    if "bootstrap" in TESTS[test].options.choices("inference"):
        return options | {"inference": "bootstrap", "replications": 39}
    kept = {name: value for name, value in options.items() if name != "cbar"}
    return kept | {"inference": "asymptotic"}


@every_test
def test_no_crash_and_no_nan(test):
    rng, answered = generator("odd", test), 0
    for options in option_sets(test) * 4:
        length = int(rng.choice([10, 11, 15, 30, 80]))
        options = cheapest_inference(test, pushed_to_the_edge(options, length, rng))
        if TESTS[test].takes_covariates and rng.random() < 0.5:
            options["covariates"] = [odd_series(length, rng)]
        try:
            result = run(test, odd_series(length, rng), **options)
        except UnitRootError as error:
            code = error.code
        else:
            json.dumps(result.model_dump(), allow_nan=False)
            assert 0 < result.p_value <= 1, options
            assert 0 < result.nobs_used <= length, options
            answered += 1
            continue
        assert code in REFUSALS, options
    assert answered
