import math

import numpy as np
import pytest

import unitroot
from tests.support.arma import arma


def intervals(rho, nobs, rows, burn_in=0, **options):
    block = arma(np.random.default_rng(1), rows, nobs, ar=[rho], burn_in=burn_in)
    return [unitroot.root_interval(series, **options) for series in block]


def coverage(results, rho):
    return np.mean([result.lower <= rho <= result.upper for result in results])


def codes(result):
    return [notice.code for notice in result.warnings]


@pytest.mark.parametrize(
    ("rho", "trend"),
    [
        pytest.param(rho, trend, marks=() if (rho, trend) == (0.97, "c") else pytest.mark.size)
        for rho in (0.8, 0.9, 0.97, 1.0)
        for trend in ("c", "ct")
    ],
)
def test_the_interval_covers_and_the_estimate_is_median_unbiased(rho, trend):
    results = intervals(rho, 100, 1500, trend=trend)
    assert 0.87 <= coverage(results, rho) <= 0.93
    assert np.mean([result.estimate < rho for result in results]) == pytest.approx(0.5, abs=0.05)


@pytest.mark.size
@pytest.mark.parametrize(
    ("rho", "nobs", "options"),
    [
        (0.9, 100, {"burn_in": 200}),
        (0.9, 30, {"lags": 0, "trend": "n"}),
        (0.85, 100, {"lag_method": "bic"}),
        (0.85, 100, {"lag_method": "hq"}),
        (0.0, 150, {"lags": 4}),
        (-0.6, 80, {}),
        (0.5, 3000, {"lags": 1}),
        (0.998, 3000, {"lags": 0}),
        (1.02, 100, {"lags": 0}),
    ],
)
def test_coverage_holds_at_other_roots_lengths_and_lag_rules(rho, nobs, options):
    assert 0.87 <= coverage(intervals(rho, nobs, 1500, **options), rho) <= 0.93


def test_higher_confidence_widens_the_interval():
    (narrow,), (wide,) = intervals(0.9, 100, 1), intervals(0.9, 100, 1, confidence=0.99)
    assert wide.lower < narrow.lower < narrow.estimate == wide.estimate < narrow.upper < wide.upper


def test_half_lives_follow_the_roots():
    (stationary,) = intervals(0.7, 400, 1)
    assert stationary.lower**stationary.half_life.lower == pytest.approx(0.5)
    assert stationary.half_life.upper == pytest.approx(math.log(0.5) / math.log(stationary.upper))
    (alternating,) = intervals(-0.5, 400, 1)
    assert alternating.half_life.estimate == 0
    (explosive,) = intervals(1.05, 100, 1, lags=0)
    assert explosive.upper > 1
    assert explosive.half_life.upper is None


def test_an_empty_interval_gives_the_nearest_end_and_warns():
    (result,) = intervals(1.2, 100, 1, lags=0)
    assert result.lower == result.upper > 1
    assert "empty_interval" in codes(result)


def test_lags_make_the_interval_approximate_and_it_says_so():
    assert "approximate_interval" in codes(intervals(0.9, 100, 1, lags=2)[0])
    assert "approximate_interval" not in codes(intervals(0.9, 100, 1, lags=0)[0])


@pytest.mark.parametrize(
    ("series", "options", "code"),
    [
        (range(1, 199, 2), {}, "deterministic_series"),
        ([1, 3, 2, 5, 4, 4, 7, 1, 2, 8, 3, 3], {"lags": 9}, "too_many_lags"),
        (range(20), {"lags": 1, "max_lags": 3}, "invalid_request"),
    ],
)
def test_refusals(series, options, code):
    with pytest.raises(unitroot.UnitRootError) as refusal:
        unitroot.root_interval(series, **options)
    assert refusal.value.code == code


@pytest.mark.parametrize("nobs", [12, 30, 100, 150, 350, 2000])
@pytest.mark.parametrize("confidence", [0.5, 0.999])
def test_the_interval_of_a_walk_never_reaches_minus_one(nobs, confidence):
    results = intervals(1.0, nobs, 20, lags=0, confidence=confidence)
    assert np.median([result.lower for result in results]) > -1
    assert np.median([result.estimate for result in results]) > 1 - 4 / nobs


def test_a_root_near_minus_one_is_found():
    results = intervals(-0.97, 150, 200, lags=0)
    assert np.median([result.estimate for result in results]) == pytest.approx(-0.97, abs=0.01)


def test_a_variance_shift_is_not_met_with_an_option_that_the_interval_lacks():
    shocks = np.random.default_rng(3).standard_normal(200) * np.repeat([1, 6], 100)
    warnings = {
        each.code: each.message for each in unitroot.root_interval(shocks.cumsum()).warnings
    }
    assert "inference" not in warnings["variance_shift"]
