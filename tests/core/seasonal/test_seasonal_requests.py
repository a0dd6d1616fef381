"""Results, refusals and hard series."""

import json

import numpy as np
import pandas as pd
import pytest

import unitroot
from tests.support.seasonal_cases import every_test, refusal, run, seasonal_walk

Y = seasonal_walk(120, 12)
HARD = {
    "ten zeros, then 2": [0.0] * 10 + [2.0],
    "two ones among zeros": [0, 0, 0, 0, 0, 0, 1, 1, 0, 0],
    "one spike": [0.0] * 30 + [1.0] + [0.0] * 29,
    "one step": [0.0] * 31 + [1.0] * 29,
    "a week of zeros and ones": [0, 0, 0, 0, 0, 1, 1] * 20,
    "thirteen values over and over": list(Y[:13]) * 12,
    "squares": list(np.arange(60.0) ** 2),
    "doubling": list(2.0 ** np.arange(60)),
    "twelve values": list(Y[:12]),
    "two seasons always zero": list(Y * np.resize([1, 1, 0, 0], 120)),
    "one season far smaller": list(Y * np.resize([1, 1, 1, 1e-9], 120)),
}


@pytest.mark.parametrize(
    ("test", "period", "expected"),
    [
        ("hegy", 2, ["zero", "pi", "seasonal", "all"]),
        ("hegy", 4, ["zero", "pair_1", "pi", "seasonal", "all"]),
        ("canova-hansen", 7, ["pair_1", "pair_2", "pair_3", "joint"]),
    ],
)
def test_each_listed_form_is_what_asking_for_it_gives(test, period, expected):
    y = Y[:50]
    result = run(test, y, period=period)
    assert list(result.details) == expected
    for listed, statistic in zip(result.forms, result.details.values(), strict=True):
        alone = run(test, y, period=period, form=listed.form, harmonic=listed.harmonic)
        assert (alone.statistic, alone.p_value) == (statistic, listed.p_value)
        assert alone.reject == listed.reject
        is_t_ratio = test == "hegy" and listed.form in ("zero", "pi")
        assert alone.tail == ("lower" if is_t_ratio else "upper")


def test_the_conclusion_names_the_cycle():
    assert (
        "cycle of 6 observations" in run("hegy", Y, period=12, form="pair", harmonic=2).conclusion
    )
    assert run("canova-hansen", Y, period=12).conclusion.startswith(
        "A stable seasonal pattern is rejected"
    )


@every_test
def test_dates_give_the_period(test):
    monthly = pd.Series(Y, pd.date_range("2010-01-01", periods=120, freq="MS"))
    result = run(test, monthly)
    assert result.settings["period"] == 12
    assert result.p_value == run(test, Y, period=12).p_value


@every_test
def test_a_batch_gives_each_result_and_a_short_series_fails_alone(test):
    batch = unitroot.batch({"long": Y, "short": Y[:24]}, [{"test": test, "period": 12}])
    long, short = batch.results
    assert long.result == run(test, Y, period=12)
    assert short.error.code == "series_too_short"


@pytest.mark.parametrize(
    ("test", "options", "code", "culprit"),
    [
        ("hegy", {}, "invalid_request", "period"),
        ("ocsb", {}, "invalid_request", "period"),
        ("canova-hansen", {}, "invalid_request", "period"),
        ("hegy", {"period": 1}, "invalid_request", "period"),
        ("hegy", {"period": 52.18}, "invalid_request", "period"),
        ("ocsb", {"period": 60}, "series_too_short", "series"),
        ("canova-hansen", {"period": 10**9}, "series_too_short", "series"),
        ("hegy", {"period": 40}, "series_too_short", "series"),
        ("hegy", {"period": 7, "form": "pi"}, "invalid_request", "form"),
        ("hegy", {"period": 12, "form": "pair"}, "invalid_request", "harmonic"),
        ("hegy", {"period": 12, "harmonic": 1}, "invalid_request", "harmonic"),
        ("hegy", {"period": 12, "form": "pair", "harmonic": 6}, "invalid_request", "harmonic"),
        (
            "canova-hansen",
            {"period": 2, "form": "pair", "harmonic": 1},
            "invalid_request",
            "harmonic",
        ),
        (
            "hegy",
            {"period": 4, "trend": "n", "seasonal_dummies": True},
            "invalid_request",
            "seasonal_dummies",
        ),
        ("hegy", {"period": 4, "lag_method": "maic"}, "invalid_request", "lag_method"),
        ("hegy", {"period": 4, "inference": "bootstrap"}, "invalid_request", "inference"),
        ("hegy", {"period": 12, "lags": 42}, "too_many_lags", "lags"),
        ("ocsb", {"period": 12, "max_lags": 53}, "too_many_lags", "max_lags"),
        ("canova-hansen", {"period": 12, "bandwidth": 119}, "too_many_lags", "bandwidth"),
    ],
)
def test_refusals_name_the_cause(test, options, code, culprit):
    error = refusal(test, Y, **options)
    assert (error.code, error.field) == (code, (culprit,))


@pytest.mark.parametrize("test", ["hegy", "canova-hansen"])
def test_a_period_whose_matrices_would_not_fit_is_refused(test):
    assert refusal(test, seasonal_walk(30_000), period=8760).field == ("period",)


@pytest.mark.parametrize(
    ("test", "options"), [("hegy", {}), ("canova-hansen", {"trend": "ct"}), ("ocsb", {})]
)
def test_an_exact_fit_is_refused(test, options):
    assert refusal(test, [5.0] * 80, period=4).code == "constant_series"
    line, pattern = np.arange(1.0, 199, 2), np.resize([0.1, 0.7, -0.3, 1e3], 99)
    for exact in (line, pattern, line / 7 + pattern + 1e6):
        assert refusal(test, exact, period=4, **options).code == "deterministic_series"


@every_test
@pytest.mark.parametrize("name", HARD)
def test_a_hard_series_gets_a_finite_result_or_a_named_refusal(test, name):
    for period in (4, 7):
        try:
            result = run(test, HARD[name], period=period)
        except unitroot.UnitRootError as error:
            code = error.code
            assert code in ("deterministic_series", "series_too_short")
        else:
            json.dumps(result.model_dump(), allow_nan=False)
            assert all(0 < form.p_value <= 1 for form in result.forms or [result])


@every_test
def test_lags_shrink_to_fit_a_short_series_with_a_warning(test):
    result = run(test, Y[:14], period=4)
    assert "low_power" in [warning.code for warning in result.warnings]
