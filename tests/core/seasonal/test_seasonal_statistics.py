"""The statistics, against other programs, slow twins and their own invariances."""

import json
from itertools import product
from pathlib import Path

import numpy as np
import pytest

import unitroot
from tests.support.method_cases import generator
from tests.support.seasonal_cases import (
    TESTS,
    evaluate,
    every_test,
    seasonal_sums,
    seasonal_walk,
    statistics,
)
from tests.support.twins.seasonal import TWINS
from unitroot.data.sample import Sample
from unitroot.methods.catalogue import procedure_for

PEERS = json.loads((Path(__file__).parents[2] / "data" / "seasonal_results.json").read_text())
LAGS = [
    {},
    {"lags": 0},
    {"lags": 5},
    {"lag_method": "bic", "min_lags": 1},
    {"lag_method": "hq"},
    {"lag_method": "t_stat", "max_lags": 6},
]
HEGY_MODELS = [{"trend": "n"}] + [
    {"trend": trend, "seasonal_dummies": dummies}
    for trend in ("c", "ct")
    for dummies in (True, False)
]
OPTIONS = {
    "hegy": [model | lags for model, lags in product(HEGY_MODELS, LAGS)],
    "canova-hansen": [
        {"trend": trend, "lagged_level": lagged, "bandwidth": bandwidth}
        for trend, lagged, bandwidth in product(("c", "ct"), (False, True), (None, 0, 3, 31))
    ],
    "ocsb": LAGS * 6,
}


def assert_like_the_twin(test, y, tolerance=1e-8, **options):
    twin, outcome = TWINS[test](y, **options), evaluate(test, y, **options)
    assert statistics(test, y, **options) == pytest.approx(twin.statistics, rel=tolerance), options
    counts = (outcome.nobs_used, outcome.lags, outcome.bandwidth)
    assert [np.asarray(count).item() for count in counts] == [
        twin.nobs_used,
        twin.lags,
        twin.bandwidth,
    ]


def test_no_peer_case_is_lost():
    assert len(PEERS["cases"]) == 34


@pytest.mark.parametrize(
    "case", PEERS["cases"], ids=lambda case: f"{case['test']} {case['series']}"
)
def test_peer_result(case):
    options = case["options"]
    outcome = evaluate(case["test"], PEERS["series"][case["series"]], **options)
    form = (options["form"], options["harmonic"]) if "harmonic" in options else options.get("form")
    assert outcome.statistics[form].item() == pytest.approx(case["statistic"], rel=0, abs=1e-7)
    for count in case.keys() & {"lags", "bandwidth"}:
        assert getattr(outcome, count).item() == case[count]


@every_test
@pytest.mark.parametrize("period", [2, 3, 4, 7, 12, 25])
def test_every_form_agrees_with_the_twin(test, period):
    rng = generator("twins", test, period)
    for options in OPTIONS[test]:
        shocks = rng.standard_normal(3 * period + rng.integers(30, 90))
        errors = np.convolve(shocks, [1, rng.uniform(-0.8, 0.8), 0.3], "same")
        y = (errors, errors.cumsum(), seasonal_sums(errors, period))[rng.integers(3)]
        pattern = np.resize(rng.normal(0, 3, period), len(y))
        assert_like_the_twin(test, y + pattern, period=period, **options)


@pytest.mark.parametrize(
    ("test", "length", "options"),
    [("hegy", 37, {}), ("hegy", 27, {"trend": "n", "lags": 1}), ("canova-hansen", 25, {})],
)
def test_the_shortest_series_agree_with_the_twin(test, length, options):
    assert_like_the_twin(test, seasonal_walk(length, 12), period=12, **options)


@every_test
def test_nearly_collinear_lags_keep_their_digits(test):
    time = np.arange(200)
    y = np.sin(0.3 * time) + 1e-5 * generator("collinear").standard_normal(200)
    for model in [{}] if test == "ocsb" else [{"trend": "c"}, {"trend": "ct"}]:
        assert_like_the_twin(test, y, tolerance=1e-6, period=7, **model)


def test_without_dummies_the_zero_form_is_adf_with_more_lags():
    y = seasonal_walk(90, 7)
    zero = statistics("hegy", y, period=7, lags=2, trend="ct", seasonal_dummies=False)["zero"]
    adf = unitroot.adf(y, lags=8, trend="ct", inference="asymptotic")
    assert zero == pytest.approx(adf.statistic, rel=1e-9)


@every_test
def test_level_and_scale_change_nothing(test):
    y = seasonal_walk()
    for changed in (y + 1e9, -y, y * 1e-12, y * 1e150, y * 1e200):
        assert statistics(test, changed, period=4) == pytest.approx(
            statistics(test, y, period=4), rel=1e-5
        )


@pytest.mark.parametrize("test", ["hegy", "canova-hansen"])
def test_a_huge_fixed_pattern_and_slope_change_nothing(test):
    y, options = seasonal_walk(122), {"period": 4, "trend": "ct"}
    changed = y + 1e6 * np.arange(122) + np.resize([3e7, -1e7, 0, 5e6], 122)
    assert statistics(test, changed, **options) == pytest.approx(
        statistics(test, y, **options), rel=1e-5
    )


@every_test
def test_a_row_of_a_block_is_tested_as_if_alone(test):
    block = seasonal_sums(generator("block").standard_normal((20, 61)), 12) / 32
    block[3] = np.resize(block[3, :12], 61)
    procedure = procedure_for(TESTS[test].options(period=12), Sample(block).shape)
    together = procedure.evaluate(Sample(block)).statistics
    for row in range(len(block)):
        for form, alone in procedure.evaluate(Sample(block[[row]])).statistics.items():
            np.testing.assert_allclose(together[form][row], alone[0], rtol=1e-10)
            assert np.isnan(alone[0]) == (row == 3)
