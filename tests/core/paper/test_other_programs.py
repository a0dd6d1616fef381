"""Figures that other programs print. tests/data/README.md says where each was read."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import unitroot
from tests.support.method_cases import evaluate, generator
from tests.support.twins.regression import adf_fit

ROOT = Path(__file__).parents[3]
AIR = pd.read_csv(ROOT / "examples/air_passengers.csv")["passengers"]
INVESTMENT = np.log(pd.read_csv(ROOT / "examples/west_germany.csv")["investment"])
GROUPS = json.loads((ROOT / "tests/data/group_results.json").read_text())["groups"]
LIMIT = {"trend": "ct", "inference": "asymptotic"}
STATA_DFGLS = (
    -1.752,
    -1.675,
    -2.071,
    -3.016,
    -3.054,
    -3.115,
    -3.536,
    -3.259,
    -2.766,
    -2.671,
    -2.925,
)


def test_the_regression_of_dfuller():
    terms = unitroot.adf(AIR, lags=3, regression=True, **LIMIT).regression.to_frame()
    estimates = [-0.5217089, 0.5572871, 0.095912, 0.14511, 44.49164, 1.407534]
    errors = [0.0752195, 0.0799894, 0.0876692, 0.0879922, 0.2098378]
    # Stata's trend is 0 at the first value, and so 3 more than ours on each row.
    terms.loc["constant", "estimate"] -= 3 * terms.loc["trend", "estimate"]
    assert list(terms["estimate"]) == pytest.approx(estimates, rel=2e-6)
    assert list(terms["standard_error"].drop("constant")) == pytest.approx(errors, rel=2e-6)


def test_the_regression_of_pperron():
    terms = unitroot.pp(AIR, bandwidth=4, regression=True, **LIMIT).regression.to_frame()
    assert list(terms["estimate"]) == pytest.approx([0.7318116 - 1, 25.95168, 0.7107559], rel=1e-6)
    assert list(terms["standard_error"]) == pytest.approx([0.0578092, 7.325951, 0.1670563], 1e-6)


@pytest.mark.parametrize(("lags", "printed"), list(enumerate(STATA_DFGLS, 1)))
def test_dfgls_on_a_fixed_sample(lags, printed):
    outcome = evaluate("dfgls", INVESTMENT, trend="ct", lags=lags, sample_lags=11)
    assert (round(outcome.statistics[None].item(), 3), outcome.nobs_used.item()) == (printed, 80)


@pytest.mark.parametrize(("method", "lags"), [("t_stat", 7), ("bic", 4), ("maic", 1)])
def test_the_lags_that_dfgls_chooses(method, lags):
    search = {"lag_method": method, "min_lags": 1, "lag_detrending": "own", "sample_lags": 11}
    result = unitroot.dfgls(INVESTMENT, regression=True, **search, **LIMIT)
    assert (result.lags, round(result.statistic, 3)) == (lags, STATA_DFGLS[lags - 1])
    if method == "maic":
        assert result.regression.criteria[0].value == pytest.approx(-6.136692, abs=2e-6)


@pytest.mark.parametrize(
    ("options", "field"),
    [({"lags": 5, "sample_lags": 4}, "lags"), ({"lags": 1, "sample_lags": 60}, "sample_lags")],
)
def test_a_sample_that_cannot_be_held_is_refused(options, field):
    with pytest.raises(unitroot.UnitRootError) as raised:
        unitroot.dfgls(INVESTMENT, **options)
    assert raised.value.field == (field,)


@pytest.mark.parametrize(
    ("trend", "lags", "gretl"),
    [
        ("n", 0, 3.3187031133),
        ("c", 0, -1.7347877422),
        ("ct", 0, -4.1860949685),
        ("c", 3, 2.4044393348),
    ],
)
def test_the_adjusted_t_of_llc(trend, lags, gretl):
    result = unitroot.llc(GROUPS["grunfeld_investment"], trend=trend, lags=lags)
    assert result.details["adjusted_t"] == pytest.approx(gretl, abs=1e-9)


@pytest.mark.parametrize(("nobs", "mean", "deviation"), [(56, -0.529, 0.818), (300, -0.5, 0.707)])
def test_the_adjusted_t_between_and_beyond_the_rows_of_its_table(nobs, mean, deviation):
    panel = generator("llc").standard_normal((6, nobs)).cumsum(axis=1)
    result = unitroot.llc(panel.T, lags=0)
    ratios, squares, bandwidth = [], 0, int(3.21 * nobs ** (1 / 3))
    for y in panel:
        changes, fit = np.diff(y) - np.diff(y).mean(), adf_fit(y, 0, 1)
        weights = np.maximum(1 - np.abs(np.arange(2 - nobs, nobs - 1)) / (bandwidth + 1), 0)
        ratios.append(np.sqrt(weights @ np.correlate(changes, changes, "full") / fit.rss))
        squares += y[:-1].var() * fit.rows**2 / fit.rss
    error = (result.details["rho"] - 1) / result.statistic
    bias = 6 * (nobs - 1) * np.mean(ratios) * mean / (error * squares)
    assert result.details["adjusted_t"] == pytest.approx((result.statistic - bias) / deviation)


def test_units_of_different_lengths_have_no_adjusted_t():
    panel = generator("llc").standard_normal((3, 30)).cumsum(axis=1)
    uneven = {"a": panel[0], "b": panel[1], "c": [None] * 5 + list(panel[2, 5:])}
    assert unitroot.llc(uneven, lags=0, overlap="own").details["adjusted_t"] is None
