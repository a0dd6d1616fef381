import re
from collections import Counter

import numpy as np
import pandas as pd
import pytest

import unitroot
from tests.support.arma import arma

ROWS, NOBS = 200, 250
TIME = np.arange(NOBS)
ACTIONS = ("leave it alone.", "detrend it.", "difference it once.", "difference it twice.")


def draw(differences=0, slope=0.0, nobs=NOBS, **errors):
    block = arma(np.random.default_rng(1), ROWS, nobs, **errors)
    for _ in range(differences):
        block = block.cumsum(axis=1)
    return block + slope * np.arange(nobs)


def plain(analyses):
    """Those that imagined no season, cycle or shift, which are nearly all."""
    kept = [
        analysis
        for analysis in analyses
        if not (analysis.seasonality or analysis.cycle or "shift" in analysis.summary)
    ]
    assert len(kept) > 0.96 * len(analyses)
    return kept


def share(code, block):
    return np.mean([code in {w.code for w in unitroot.analyze(row).warnings} for row in block])


@pytest.mark.parametrize(
    ("process", "order", "verdict", "action"),
    [
        ({}, 0, "stationary", ACTIONS[0]),
        ({"ar": [0.8]}, 0, "stationary", ACTIONS[0]),
        ({"ar": [0.5], "slope": 0.05}, 0, "trend_stationary", ACTIONS[1]),
        ({"differences": 1}, 1, "unit_root", ACTIONS[2]),
        ({"differences": 1, "slope": 0.5, "ar": [0.4]}, 1, "unit_root", ACTIONS[2]),
        ({"differences": 2}, 2, "two_unit_roots", ACTIONS[3]),
    ],
)
def test_clear_cases_get_their_order_verdict_and_advice(process, order, verdict, action):
    analyses = [unitroot.analyze(series) for series in draw(**process)]
    assert np.mean([analysis.order_of_integration == order for analysis in analyses]) > 0.85
    right = [analysis for analysis in analyses if analysis.verdict == verdict]
    assert len(right) > 0.75 * ROWS
    assert all(analysis.summary.endswith(action) for analysis in plain(right))


def test_short_persistent_series_are_often_inconclusive_and_still_get_an_order():
    analyses = [unitroot.analyze(series) for series in draw(nobs=40, ar=[0.9])]
    assert Counter(analysis.verdict for analysis in analyses)["inconclusive"] > ROWS / 3
    for analysis in plain(analyses):
        assert len(re.findall(r"\.( |$)", analysis.summary)) == 2
        advice = ACTIONS[:2] if analysis.order_of_integration == 0 else ACTIONS[2:]
        assert analysis.summary.endswith(advice)


def test_steps_start_from_the_highest_order_and_match_the_tests_run_alone():
    series = draw(differences=1)[0]
    steps = unitroot.analyze(series).steps
    assert [step.differences for step in steps[:3]] == [1, 0, 0]
    for step in steps:
        test = getattr(unitroot, step.result.test.replace("-", "_"))
        assert test(series, **step.result.settings) == step.result


def test_seasonality_is_warned_of_only_where_the_caller_denies_it():
    series = draw(differences=1)[0] + np.resize([4, -1, 0, -3], NOBS)
    assert unitroot.analyze(series).warnings == ()
    assert [warning.code for warning in unitroot.analyze(series, period=1).warnings] == [
        "seasonality"
    ]


@pytest.mark.parametrize(
    "block",
    [
        draw(ar=[0.3]) + 3 * (TIME >= 150),
        draw(ar=[0.3]) + 0.1 * (TIME - 150).clip(0),
        draw(differences=1) + 15 * (TIME >= 150),
    ],
    ids=["new level", "new slope", "jump in a walk"],
)
def test_breaks_are_reported(block):
    assert share("likely_break", block) > 0.9


@pytest.mark.parametrize("process", [{}, {"ar": [0.8]}, {"differences": 1}])
def test_breaks_are_seldom_imagined(process):
    assert share("likely_break", draw(**process)) < 0.07


def test_a_break_is_named_by_its_date():
    values = np.concatenate([[np.nan] * 5, draw()[0] + 8 * (TIME >= 150)])
    series = pd.Series(values, pd.period_range("1989-08", periods=len(values), freq="M"))
    messages = {warning.code: warning.message for warning in unitroot.analyze(series).warnings}
    assert "2002-07" in messages["likely_break"]
    assert "5 at the start" in messages["missing_trimmed"]


@pytest.mark.parametrize("level", [0.001, 0.5])
def test_the_shortest_series_is_analysed_with_a_warning(level):
    analysis = unitroot.analyze(draw(nobs=10)[0], level=level)
    assert "low_power" in {warning.code for warning in analysis.warnings}


@pytest.mark.parametrize(
    ("series", "code"),
    [
        (range(1, 199, 2), "deterministic_series"),
        ([5.0] * 80, "constant_series"),
        ([1, 2, 4], "series_too_short"),
    ],
)
def test_refusals(series, code):
    with pytest.raises(unitroot.UnitRootError) as refusal:
        unitroot.analyze(series)
    assert refusal.value.code == code
