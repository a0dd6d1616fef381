"""`regression: true`, against statsmodels and against each test's own statistic."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import unitroot
from tests.support.method_cases import generator
from unitroot.data.sample import Sample
from unitroot.inference.options import RegressionOption
from unitroot.inference.procedure import Procedure
from unitroot.inference.regression import regression_of
from unitroot.methods.catalogue import ALL_TESTS
from unitroot.methods.cointegration.ardl_bounds import ARDL_BOUNDS

DATA = Path(__file__).parents[2] / "data"
MACRO = pd.read_csv(DATA / "us_macro.csv")
RECORDED = json.loads((DATA / "regression_results.json").read_text())

_shocks = generator("regression").standard_normal((3, 121))
Y = 500 + 40 * (_shocks[0, 1:] + 0.6 * _shocks[0, :-1] + 0.2).cumsum()
X = 0.003 * (_shocks[1:, 1:] + 0.3 * _shocks[0, 1:])
PAIR = {"a": Y + 30 * _shocks[1, 1:], "b": 0.01 * Y + _shocks[2, 1:].cumsum() / 9}
# The statistic does not depend on where the p-value comes from, and these take no time.
FEW_DRAWS = {"inference": "bootstrap", "replications": 19}
LIMIT = {"inference": "asymptotic"}
RULES = [{"lag_method": method} for method in ("aic", "bic", "hq", "t_stat")]
CASES = [
    *(("adf", {"trend": "ctt", "lag_method": method, **LIMIT}) for method in ("maic", "mbic")),
    *(("adf", {"trend": "n", "min_lags": 1, **rule, **LIMIT}) for rule in RULES),
    ("adf", {"period": 4, "difference": 1, **FEW_DRAWS}),
    ("pp", {"trend": "ct", "bandwidth": 0}),
    ("dfgls", {"trend": "ct"}),
    ("dfgls", {"sample_lags": 9, "max_lags": 5, "lag_detrending": "own", **LIMIT}),
    ("dfgls-u", {}),
    ("recursive-df", {}),
    ("leybourne-max", {}),
    ("leybourne-max", {"trend": "ct", "detrending": "gls", **FEW_DRAWS}),
    ("cadf", {"covariates": X, "covariate_lags": 3, "covariate_leads": 1, **LIMIT}),
    ("rals", {"trend": "ct"}),
    ("schmidt-phillips", {"degree": 4}),
    ("schmidt-phillips", {"correction": "none", **LIMIT}),
    *(("perron", {"break_in": kind, "break_after": 40}) for kind in ("level", "trend", "both")),
    *(("zivot-andrews", {"break_in": kind}) for kind in ("level", "trend", "both")),
    ("lee-strazicich", {}),
    ("lee-strazicich", {"breaks": 2, "break_in": "both"}),
    ("hegy", {"period": 4, "form": "zero", "trend": "ct"}),
    ("hegy", {"period": 12, "form": "zero"}),
    *(("ocsb", {"period": 4, **rule, **LIMIT}) for rule in RULES[::3]),
    ("engle-granger", {}),
    ("phillips-ouliaris", {}),
    ("gregory-hansen", {}),
]


def run(test, scale=1.0, **options):
    is_group = hasattr(ALL_TESTS[test], "family")
    series = {name: scale * values for name, values in PAIR.items()} if is_group else scale * Y
    return getattr(unitroot, test.replace("-", "_"))(series, regression=True, **options)


def figures(regression):
    return {term.name: [term.estimate, term.standard_error, term.t] for term in regression.terms}


@pytest.mark.parametrize("case", RECORDED, ids=lambda case: f"{case['test']}-{case['column']}")
def test_it_equals_the_regression_of_statsmodels(case):
    test = getattr(unitroot, case["test"])
    fit = test(MACRO[case["column"]], regression=True, **case["options"], **LIMIT).regression
    assert list(figures(fit)) == list(case["terms"])
    for name, expected in case["terms"].items():
        assert figures(fit)[name] == pytest.approx(expected, rel=1e-8), name
    for name in ("residual_standard_deviation", "r_squared"):
        assert getattr(fit, name) == pytest.approx(case[name], rel=1e-8)
    box = fit.ljung_box
    assert [box.lags, box.statistic, box.p_value] == pytest.approx(case["ljung_box"], rel=1e-8)
    # Theirs also count what is the same at every lag: the other terms, and 1 + ln 2π.
    values = [tried.value for tried in fit.criteria]
    assert np.diff(values) == pytest.approx(np.diff(case.get("criteria", [])), rel=1e-7)


def test_every_test_that_offers_it_is_covered():
    offered = {name for name, one in ALL_TESTS.items() if issubclass(one.options, RegressionOption)}
    assert offered - {ARDL_BOUNDS.name} == {test for test, _ in CASES}


@pytest.mark.parametrize(("test", "options"), CASES, ids=lambda case: str(case)[:60])
def test_it_gives_the_statistic_and_the_lags_that_the_kernels_did(test, options):
    result = run(test, **options)
    fit = result.regression
    if test == "phillips-ouliaris":  # It corrects the t-ratio, even with a bandwidth of 0.
        assert 1 + fit.terms[0].estimate == pytest.approx(result.details["rho"], rel=1e-8)
    else:
        assert fit.terms[0].t == pytest.approx(result.statistic, rel=1e-8)
    assert fit.nobs == result.nobs_used
    scores = {tried.lags: tried.value for tried in fit.criteria}
    assert fit.criterion == (result.settings.get("max_lags") and result.settings["lag_method"])
    if fit.criterion == "t_stat":
        significant = [lags for lags, ratio in scores.items() if abs(ratio) >= 1.6449]
        assert max(significant, default=result.settings["min_lags"]) == result.lags
    elif fit.criterion:
        assert list(scores) == [*range(options.get("min_lags", 0), result.settings["max_lags"] + 1)]
        assert min(scores, key=scores.get) == result.lags


def test_the_seasonal_sums_give_the_other_ratios():
    result = run("hegy", period=4, form="pi")
    assert figures(result.regression)["pi"][2] == pytest.approx(result.statistic, rel=1e-8)


def test_covariates_and_breaks_are_in_their_own_units():
    t, changes = np.arange(2, 120), np.diff(Y)
    plain = [Y[t - 1], changes[t - 2]]
    trend = [t**0, t - 1]
    designs = {
        "cadf": ({"covariates": X, **LIMIT}, [*plain, *X[:, t], t**0]),
        "perron": (
            {"break_after": 40, "break_in": "both", **FEW_DRAWS},
            [*plain, t == 40, t >= 40, np.maximum(t - 39, 0), *trend],
        ),
    }
    for test, (options, columns) in designs.items():
        expected = np.linalg.lstsq(np.column_stack(columns), changes[t - 1])[0]
        terms = run(test, lags=1, **options).regression.terms
        assert [term.estimate for term in terms] == pytest.approx(expected, rel=1e-8)


def test_the_bounds_test_gives_what_the_help_file_of_stata_s_ardl_prints():
    germany = pd.read_csv(DATA.parents[1] / "examples/west_germany.csv")
    logarithms = np.log(germany[["consumption", "income"]].to_numpy()).T
    sample = Sample(np.array([[logarithms[0] / 8, logarithms[1] / 32]]))
    procedure = Procedure(ARDL_BOUNDS, ARDL_BOUNDS.options(orders=(1, 1)), sample.shape)
    outcome = procedure.evaluate(sample)
    own, other, *_ = regression_of(procedure, sample, outcome, (3, 5)).terms
    assert own.t == pytest.approx(outcome.statistics["t"].item(), rel=1e-8)
    printed = own.estimate, own.standard_error, own.t, -other.estimate / own.estimate
    assert printed == pytest.approx((-0.297, 0.058, -5.099, 0.964), abs=5e-4)


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_any_scale_moves_only_what_has_units(scale):
    plain, scaled = (run("adf", factor, trend="ct").regression for factor in (1.0, scale))
    for name, (estimate, error, t) in figures(plain).items():
        factor = scale if name in ("constant", "trend") else 1
        assert figures(scaled)[name] == pytest.approx(
            [estimate * factor, error * factor, t], 1e-9, 0
        )
    assert scaled.criteria[0].value == pytest.approx(plain.criteria[0].value + 2 * np.log(scale))


def test_a_high_level_costs_no_digits():
    result = unitroot.adf(np.round(Y) + 1e13, regression=True)
    assert result.regression.terms[0].t == pytest.approx(unitroot.adf(np.round(Y)).statistic, 1e-9)


def test_a_long_series_is_fitted_in_blocks():
    y = generator("long").standard_normal(30_000).cumsum()
    result = unitroot.adf(y, lags=20, regression=True, **LIMIT)
    assert result.regression.terms[0].t == pytest.approx(result.statistic, rel=1e-8)


def test_the_shortest_series_with_the_most_lags_has_a_report():
    fit = unitroot.adf(Y[:10], lags=3, regression=True, **LIMIT).regression
    assert (fit.nobs, fit.ljung_box.degrees_of_freedom) == (6, 1)
    assert 0 < fit.ljung_box.p_value < 1


def test_a_coefficient_that_no_float_holds_is_refused():
    with pytest.raises(unitroot.UnitRootError, match="Rescale"):
        run("cadf", 1e200, covariates=X * 1e-200, lags=0, **LIMIT)


def test_it_changes_nothing_else_and_is_absent_unless_asked_for():
    plain = unitroot.adf(Y)
    assert run("adf").model_dump(exclude={"regression"}) == plain.model_dump()
    assert plain.regression is None


def test_a_batch_has_it_too():
    rows = unitroot.batch(PAIR, {"test": "adf", "regression": True}).results
    assert rows[1].result.regression == unitroot.adf(PAIR["b"], regression=True).regression


def test_it_is_printed_whole_and_is_a_frame():
    result = run("adf", trend="ct", lags=25, **LIMIT)
    frame = result.regression.to_frame()
    assert list(frame.columns) == ["estimate", "standard_error", "t"]
    assert frame.loc["y(-1)", "t"] == pytest.approx(result.statistic)
    for report in (str(result), result._repr_html_(), str(result.regression)):
        assert all(name in report for name in (*frame.index, "Ljung-Box"))


def test_a_test_that_is_no_regression_says_so():
    with pytest.raises(unitroot.UnitRootError, match="no regression to show"):
        unitroot.kpss(Y, regression=True)
