"""The bounds test: its statistic, its two nulls and its long-run weights."""

import numpy as np
import pytest

import unitroot
from tests.support.groups import codes, system, walks
from tests.support.relations import GROUPS, reference_cases, related
from tests.support.twins.cointegration import CASES
from tests.support.twins.relations import ardl_bounds


def run(series, **options):
    """The statistic does not depend on the tables, so the shipped limit spares a simulation."""
    return unitroot.ardl_bounds(series, inference="asymptotic", **options)


@pytest.mark.parametrize("case", reference_cases("ardl-bounds"), ids=str)
def test_the_statistic_matches_statsmodels(case):
    result = run(GROUPS[case["group"]], **case["options"])
    assert result.statistic == pytest.approx(case["statistic"], rel=1e-6)


@pytest.mark.parametrize("trend", CASES)
@pytest.mark.parametrize(("members", "nobs"), [(2, 27), (3, 90), (4, 70)])
def test_each_setting_agrees_with_the_twin(trend, members, nobs):
    long = [9 if nobs > 30 else 3] + [1] * (members - 1)
    settings = [{}, {"lag_method": "bic", "max_order": 2}, {"orders": long}, {"orders": long[::-1]}]
    for seed, options in enumerate(settings + [{"form": "t"}] * (trend[0] != "r")):
        y = system(members, nobs, seed, spreads=seed % 2, momentum=0.5) + seed
        result, twin = run(y, trend=trend, **options), ardl_bounds(y, {"trend": trend, **options})
        assert result.statistic == pytest.approx(twin["statistic"], rel=1e-7), options
        assert result.details["orders"] == twin["orders"]
        assert result.nobs_used == nobs - max(twin["orders"])
        assert result.details["adjustment"] == pytest.approx(twin["adjustment"], rel=1e-6)
        assert [*result.vectors[0].values()] == pytest.approx(twin["vector"], rel=1e-6)
        errors = [*result.details["standard_errors"].values()]
        assert errors == pytest.approx(twin["standard_errors"], rel=1e-5, abs=1e-9)


def test_the_search_finds_the_best_of_all_orders_among_many_series():
    for seed in range(3):
        y = system(6, 120, seed, spreads=seed, momentum=0.3 * seed)
        assert run(y, max_order=2).details["orders"] == ardl_bounds(y, {"max_order": 2})["orders"]


def test_units_levels_and_trends_change_only_the_weights():
    y, units = system(3, 100, 2, spreads=1), np.array([1e-120, 3.0, 1e150])
    moved = (y + [1e6, -5, 0] + np.arange(100)[:, np.newaxis] * [30, 0, -1]) * units
    plain, result = run(y, trend="ct"), run(moved, trend="ct")
    assert result.statistic == pytest.approx(plain.statistic, rel=1e-7)
    for figures in (lambda one: one.vectors[0], lambda one: one.details["standard_errors"]):
        expected = np.array([*figures(plain).values()]) * units[0] / units
        np.testing.assert_allclose([*figures(result).values()], expected, rtol=1e-6)


def test_the_conclusion_says_when_the_bounds_disagree():
    seen = set()
    for seed in range(60):
        result = unitroot.ardl_bounds(related(100, seed, root=0.88))
        stationary, walking = result.bounds
        assert result.details["p_value_if_stationary"] == stationary.p_value
        assert (result.p_value, result.critical_values) == (
            walking.p_value,
            walking.critical_values,
        )
        assert ("between the bounds" in result.conclusion) == (stationary.reject != walking.reject)
        seen.add((stationary.reject, walking.reject))
    assert seen == {(False, False), (True, False), (True, True)}


def test_others_chooses_the_bound():
    pair = related(100, 1, root=0.9)
    result = unitroot.ardl_bounds(pair, others="stationary")
    assert result.p_value == result.bounds[0].p_value < result.bounds[1].p_value
    assert result.bounds == unitroot.ardl_bounds(pair).bounds


def test_only_the_first_series_must_not_be_stationary():
    walk, noise = walks(1, 200)["a"], np.random.default_rng(5).standard_normal(200)
    assert "stationary_series" not in codes(unitroot.ardl_bounds({"y": walk, "x": noise}))
    result = unitroot.ardl_bounds({"y": noise, "x": walk})
    assert result.reject
    assert "need not be a relation" in result.conclusion


def test_f_alone_is_not_called_a_relation():
    # The level of x drives the changes of y, which never corrects.
    x, shocks = np.random.default_rng(6).standard_normal((2, 200))
    result = unitroot.ardl_bounds({"y": np.cumsum(x + shocks), "x": x})
    assert [form.reject for form in result.forms] == [True, False]
    assert "need not be a long-run relation" in result.conclusion
    assert "corrects toward" in unitroot.ardl_bounds(related()).conclusion


@pytest.mark.parametrize(
    ("options", "code", "field"),
    [
        ({"orders": [1, 1]}, "invalid_request", "orders"),
        ({"orders": [1, 0, 1]}, "invalid_request", "orders"),
        ({"orders": [1, 1.5, 1]}, "invalid_request", "orders"),
        ({"orders": [20, 20, 1]}, "too_many_lags", "orders"),
        ({"orders": [1, 1, 1], "lag_method": "bic"}, "invalid_request", "lag_method"),
        ({"max_order": 15}, "too_many_lags", "max_order"),
        ({"trend": "rc", "form": "t"}, "invalid_request", "form"),
    ],
)
def test_refusals(options, code, field):
    with pytest.raises(unitroot.UnitRootError) as refusal:
        unitroot.ardl_bounds(walks(3, 60), **options)
    assert (refusal.value.code, refusal.value.field[0]) == (code, field)


def test_the_report_shows_both_bounds_and_the_errors():
    result = unitroot.ardl_bounds(GROUPS["denmark"])
    assert all(word in str(result) for word in ("stationary", "walks", "Standard error", "IDE"))
    assert type(result).model_validate_json(result.model_dump_json()) == result
