"""`phi1`, `phi2` and `phi3`."""

import json
from pathlib import Path

import pandas as pd
import pytest

import unitroot
from tests.support.method_cases import generator

DATA = Path(__file__).parents[2] / "data"
MACRO = pd.read_csv(DATA / "us_macro.csv")
RECORDED = json.loads((DATA / "regression_results.json").read_text())
PUBLISHED = pd.read_csv(DATA / "published/dickey_fuller_1981.csv")
TRENDS = {"phi1": "c", "phi2": "ct", "phi3": "ct"}


@pytest.mark.parametrize("case", [case for case in RECORDED if case.get("phi")])
def test_they_equal_the_f_test_of_statsmodels(case):
    for form, expected in case["phi"].items():
        options = case["options"] | {"form": form, "inference": "asymptotic"}
        result = unitroot.adf(MACRO[case["column"]], **options)
        assert (result.statistic, result.tail) == (pytest.approx(expected, rel=1e-8), "upper")


@pytest.mark.parametrize("row", list(PUBLISHED.itertuples(index=False)), ids=str)
def test_critical_values_agree_with_dickey_and_fuller(row):
    """Judged by the tail probability of their value: 50,000 of their draws, and our 100,000."""
    is_limit = row.nobs == float("inf")
    spec = {"test": "adf", "form": row.form, "trend": TRENDS[row.form], "lags": 0}
    found = unitroot.look_up_critical_values(
        spec | ({"inference": "asymptotic"} if is_limit else {}),
        nobs=1000 if is_limit else int(row.nobs),
        statistic=row.value,
    )
    error = (row.level * (1 - row.level) * (1 / 50_000 + 1 / 100_000)) ** 0.5
    assert found.inference.replications == 100_000
    assert found.p_value == pytest.approx(row.level, abs=3.5 * error)


@pytest.mark.parametrize("inference", ["finite_sample", "bootstrap"])
def test_a_drift_rejects_all_but_phi3(inference):
    walk = generator("drift").standard_normal(150).cumsum()
    drifting = walk + 0.6 * pd.RangeIndex(150)

    def test(series, form):
        return unitroot.adf(series, form=form, trend=TRENDS[form], inference=inference)

    assert test(drifting, "phi1").reject
    assert test(drifting, "phi2").conclusion.startswith("A unit root without drift or trend is rej")
    assert test(drifting, "phi3").p_value == pytest.approx(test(walk, "phi3").p_value)


@pytest.mark.parametrize(("form", "trend"), [("phi1", "ct"), ("phi2", "c"), ("phi3", "ctt")])
def test_each_needs_its_own_trend(form, trend):
    with pytest.raises(unitroot.UnitRootError, match=f"`trend: {TRENDS[form]}`") as raised:
        unitroot.adf(MACRO["unemp"], form=form, trend=trend)
    assert raised.value.field == ("form",)
