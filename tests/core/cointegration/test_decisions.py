"""Ranks, the bootstrap, warnings, refusals and reports."""

import numpy as np
import pytest

import unitroot
from tests.support.groups import codes, system, walks

A, B, C = walks(3, 200, seed=1).values()
T = np.arange(200)
NOISE = np.random.default_rng(2).standard_normal(200)


@pytest.mark.parametrize("spreads", range(4))
def test_the_estimated_rank_is_the_number_of_spreads(spreads):
    results = [
        unitroot.johansen(system(3, 300, seed, spreads=spreads), trend="rc") for seed in range(100)
    ]
    assert np.mean([result.estimated_rank == spreads for result in results]) > 0.88
    for result in results:
        rejections = [test.reject for test in result.ranks]
        assert result.estimated_rank == [*rejections, False].index(False)


@pytest.mark.size
def test_the_bootstrap_holds_its_size_where_the_table_does_not():
    groups = [system(3, 40, seed, momentum=0.7) for seed in range(250)]
    options = {"trend": "rc", "lags": 1}
    table = np.mean([unitroot.johansen(y, **options).reject for y in groups])
    options |= {"inference": "bootstrap", "replications": 99}
    bootstrap = np.mean([unitroot.johansen(y, **options).reject for y in groups])
    assert 0.01 < bootstrap < 0.09 < 0.12 < table


def test_the_bootstrap_is_repeatable_and_finds_a_spread():
    y, options = system(3, 150, 1, spreads=1), {"inference": "bootstrap", "replications": 199}
    result = unitroot.johansen(y, **options)
    assert (result.p_value, result.estimated_rank) == (1 / 200, 1)
    assert result == unitroot.johansen(y, **options)
    assert result.ranks[1] != unitroot.johansen(y, seed=1, **options).ranks[1]


@pytest.mark.parametrize(
    ("series", "method", "words"),
    [
        ([A, B], "finite_sample", "Nothing"),
        ([A, np.cumsum(NOISE * (1 + 4 * (T > 100)))], "bootstrap", "shifts"),
        (system(3, 60, 1, momentum=0.7), "bootstrap", "autocorrelated"),
    ],
)
def test_auto_bootstraps_where_the_table_would_warn(series, method, words):
    result = unitroot.johansen(series, trend="rc", inference="auto")
    assert (result.inference.method, result.settings["inference"]) == (method, "auto")
    assert words in result.inference.reason
    assert result.ranks == unitroot.johansen(series, trend="rc", inference=method).ranks


def test_auto_says_when_there_is_no_bootstrap():
    result = unitroot.engle_granger([A, B], inference="auto")
    assert result.p_value == unitroot.engle_granger([A, B]).p_value
    assert "no bootstrap" in result.inference.reason


BOOTSTRAP = {"inference": "bootstrap", "replications": 19}
WARNED = {
    "stationary_series": (unitroot.engle_granger, NOISE, {}),
    "unmodelled_trend": (unitroot.phillips_ouliaris, B + T, {}),
    "variance_shift": (unitroot.engle_granger, np.cumsum(NOISE * (1 + 4 * (T > 100))), {}),
    "seasonality": (unitroot.engle_granger, B + 5 * (T % 4 == 0), {}),
    "outliers": (unitroot.engle_granger, B + 20 * (T == 77), {}),
    "mostly_constant": (unitroot.engle_granger, np.repeat(B[:40], 5), {}),
    "nonzero_start": (unitroot.johansen, B + 100, {"trend": "n"}),
    "autocorrelated_errors": (
        unitroot.engle_granger,
        B + 2 * NOISE,
        {"lags": 0, "inference": "asymptotic"},
    ),
}


@pytest.mark.parametrize("code", WARNED)
def test_a_warning_names_the_series_at_fault(code):
    run, odd, options = WARNED[code]
    (message,) = (
        w.message for w in run({"a": A, "odd": odd}, **options).warnings if w.code == code
    )
    assert "`odd`" in message
    assert "`a`" not in message


def test_johansen_says_when_the_trend_that_it_presumes_is_absent():
    def said(first, trend):
        return {"no_drift", "unmodelled_trend"} & {
            *codes(unitroot.johansen([first, B], trend=trend))
        }

    assert said(A, "c") == said(A + T, "ct") == {"no_drift"}
    assert said(A + T, "rc") == {"unmodelled_trend"}
    assert said(A, "rc") == said(A + T, "c") == said(A + T**2 / 100, "ct") == set()


def test_an_explosive_model_is_not_resampled_in_silence():
    result = unitroot.johansen([A + 1.04**T, B], trend="rc", **BOOTSTRAP)
    assert "explosive_bootstrap" in codes(result)


def test_plain_walks_are_seldom_warned_of():
    warned = [bool(unitroot.engle_granger(walks(2, 150, seed)).warnings) for seed in range(400)]
    assert np.mean(warned) < 0.08


@pytest.mark.parametrize(
    ("run", "series", "options", "code", "field"),
    [
        (unitroot.johansen, [A, B], {"rank": 2}, "invalid_request", "rank"),
        (unitroot.johansen, [A, B], {"lags": 70}, "too_many_lags", "lags"),
        (unitroot.johansen, [A, B], {"lag_method": "maic"}, "invalid_request", "lag_method"),
        (unitroot.johansen, walks(12, 20), {}, "series_too_short", "series"),
        (unitroot.johansen, [A[1:], A[:-1]], {}, "deterministic_series", "series"),
        (unitroot.engle_granger, [A, A + T**2], {"trend": "ctt"}, "deterministic_series", 1),
        (unitroot.engle_granger, [A, B], {"lag": 1}, "invalid_request", "lag"),
        (unitroot.phillips_ouliaris, walks(12, 20), {}, "series_too_short", "series"),
        (
            unitroot.phillips_ouliaris,
            [A, B],
            {"form": "pz", "bandwidth_method": "andrews"},
            "invalid_request",
            "bandwidth_method",
        ),
    ],
)
def test_refusals(run, series, options, code, field):
    with pytest.raises(unitroot.UnitRootError) as refusal:
        run(series, **options)
    assert (refusal.value.code, refusal.value.field[-1]) == (code, field)


def test_results_print_tabulate_and_plot_with_names_as_text():
    result = unitroot.johansen({"<b>a": A, "b": A + NOISE, "c": C}, trend="rc")
    assert "estimated rank is 1" in " ".join(str(result).split())
    assert "&lt;b&gt;a" in result._repr_html_()
    assert "<b>" not in result._repr_html_()
    assert result.to_frame()["p_value"].tolist() == [test.p_value for test in result.ranks]
    assert max(len(trace.x) for trace in result.plot().data) > 20
