"""The spread and its half-life, Johansen's loadings, and what is not called cointegration."""

import numpy as np
import pytest
from scipy.signal import lfilter

import unitroot
from tests.support.groups import system, walks
from tests.support.relations import GROUPS, days, related
from tests.support.twins.cointegration import CASES, error_correction_rows, johansen
from tests.support.twins.regression import polynomial, residuals

T = np.arange(200)


@pytest.mark.parametrize(
    ("name", "trend", "terms"),
    [
        ("engle_granger", "c", 1),
        ("engle_granger", "n", 0),
        ("engle_granger", "ctt", 3),
        ("phillips_ouliaris", "ct", 2),
        ("johansen", "rc", 1),
        ("johansen", "rct", 2),
        ("ardl_bounds", "c", 1),
    ],
)
def test_the_spread_is_the_first_vectors_sum_less_its_terms(name, trend, terms):
    pair = related(200, 1, root=0.5)
    pair = {"y": 1e3 * (pair["y"] - 3 * (trend == "n")), "x": pair["x"] / 7}
    result = getattr(unitroot, name)(pair, trend=trend, spread=True, dates=days(200))
    spread, total = result.spread, pair["y"] + result.vectors[0]["x"] * pair["x"]
    expected = residuals(total, polynomial(200, terms)) if terms else total
    np.testing.assert_allclose(spread.values, expected, atol=1e-6)
    taken = spread.intercept + spread.slope * T + spread.quadratic * T**2
    np.testing.assert_allclose(taken, total - expected, atol=1e-6)
    assert spread.standard_deviation == pytest.approx(np.sqrt(expected @ expected / 199))
    assert spread.z_score == pytest.approx(expected[-1] / spread.standard_deviation)
    assert spread.dates == days(200)
    alone = unitroot.root_interval(spread.values, trend=("n", "c", "ct", "ctt")[terms]).half_life
    assert spread.half_life.model_dump() == pytest.approx(alone.model_dump())
    without = getattr(unitroot, name)(pair, trend=trend, dates=days(200))
    assert without == result.model_copy(update={"spread": None})


def test_the_spread_keeps_its_place_after_trimming_and_is_in_logarithms():
    pair = {name: np.exp(values / 50) for name, values in related(200, 2).items()}
    pair["x"][:5] = np.nan
    result = unitroot.engle_granger(pair, transform="log", spread=True, dates=days(200))
    spread = result.spread
    assert (spread.first_position, spread.dates, len(spread.values)) == (5, days(200)[5:], 195)
    latest = np.log(pair["y"][-1]) + result.vectors[0]["x"] * np.log(pair["x"][-1])
    assert spread.values[-1] == pytest.approx(latest - spread.intercept)
    assert spread.to_frame()["z_score"].iloc[-1] == pytest.approx(spread.z_score)
    assert len(spread.plot().data[0].y) == 195
    assert "median-unbiased" in str(result)


def test_the_half_life_is_about_median_unbiased_and_its_interval_covers():
    truth = np.log(0.5) / np.log(0.8)
    results = [unitroot.engle_granger(related(200, s, root=0.8), spread=True) for s in range(200)]
    lives = [result.spread.half_life for result in results]
    assert np.median([life.estimate for life in lives]) == pytest.approx(truth, rel=0.12)
    assert np.mean([life.lower <= truth <= (life.upper or np.inf) for life in lives]) > 0.8


def test_no_half_life_is_bounded_unless_the_test_rejects():
    for seed in range(40):
        result = unitroot.engle_granger(walks(4, 100, seed), spread=True)
        assert result.reject or result.spread.half_life.upper is None


@pytest.mark.parametrize("trend", CASES)
@pytest.mark.parametrize("lags", [0, 2])
def test_loadings_are_the_regression_of_the_changes_on_the_spreads(trend, lags):
    y = system(3, 120, 1, spreads=1, momentum=0.4) * [1, 1e3, 1e-2]
    result = unitroot.johansen(y, trend=trend, lags=lags, inference="asymptotic")
    changes, levels, others = error_correction_rows(y, trend, lags, lags + 1)
    spreads = levels @ johansen(y, {"trend": trend, "lags": lags})["vectors"].T
    expected = np.linalg.lstsq(np.hstack([spreads, others]), changes)[0][:3]
    np.testing.assert_allclose([[*one.values()] for one in result.loadings], expected, rtol=1e-5)


def test_only_the_series_that_corrects_has_a_loading():
    result = unitroot.johansen(related(2000, 1), trend="rc")
    assert result.loadings[0] == pytest.approx({"y": -0.3, "x": 0}, abs=0.07)
    assert "Loading" in str(unitroot.johansen(GROUPS["denmark"], trend="rc"))


def stationary(seed, root):
    return lfilter([1], [1, -root], np.random.default_rng([seed, 1]).standard_normal(200))


def said(groups):
    results = [unitroot.johansen(group, trend="rc") for group in groups]
    return results, np.mean(["cointegrated" in result.conclusion for result in results])


@pytest.mark.parametrize("root", [0.0, 0.8])
@pytest.mark.parametrize("walking", [1, 3])
def test_a_stationary_series_beside_walks_is_not_called_cointegration(root, walking):
    results, share = said(walks(walking, 200, s) | {"z": stationary(s, root)} for s in range(100))
    assert share <= 0.07
    found = [result for result in results if result.estimated_rank == 1]
    assert np.mean([result.stationary_ids == ("z",) for result in found]) > 0.85
    assert all("`z`" in one.conclusion for one in found if one.stationary_ids == ("z",))


def test_stationary_series_are_not_called_cointegrated():
    results, share = said(
        {"a": stationary(s, 0.5), "b": stationary(99 + s, 0.7)} for s in range(50)
    )
    assert share == 0
    assert np.mean([one.stationary_ids == ("a", "b") for one in results]) > 0.9


def test_a_true_relation_still_is_and_is_told_from_a_stationary_series_beside_it():
    assert said(related(200, seed) for seed in range(100))[1] >= 0.88
    result = unitroot.johansen(related(200, 1) | {"z": stationary(1, 0.3)}, trend="rc")
    assert (result.estimated_rank, result.stationary_ids) == (2, ("z",))
    assert "1 relation among the others" in result.conclusion


def test_a_residual_test_does_not_say_what_its_warning_denies():
    result = unitroot.engle_granger({"z": stationary(1, 0.0), **walks(1, 200)})
    assert result.reject
    assert "cointegrated" not in result.conclusion


def test_unrelated_series_with_two_unit_roots_are_seldom_called_cointegrated():
    groups = ({name: own.cumsum() for name, own in walks(2, 200, s).items()} for s in range(100))
    results = [unitroot.johansen(group, trend="rct") for group in groups]
    assert np.mean([result.reject for result in results]) > 0.2
    assert np.mean(["cointegrated" in result.conclusion for result in results]) <= 0.05
