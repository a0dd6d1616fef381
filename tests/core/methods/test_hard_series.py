"""Series that break other unit root programs, put to every test."""

import json
import math
import re
import tracemalloc

import numpy as np
import pytest

import unitroot
from tests.support.method_cases import (
    TESTS,
    covariates_for,
    evaluate,
    every_test,
    generator,
    refusal,
    run,
    walk,
    warning_codes,
)
from tests.support.twins.catalogue import TWINS

WITH_LAGS = [test for test, kind in TESTS.items() if "lags" in kind.options.model_fields]
LINE = np.arange(1, 199, 2)
REPEATING = {
    "seven": [0, 0, 0, 0, 0, 1, 1] * 20,
    "thirteen": list(generator("pattern").standard_normal(13)) * 12,
}


def with_lags(test):
    """The options that make a test use lagged differences."""
    return {"long_run_variance": "ar"} if test == "pp" else {}


def with_slope(test):
    """The options that make a test fit a linear trend. The rest always do."""
    return {"trend": "ct"} if "ct" in TESTS[test].options.choices("trend") else {}


def assert_finite(result):
    json.dumps(result.model_dump(), allow_nan=False)
    assert 0 < result.p_value <= 1


@every_test
def test_a_constant(test):
    short = refusal(test, [5.0] * 8)
    assert short.code == "series_too_short"
    assert "at least 10" in short.detail
    assert refusal(test, [5.0] * 80).code == "constant_series"
    assert refusal(test, [0.1 + 0.2, 0.3] * 40).code == "constant_series"


@every_test
@pytest.mark.parametrize("line", [LINE, 0.1 * LINE + 1e6], ids=["whole", "rounded"])
def test_a_straight_line(test, line):
    assert refusal(test, line, **with_slope(test)).code == "deterministic_series"
    assert refusal(test, line, difference=1).code == "constant_series"


@every_test
def test_a_straight_line_without_a_fitted_slope(test):
    if test in ("kpss", "bhargava"):
        # These regress on no lagged value, so nothing fits the line.
        assert "unmodelled_trend" in warning_codes(run(test, LINE))
    else:
        assert refusal(test, LINE).code == "deterministic_series"


@pytest.mark.parametrize("rate", [1e-6, 1e-4, 0.05])
def test_the_logarithm_of_steady_growth_is_a_straight_line(rate):
    growth = np.exp(rate * np.arange(100))
    assert refusal("adf", growth, transform="log", trend="ct").code == "deterministic_series"


@pytest.mark.parametrize("test", WITH_LAGS)
@pytest.mark.parametrize("pattern", REPEATING)
def test_a_repeating_pattern_under_a_lag_search(test, pattern):
    assert refusal(test, REPEATING[pattern], **with_lags(test)).code == "deterministic_series"


@pytest.mark.parametrize("method", ["newey_west", "andrews"])
@pytest.mark.parametrize("pattern", REPEATING)
def test_kpss_caps_its_bandwidth_on_a_repeating_pattern(method, pattern):
    y = np.array(REPEATING[pattern], float)
    outcome = evaluate("kpss", y, bandwidth_method=method)
    assert 0 <= outcome.bandwidth.item() <= len(y) // 4
    expected = TWINS["kpss"](y, bandwidth_method=method).statistics[None]
    assert outcome.statistics[None].item() == pytest.approx(expected)


@every_test
@pytest.mark.parametrize("y", [[0] * 10 + [2], [0, 0, 0, 0, 0, 0, 1, 1, 0, 0]], ids=["end", "bump"])
def test_nearly_all_zeros(test, y):
    try:
        result = run(test, y)
    except unitroot.UnitRootError as error:
        code = error.code
    else:
        assert_finite(result)
        assert abs(result.statistic) < 1e6
        code = "mostly_constant" if "mostly_constant" in warning_codes(result) else None
    assert code in ("deterministic_series", "mostly_constant")


@every_test
def test_extreme_units(test):
    plain = run(test, walk())
    largest = np.finfo(float).max / np.abs(walk()).max() * 0.999
    for factor in (1e-300, 1e-12, 1e150, 1e200, largest):
        result = run(test, walk() * factor)
        assert result.statistic == pytest.approx(plain.statistic, rel=1e-9)
        assert result.warnings == plain.warnings


