import numpy as np
import pytest

import unitroot
from tests.support.arma import arma
from tests.support.method_cases import TESTS, warning_codes

ROWS, NOBS = 300, 100
TIME = np.arange(NOBS)


@pytest.fixture
def rng():
    return np.random.default_rng(1)


def share(code, block, test=unitroot.adf, **options):
    return np.mean([code in {w.code for w in test(row, **options).warnings} for row in block])


def walks(rng, **errors):
    return arma(rng, ROWS, NOBS, **errors).cumsum(axis=1)


@pytest.mark.parametrize("name", TESTS)
def test_warnings_are_rare_under_each_tests_own_null(name, rng):
    kind, test = TESTS[name], getattr(unitroot, name.replace("-", "_"))
    for model in kind.models():
        noise = rng.standard_normal((500, 2, NOBS))
        warned = [
            test(
                shocks if kind.hypothesis == "stationary" else shocks.cumsum(),
                covariates=[shocks + other] if kind.takes_covariates else None,
                **model,
            ).warnings
            != ()
            for shocks, other in noise
        ]
        assert np.mean(warned) < 0.10, model


def test_the_t_stat_rule_is_not_blamed_for_stopping_at_its_limit_by_chance(rng):
    assert share("lag_limit_reached", walks(rng), lag_method="t_stat") < 0.04


def test_a_negative_moving_average_is_caught(rng):
    assert share("negative_moving_average", walks(rng, ma=[-0.8])) > 0.75


@pytest.mark.parametrize("ar", [(), (0.5,), (0.9,)])
def test_a_plain_stationary_series_is_seldom_taken_for_a_moving_average(ar, rng):
    assert share("negative_moving_average", arma(rng, ROWS, NOBS, ar=ar)) < 0.15


@pytest.mark.parametrize(("at", "ratio"), [(20, 0.2), (50, 3.0), (80, 5.0)])
def test_a_shift_in_variance_is_caught(at, ratio, rng):
    block = (arma(rng, ROWS, NOBS) * np.where(at > TIME, 1, ratio)).cumsum(axis=1)
    assert share("variance_shift", block) > 0.85


def test_a_warning_goes_once_its_remedy_is_applied(rng):
    remedy = {"lag_method": "maic", "inference": "bootstrap", "replications": 99}
    shifted = (arma(rng, 20, NOBS) * np.where(TIME < 20, 1, 0.2)).cumsum(axis=1)
    assert share("variance_shift", shifted, **remedy) == 0
    assert share("negative_moving_average", walks(rng, ma=[-0.8])[:20], **remedy) == 0


@pytest.mark.parametrize("lag_method", ["aic", "t_stat"])
def test_a_lag_search_that_hits_its_limit_is_caught(lag_method, rng):
    block = walks(rng, ar=[0, 0.7])
    assert share("lag_limit_reached", block, max_lags=2, lag_method=lag_method) > 0.95


@pytest.mark.parametrize("test", [unitroot.adf, unitroot.kpss])
def test_a_trend_tested_without_one_is_caught(test, rng):
    for block in (walks(rng) + 0.5 * TIME, arma(rng, ROWS, NOBS, ar=[0.5]) + 0.1 * TIME):
        assert share("unmodelled_trend", block, test) > 0.9
        assert share("unmodelled_trend", block, test, trend="ct") == 0


@pytest.mark.parametrize(
    "pattern", [[3, -1, 0, -2], 5 * np.sin(np.arange(12) * np.pi / 6), range(7)]
)
@pytest.mark.parametrize("test", [unitroot.adf, unitroot.kpss])
def test_seasonality_is_caught_and_its_period_named(pattern, test, rng):
    block = walks(rng) + np.resize(pattern, NOBS)
    phrase = f"every {len(pattern)} "
    named = [any(phrase in warning.message for warning in test(row).warnings) for row in block]
    assert np.mean(named) > 0.9


def test_a_smooth_series_is_seldom_taken_for_a_seasonal_one(rng):
    assert share("seasonality", walks(rng).cumsum(axis=1)) < 0.05


def test_kpss_on_a_very_persistent_series_is_caught(rng):
    assert share("persistent_series", arma(rng, ROWS, NOBS, ar=[0.9]), unitroot.kpss) > 0.85


def test_a_start_far_from_zero_is_caught_without_a_constant(rng):
    assert share("nonzero_start", walks(rng) + 20, trend="n") == 1


def test_a_procedure_that_assumes_uncorrelated_errors_says_when_they_are_not(rng):
    block = walks(rng, ar=[0.6])
    assert share("autocorrelated_errors", block, unitroot.bhargava) > 0.95
    assert share("autocorrelated_errors", block, lags=0) > 0.95
    assert share("autocorrelated_errors", block) == 0


def test_a_spike_is_still_found_among_the_many_bends_of_a_long_series():
    walk = np.random.default_rng(8).standard_normal(300_000).cumsum()
    assert "outliers" not in warning_codes(unitroot.adf(walk, lags=0))
    walk[1234] += 8
    assert "outliers" in warning_codes(unitroot.adf(walk, lags=0))
