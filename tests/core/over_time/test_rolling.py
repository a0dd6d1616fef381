"""Rolling tests: each window is the single test, and the overall p-value allows for them all."""

import numpy as np
import pandas as pd
import pytest

import unitroot
from tests.support.over_time import calm, codes, noise
from tests.support.twins.regression import adf_fit, choose_lags
from unitroot.kernels.dickey_fuller import LAG_RULES
from unitroot.kernels.rolling_adf import rolling_adf
from unitroot.methods.catalogue import TESTS

WALK = noise(160, 1).cumsum()
CANNOT_ROLL = {"cadf", "elliott-jansson", "perron", "rals"}


@pytest.fixture(autouse=True)
def few_draws(monkeypatch):
    monkeypatch.setattr("unitroot.over_time.windows._SIMULATION_SECONDS", 0)
    monkeypatch.setattr("unitroot.over_time.windows._FEWEST_DRAWS", 0)


def assert_each_window_is_the_single_test(y, test, layout, **options):
    result = unitroot.rolling(y, test, **layout, **options)
    own = dict(test)
    single = getattr(unitroot, own.pop("test").replace("-", "_"))
    for window in result.windows:
        try:
            alone = single(y[window.first : window.last + 1], **own, **options)
        except unitroot.UnitRootError:
            assert (window.statistic, window.p_value, window.lags) == (None, None, None)
        else:
            assert window.lags == alone.lags
            assert window.statistic == pytest.approx(alone.statistic, rel=1e-7)
            assert window.p_value == pytest.approx(alone.p_value, rel=1e-6)
    return result


@pytest.mark.parametrize("terms", range(4))
@pytest.mark.parametrize("method", LAG_RULES)
def test_the_updated_regression_is_its_twins(terms, method):
    y = (calm(150, 2, 0.6) + 0.5 * calm(150, 3, -0.7)).cumsum()
    firsts, lengths = np.arange(0, 100, 2), np.linspace(40, 52, 50).astype(int)
    found = rolling_adf(y[None], terms, (LAG_RULES[method], 1, 4), firsts, lengths)[:, 0]
    for (tau, rho, lags), first, length in list(zip(found.T, firsts, lengths, strict=True))[::3]:
        window = y[first : first + length]
        assert lags == choose_lags(window, terms, {"min_lags": 1, "max_lags": 4}, method)
        fit = adf_fit(window, int(lags), terms)
        expected = fit.tau, fit.rows * fit.coefficients[0] / (1 - fit.lag_sum(int(lags)))
        assert (tau, rho) == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("name", sorted(TESTS.keys() - CANNOT_ROLL))
def test_every_test_rolls(name):
    test = {"test": name, "level": 0.2} | ({"period": 4} if TESTS[name].needs_period else {})
    assert_each_window_is_the_single_test(WALK[:52], test, {"window": 48, "step": 2})


def hard():
    """Cross-products lose their digits here, and later values dwarf earlier ones."""
    y = WALK.copy()
    y[20] += 1e7
    y[50:95] = y[50]
    y[95:125] += 1e5 * np.arange(30)
    y[150:] *= 1e200
    return y


@pytest.mark.parametrize(
    ("series", "test", "layout", "options"),
    [
        (WALK, {}, {}, {}),
        (WALK, {"trend": "ctt", "form": "rho", "lags": 2}, {"step": 3}, {}),
        (WALK, {"trend": "n", "inference": "asymptotic"}, {"step": 50}, {}),
        (WALK, {"lag_method": "maic"}, {"expanding": True, "step": 4}, {}),
        (np.exp(WALK), {}, {"step": 9}, {"transform": "log", "difference": 1}),
        (WALK + np.resize([9, 0, 4, 1], 160), {"lags": 0}, {"step": 7}, {"period": 4}),
        (hard(), {}, {}, {}),
        (hard(), {"trend": "ct"}, {"step": 2}, {}),
        (WALK + 30 * (np.arange(160) % 45 == 7), {}, {"step": 4}, {"outliers": "replace"}),
        *(
            (np.where(np.arange(160) % 29 == 10, np.nan, WALK), {}, {}, {"missing": missing})
            for missing in ("drop", "fill")
        ),
    ],
)
def test_each_window_of_adf_is_the_single_test(series, test, layout, options):
    test, layout = {"test": "adf"} | test, {"window": 40} | layout
    result = assert_each_window_is_the_single_test(series, test, layout, **options)
    untested = any(window.statistic is None for window in result.windows)
    assert ("untested_windows" in codes(result)) == untested


def test_zeros_count_at_the_ends_of_a_window_too():
    gappy = np.where(np.arange(160) % 20 == 10, np.nan, WALK)
    result = unitroot.rolling(gappy, window=40, step=10, missing="zero")
    assert result.windows == unitroot.rolling(np.nan_to_num(gappy), window=40, step=10).windows


