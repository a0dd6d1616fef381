"""Relations that shift once: Gregory-Hansen, and the other tests' hint at it."""

import numpy as np
import pytest

import unitroot
from tests.support.groups import codes, system, walks
from tests.support.relations import GROUPS, days, reference_cases, related
from tests.support.twins.relations import gregory_hansen

MODELS = [{}, {"trend": "ct"}, {"break_in": "weights"}]


def run(series, **options):
    """The statistic does not depend on the tables, so the shipped limit spares a simulation."""
    return unitroot.gregory_hansen(series, inference="asymptotic", **options)


@pytest.mark.parametrize("case", reference_cases("gregory-hansen"), ids=str)
def test_the_statistic_and_its_date_match_r(case):
    result = run(GROUPS[case["group"]], **case["options"])
    assert result.statistic == pytest.approx(case["statistic"], rel=1e-6)
    assert result.details["break_after"] == case["break_after"]


@pytest.mark.parametrize("model", MODELS, ids=str)
@pytest.mark.parametrize(
    ("members", "nobs", "lags"),
    [
        (2, 22, {}),
        (2, 40, {"lags": 9}),
        (3, 45, {"lag_method": "maic"}),
        (3, 130, {"lag_method": "bic", "min_lags": 1, "max_lags": 3}),
        (5, 40, {"lag_method": "t_stat"}),
    ],
)
def test_each_setting_agrees_with_the_twin(model, members, nobs, lags):
    y = system(members, nobs, nobs + len(model), spreads=members % 2, momentum=0.4) + 5
    result, twin = run(y, **model, **lags), gregory_hansen(y, model | lags)
    assert result.statistic == pytest.approx(twin["statistic"], rel=1e-7)
    assert (result.details["break_after"], result.lags) == (twin["break_after"], twin["lags"])


def test_units_levels_and_trends_do_not_matter():
    y, units = system(3, 100, 2, spreads=1), np.array([1e-120, 3.0, 1e150])
    moved = (y + [1e6, -5, 0] + np.arange(100)[:, np.newaxis] * [30, 0, -1]) * units
    plain, result = run(y, trend="ct"), run(moved, trend="ct")
    assert result.statistic == pytest.approx(plain.statistic, rel=1e-7)
    assert result.details["shift"] == pytest.approx(plain.details["shift"] * units[0], rel=1e-6)


@pytest.mark.parametrize("shift", [10, -1e3, 1e6])
def test_a_jump_is_dated_and_measured_and_leaves_no_spike_in_the_spread(shift):
    pair = related(200, 3, root=0.5, shift=shift, after=120)
    pair["y"][:2] = np.nan
    result = unitroot.gregory_hansen(pair, dates=days(200), spread=True)
    assert "are cointegrated" in result.conclusion
    assert result.details["last_before_break"] == 119
    assert result.details["first_after_break_date"] == days(200)[120]
    assert result.details["shift"] == pytest.approx(shift, abs=1.5)
    assert result.spread.intercept == pytest.approx(3 + shift, abs=1.5)
    assert np.abs(result.spread.values).max() < 5


def test_weights_that_change_are_given_for_both_stretches():
    pair = related(300, 4, root=0.3, turn=-1, shift=15, after=180)
    result = unitroot.gregory_hansen(pair, break_in="weights", spread=True)
    assert result.reject
    assert result.details["weights_before_break"]["x"] == pytest.approx(-2, abs=0.15)
    assert result.vectors[0]["x"] == pytest.approx(-1, abs=0.15)
    latest = pair["y"][-1] + result.vectors[0]["x"] * pair["x"][-1] - result.spread.intercept
    assert result.spread.values[-1] == pytest.approx(latest)
    assert result.spread.standard_deviation < 1.3


def test_a_jump_in_one_of_two_unrelated_walks_is_seldom_called_cointegration():
    results = [unitroot.gregory_hansen(related(200, seed, root=1, shift=60)) for seed in range(100)]
    assert np.mean([result.reject for result in results]) > 0.25
    assert np.mean(["are cointegrated" in result.conclusion for result in results]) < 0.08
    assert any("misplaced_break" in codes(result) for result in results)


@pytest.mark.parametrize("name", ["engle_granger", "phillips_ouliaris", "johansen", "ardl_bounds"])
def test_a_test_that_a_shift_defeats_hints_at_gregory_hansen(name):
    options = {"trend": "rc"} if name == "johansen" else {}
    hinted = []
    for seed in range(60):
        pair = related(200, seed, shift=10 * (-1) ** seed, after=50 + 2 * seed)
        result = getattr(unitroot, name)(pair, **options)
        hints = [one.message for one in result.warnings if one.code == "shifted_spread"]
        hinted += [bool(hints)] * (not result.reject)
        if hints:
            assert f"position {49 + 2 * seed}," in hints[0]
            assert "`gregory-hansen`" in hints[0]
            assert unitroot.gregory_hansen(pair).reject
    assert len(hinted) > 25
    assert np.mean(hinted) > 0.8


def test_unrelated_walks_seldom_get_the_hint():
    results = [unitroot.engle_granger(walks(2 + seed % 3, 150, seed)) for seed in range(300)]
    assert np.mean(["shifted_spread" in codes(result) for result in results]) < 0.03


def test_a_date_at_which_a_series_is_the_dummy_is_passed_over():
    group = walks(2, 100, 7) | {"step": (np.arange(100) >= 50) * 1.0}
    assert np.isfinite(run(group, lags=0).statistic)


@pytest.mark.parametrize(
    ("series", "options", "code"),
    [
        (walks(2, 60), {"trend": "ct", "break_in": "weights"}, "invalid_request"),
        (walks(6, 30), {"break_in": "weights"}, "series_too_short"),
        (walks(2, 60), {"lags": 40}, "too_many_lags"),
        ([walks()["a"], walks()["a"] + (np.arange(100) >= 40)], {}, "deterministic_series"),
    ],
)
def test_refusals(series, options, code):
    with pytest.raises(unitroot.UnitRootError) as refusal:
        unitroot.gregory_hansen(series, **options)
    assert refusal.value.code == code


def test_a_series_that_is_stationary_around_a_step_is_related_to_nothing():
    for seed in range(20):
        noise = np.random.default_rng([seed, 1]).standard_normal(200)
        result = unitroot.gregory_hansen(
            {"y": noise + 8 * (np.arange(200) > 90), **walks(1, 200, seed)}
        )
        assert result.reject
        assert "`y`, which looks stationary but for a shift" in result.conclusion