@every_test
def test_a_huge_level_or_slope(test):
    # The sum keeps about seven of the walk's digits.
    expected = pytest.approx(run(test, walk()).statistic, rel=1e-5, abs=1e-6)
    assert run(test, walk() + 1e9).statistic == expected
    options = with_slope(test)
    expected = pytest.approx(run(test, walk(), **options).statistic, rel=1e-5, abs=1e-6)
    assert run(test, walk() + 1e6 * np.arange(100), **options).statistic == expected


@every_test
def test_twelve_values(test):
    result = run(test, walk(12))
    assert_finite(result)
    assert "low_power" in warning_codes(result)
    assert (result.lags or 0) <= result.settings.get("max_lags", 0) <= 2


@pytest.mark.parametrize("test", WITH_LAGS)
@pytest.mark.parametrize("option", ["lags", "min_lags", "max_lags"])
def test_too_many_lags_states_the_most_that_fit(test, option):
    y, options = walk(12), with_lags(test)
    error = refusal(test, y, **options, **{option: 9})
    assert (error.code, error.field) == ("too_many_lags", (option,))
    most = int(re.search(r"at most (\d+)", error.detail)[1])
    assert refusal(test, y, **options, **{option: most + 1}).code == "too_many_lags"
    outcome = evaluate(test, y, **options, **{option: most}, **covariates_for(test, 12))
    assert all(math.isfinite(value.item()) for value in outcome.statistics.values())


@pytest.mark.parametrize(("test", "option"), [("kpss", "bandwidth"), ("variance-ratio", "horizon")])
def test_a_span_as_long_as_the_series(test, option):
    error = refusal(test, walk(12), **{option: 11})
    assert (error.code, error.field) == ("too_many_lags", (option,))
    assert "at most 10" in error.detail


@every_test
@pytest.mark.parametrize("missing", [None, math.nan])
def test_missing_ends_are_trimmed_and_reported(test, missing):
    covariates = {
        name: np.pad(values, ((0, 0), (2, 1))) for name, values in covariates_for(test, 100).items()
    }
    result = run(test, [missing, missing, *walk(), missing], **covariates)
    assert (result.statistic, result.nobs) == (run(test, walk()).statistic, 100)
    (notice,) = (warning for warning in result.warnings if warning.code == "missing_trimmed")
    assert "2 at the start and 1 at the end" in notice.message


@every_test
@pytest.mark.parametrize("missing", [None, math.nan])
def test_gaps_are_refused_with_their_positions_or_closed_on_request(test, missing):
    y = list(walk())
    y[40:40], y[7:7] = [missing], [missing]
    error = refusal(test, y)
    assert (error.code, error.field) == ("missing_values", ("series", 7))
    assert "7, 41" in error.detail
    covariates = {
        name: np.insert(values, [7, 40], 9.0, axis=1)
        for name, values in covariates_for(test, 100).items()
    }
    result = run(test, y, missing="drop", **covariates)
    assert result.statistic == run(test, walk()).statistic
    assert "missing_dropped" in warning_codes(result)


@every_test
def test_what_is_not_a_finite_number_is_refused_with_its_position(test):
    for value in (math.inf, -math.inf, 10**999, True, "1.5", "n/a", [1.0], 1j):
        error = refusal(test, [*walk(17), value, *walk(5)])
        assert (error.code, error.field) == ("invalid_request", ("series", 17)), value
        assert "position 17" in error.detail


@every_test
def test_memory_stays_near_the_size_of_a_long_series(test):
    y = walk(40_000)
    covariates = covariates_for(test, len(y))
    evaluate(test, y, **covariates)
    tracemalloc.start()
    try:
        evaluate(test, y, **covariates)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    # A design matrix with the default 54 lags would alone take 56 times the series.
    assert y.nbytes < peak < 20 * y.nbytes


def test_kpss_p_values_are_not_clipped():
    noise = generator("tails").standard_normal(200)
    assert unitroot.kpss(np.diff(noise), long_run_variance="none").p_value > 0.99
    assert 0 < unitroot.kpss(noise.cumsum(), long_run_variance="none").p_value < 1e-6
