"""`period`, `outliers` and `inference: auto` on the tests of one series."""

import numpy as np
import pytest

import unitroot
from tests.support.method_cases import every_test, generator, refusal, run, walk, warning_codes
from tests.support.real_series import autoregression
from unitroot.methods.catalogue import TESTS, procedure_for
from validation.size.cells import measure

TIME = np.arange(100)
AUTO = {"inference": "auto", "replications": 199}


def rate(test, rho, process, replications=3000):
    study = unitroot.power_study(
        [test], nobs=100, rho=[rho], process=process, replications=replications, seed=1
    )
    return study.rows[0].rejection_rate


def moving_average():
    return np.convolve(generator("ma").standard_normal(301), [1, -0.8], "valid").cumsum()


@pytest.mark.parametrize("period", [7, 12.5])
def test_the_pattern_is_that_of_least_squares_beside_a_trend(period):
    if period == 7:
        seasons = np.eye(7)[TIME % 7, 1:] - 1 / 7
    else:
        angles = 2 * np.pi * np.outer(TIME, np.arange(1, 7)) / period
        seasons = np.hstack([np.cos(angles), np.sin(angles)])
    fit = np.linalg.lstsq(np.column_stack([np.ones(100), TIME, seasons]), walk())[0]
    options = {"lags": 1, "inference": "asymptotic"}
    expected = unitroot.adf(walk() - seasons @ fit[2:], **options).statistic
    assert unitroot.adf(walk(), period=period, **options).statistic == pytest.approx(expected)


@every_test
def test_a_fixed_pattern_changes_nothing(test):
    options = {"period": 4, "inference": "asymptotic"}
    plain = run(test, walk(), **options)
    seasonal = run(test, walk() + np.resize([9, -1, 0, -8], 100), **options)
    assert seasonal.statistic == pytest.approx(plain.statistic, rel=1e-7)
    assert "seasonality" not in warning_codes(seasonal)


@pytest.mark.parametrize(("test", "period", "nobs"), [("adf", 12, 40), ("kpss", 30.4, 70)])
def test_the_null_has_the_pattern_taken_out_too(test, period, nobs):
    declared = TESTS[test]
    cell = measure(procedure_for(declared.options(period=period), declared.shape(nobs)), 40_000)
    assert cell.holds, str(cell)


def test_period_one_is_none_and_a_period_needs_two_cycles():
    assert unitroot.adf(walk(), period=1) == unitroot.adf(walk())
    assert refusal("adf", walk(), period=50).code == "series_too_short"
    assert refusal("adf", walk(), period=1.5).field == ("period",)


def test_a_batch_gives_its_period_to_the_tests_that_have_none():
    tests = ["ocsb", {"test": "ocsb", "period": 4}]
    rows = unitroot.batch({"a": walk()}, tests, period=12).results
    assert [row.result.settings["period"] for row in rows] == [12, 4]


@every_test
def test_spikes_are_named_and_can_be_replaced(test):
    spiky, mended = walk(), walk()
    spiky[[30, 61]] += 40
    mended[[30, 61]] = (mended[[29, 60]] + mended[[31, 62]]) / 2
    (warning,) = (each for each in run(test, spiky).warnings if each.code == "outliers")
    assert "positions 30, 61" in warning.message
    result = run(test, spiky, outliers="replace")
    assert result.details["replaced_outliers"] == [30, 61]
    assert "outliers_replaced" in warning_codes(result)
    assert result.statistic == pytest.approx(run(test, mended).statistic)


@pytest.mark.size
def test_auto_holds_the_size_of_adf_and_keeps_its_power():
    auto = {"test": "adf", **AUTO}
    assert rate(auto, 1.0, {"ma": [-0.8]}) <= 0.14
    assert rate(auto, 1.0, {"variance_break": {"fraction": 0.2, "ratio": 0.2}}) <= 0.10
    assert rate(auto, 0.8, {}) >= rate("adf", 0.8, {}) - 0.05


@pytest.mark.size
def test_auto_holds_the_size_of_kpss_on_a_persistent_series_and_keeps_some_power():
    auto = {"test": "kpss", **AUTO}
    assert rate(auto, 0.9, {"initial": "stationary"}, 1500) <= 0.09
    assert rate(auto, 1.0, {}, 1500) >= 0.40


def test_auto_says_what_it_used_and_why():
    plain, troubled = unitroot.adf(walk(), **AUTO), unitroot.adf(moving_average(), **AUTO)
    assert (plain.inference.method, plain.p_value) == (
        "finite_sample",
        unitroot.adf(walk()).p_value,
    )
    assert "table" in plain.inference.reason
    remedy = {"inference": "bootstrap", "lag_method": "maic", "replications": 199}
    assert troubled.p_value == unitroot.adf(moving_average(), **remedy).p_value
    assert troubled.inference.method == "bootstrap"
    assert "moving average" in troubled.inference.reason
    assert "negative_moving_average" not in warning_codes(troubled)


@pytest.mark.parametrize("given", [{"lag_method": "aic"}, {"lags": 1}])
def test_auto_changes_no_option_that_was_given(given):
    assert unitroot.adf(moving_average(), **AUTO).settings["lag_method"] == "maic"
    result = unitroot.adf(moving_average(), **AUTO, **given)
    assert result.settings.items() >= given.items()
    assert "negative_moving_average" in warning_codes(result)


def test_auto_stays_open_in_a_stored_request():
    spec = TESTS["adf"].options
    assert spec.parse(spec(inference="auto").model_dump()).leaves_lag_method_open()
    named = spec(inference="auto", lag_method="aic")
    assert not spec.parse(named.model_dump()).leaves_lag_method_open()


def test_a_far_start_is_warned_of_where_it_does_harm():
    rng = generator("far start")
    block = [autoregression([12, *rng.standard_normal(99)], 0.8) for _ in range(100)]
    for function in (unitroot.dfgls, unitroot.ers, unitroot.ng_perron, unitroot.root_interval):
        assert np.mean(["far_start" in warning_codes(function(y)) for y in block]) > 0.9
    assert not any("far_start" in warning_codes(unitroot.adf(y)) for y in block)


def test_long_white_noise_is_seldom_taken_for_a_moving_average():
    noise = generator("noise").standard_normal((1000, 500))
    assert (
        np.mean(["negative_moving_average" in warning_codes(unitroot.adf(y)) for y in noise]) < 0.05
    )
