import numpy as np
import pytest
from scipy.signal import lfilter

from tests.support.method_cases import generator
from tests.support.seasonal_cases import every_test, run, seasonal_sums, under_the_null

NOBS = 120
TIME = np.arange(NOBS)
SHOCKS = generator("seasonal warnings").standard_normal((200, NOBS))
PATTERN = np.resize([8, -1, -9, 2], NOBS)
unit_root_tests = pytest.mark.parametrize("test", ["hegy", "ocsb"])


def share(code, test, block, period=4, **options):
    results = [run(test, row, period=period, **options) for row in block]
    return np.mean([any(code in (w.code, None) for w in result.warnings) for result in results])


@every_test
@pytest.mark.parametrize("period", [4, 7, 12])
def test_warnings_are_rare_under_each_tests_own_null(test, period):
    assert share(None, test, under_the_null(test, SHOCKS, period), period) < 0.1


def test_a_fixed_pattern_is_no_cause_for_a_warning():
    assert share(None, "hegy", SHOCKS.cumsum(axis=1) + PATTERN) < 0.1
    assert share(None, "canova-hansen", SHOCKS + PATTERN) < 0.1


@every_test
def test_a_shift_in_variance_is_caught(test):
    block = under_the_null(test, SHOCKS * np.where(TIME < 40, 4, 1), 4)
    assert share("variance_shift", test, block) > 0.9


@unit_root_tests
def test_a_negative_seasonal_moving_average_is_caught(test):
    block = under_the_null(test, lfilter([1, 0, 0, 0, -0.6], [1], SHOCKS), 4)
    assert share("negative_moving_average", test, block) > 0.8


@unit_root_tests
def test_too_few_lags_are_caught(test):
    block = under_the_null(test, lfilter([1], [1, -0.6], SHOCKS), 4)
    assert share("autocorrelated_errors", test, block, lags=0) > 0.9
    assert share("lag_limit_reached", test, block[:50], max_lags=1) > 0.9
    assert share("lag_limit_reached", test, block) < 0.1


def test_a_trend_under_a_strong_pattern_is_caught():
    block = SHOCKS.cumsum(axis=1) + 0.5 * TIME + PATTERN
    assert share("unmodelled_trend", "hegy", block) > 0.9
    assert share("unmodelled_trend", "hegy", block, trend="ct") == 0


def test_canova_hansen_warns_of_an_ordinary_unit_root_until_it_is_allowed_for():
    block = SHOCKS.cumsum(axis=1) + PATTERN
    assert share("persistent_series", "canova-hansen", block) > 0.9
    assert share("persistent_series", "canova-hansen", block, difference=1) == 0
    assert share("persistent_series", "canova-hansen", block, lagged_level=True) == 0
    assert share("persistent_series", "canova-hansen", seasonal_sums(SHOCKS, 12), 12) < 0.05