def test_windows_are_laid_from_the_first_value_and_named_by_the_input():
    series = pd.Series([np.nan, *WALK[:60]], pd.period_range("2000-01", periods=61, freq="M"))
    for expanding, firsts in ((False, [1, 13, 25]), (True, [1, 1, 1])):
        windows = unitroot.rolling(series, window=30, step=12, expanding=expanding).windows
        assert [(each.first, each.last) for each in windows] == list(
            zip(firsts, [30, 42, 54], strict=True)
        )
    assert (windows[0].first_date, windows[0].last_date) == ("2000-02", "2002-07")


@pytest.mark.parametrize("test", ["adf", "kpss", "variance-ratio"])
def test_windows_that_share_nothing_have_sidaks_p_value(test, monkeypatch):
    monkeypatch.setattr("unitroot.over_time.windows._FEWEST_DRAWS", 8000)
    result = unitroot.rolling(noise(160, 4) if test == "kpss" else WALK, test, window=40, step=40)
    expected = 1 - (1 - result.most_extreme.p_value) ** 4
    assert result.p_value == pytest.approx(expected, abs=4 * result.inference.standard_error)
    assert result.window_level == pytest.approx(1 - 0.95**0.25, rel=0.2)


def test_a_seasonal_test_takes_its_period_from_the_dates():
    quarterly = pd.Series(WALK[:52], pd.period_range("2000", periods=52, freq="Q"))
    test = {"test": "hegy", "level": 0.2}
    assert unitroot.rolling(quarterly, test, window=48, step=2).settings["period"] == 4


def test_one_window_has_its_own_p_value():
    assert unitroot.rolling(WALK, window=160).p_value == pytest.approx(unitroot.adf(WALK).p_value)


def test_a_stationary_stretch_is_found_and_a_walks_chance_windows_are_not():
    chance = unitroot.rolling(WALK, window=50)
    assert chance.most_extreme.p_value < 0.05 < chance.p_value
    y = WALK.copy()
    y[60:120] = y[60] + noise(60, 5)
    found = unitroot.rolling(y, window=50)
    assert found.reject
    assert 50 <= found.most_extreme.first <= 75
    for result in (chance, found):
        assert result.reject == (result.most_extreme.p_value <= result.window_level)
        assert result.most_extreme.span() in result.conclusion
        assert result.most_extreme.span() in " ".join(str(result).split())
        assert result.to_frame().p_value.tolist() == list(result.plot().data[0].y)


def test_heavy_tails_are_warned_of():
    jumpy = np.random.default_rng(7).standard_t(3, 160).cumsum()
    found = [codes(unitroot.rolling(y, window=50, step=20)) for y in (jumpy, WALK)]
    assert ["heavy_tails" in each for each in found] == [True, False]


def test_warnings_name_remedies_that_a_rolling_test_has():
    y = WALK + np.resize([9, 0, 4, 1], 160)
    (warning,) = [
        each
        for each in unitroot.rolling(y, window=80, step=40).warnings
        if each.code == "seasonality"
    ]
    assert "Set `period` to 4" in warning.message
    louder = unitroot.rolling((noise(160, 6) * np.repeat([1, 6], 80)).cumsum(), window=150, step=5)
    assert "variance_shift" in codes(louder)
    assert "bootstrap" not in str(louder)
    spiky = WALK + 30 * np.isin(np.arange(160), [10, 150])
    assert "positions 10, 150" in " ".join(str(unitroot.rolling(spiky, window=40, step=20)).split())


@pytest.mark.parametrize(
    ("series", "test", "options", "code", "words"),
    [
        *(
            (WALK, {"test": name, **TESTS[name].example}, {}, "invalid_request", "cannot roll")
            for name in sorted(CANNOT_ROLL)
        ),
        (WALK, {"test": "adf", "inference": "auto"}, {}, "invalid_request", "`finite_sample`"),
        (WALK, {"test": "adf", "lags": 30}, {}, "too_many_lags", "In each window"),
        (WALK, "adf", {"window": 161}, "series_too_short", "160 values"),
        (WALK, "adf", {"window": None}, "invalid_request", "required"),
        (np.arange(160.0), "adf", {}, "deterministic_series", "No window"),
        (noise(7000, 1), "adf", {"expanding": True}, "too_large", "Raise `step` to 3"),
    ],
)
def test_refusals_name_the_cause(series, test, options, code, words):
    with pytest.raises(unitroot.UnitRootError, match=words) as refusal:
        unitroot.rolling(series, test, **{"window": 40} | options)
    assert refusal.value.code == code


def test_many_series_are_each_tested_as_one_is():
    entries = [
        {"id": "walk", "values": WALK},
        {"id": "seasonal", "values": WALK[:100], "period": 4},
        {"id": "short", "values": WALK[:20]},
    ]
    test = {"test": "adf", "lags": 0}
    many = unitroot.rolling_many(entries, test, window=40, step=7)
    assert [each.result for each in many.results] == [
        unitroot.rolling(WALK, test, window=40, step=7),
        unitroot.rolling(WALK[:100], test, window=40, step=7, period=4),
        None,
    ]
    assert many.to_frame().p_value[0] == many.results[0].result.p_value
    assert "error: series_too_short" in str(many)
    assert len(many.plot().data[1].y) == 9
