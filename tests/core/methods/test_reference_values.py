"""Values that other programs and papers print."""

import json
from pathlib import Path

import pandas as pd
import pytest

import unitroot
from tests.support.method_cases import TESTS, evaluate, run

DATA = Path(__file__).parents[2] / "data"
PEERS = json.loads((DATA / "peer_results.json").read_text())
CASES = PEERS["cases"]


def label(case):
    return " ".join(map(str, [case["test"], case["series"], *case["options"].values()]))


def test_no_peer_case_is_lost():
    assert len(CASES) == 203


@pytest.mark.parametrize("case", CASES, ids=label)
def test_peer_result(case):
    test, series, options = case["test"], PEERS["series"][case["series"]], case["options"]
    outcome = evaluate(test, series, **options)
    statistic = outcome.statistics[TESTS[test].options.parse(options).chosen_form()].item()
    assert statistic == pytest.approx(case["statistic"], rel=0, abs=1e-7)
    for count in case.keys() & {"lags", "bandwidth"}:
        assert getattr(outcome, count).item() == case[count]
    if "asymptotic_p_value" in case:
        result = run(test, series, inference="asymptotic", **options)
        assert result.statistic == statistic
        assert result.p_value == pytest.approx(case["asymptotic_p_value"], abs=0.01)


def test_the_cadf_example():
    """Lupi (2009) prints −3.413, ρ² = 0.0635 and p = 0.0017."""
    data = pd.read_csv(DATA / "cadf_example.csv", index_col="year")
    result = unitroot.cadf(
        data["log_real_gnp_per_capita"],
        covariates=data[["unemployment_change"]],
        trend="ct",
        lags=3,
        inference="asymptotic",
    )
    assert result.statistic == pytest.approx(-3.41297, abs=5e-6)
    # Bandwidths here are whole numbers, which moves ρ² a little.
    assert result.details["rho_squared"] == pytest.approx(0.0635, abs=0.005)
    assert result.p_value == pytest.approx(0.0017, abs=0.0005)
    assert result.reject
