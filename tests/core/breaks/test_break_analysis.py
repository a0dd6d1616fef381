"""The other accounts that the analysis gives of a series."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import unitroot
from tests.support import real_series
from tests.support.breaks import DATA, with_bubbles
from tests.support.method_cases import generator, warning_codes

TIME = np.arange(1, 121)


def shocks(label, rows=100):
    return generator("accounts", label).standard_normal((rows, len(TIME)))


def share(words, block):
    return np.mean([words in unitroot.analyze(y).summary for y in block])


def test_plain_walks_seldom_get_another_account():
    analyses = [unitroot.analyze(y) for y in shocks("walks", 600).cumsum(axis=1)]
    assert np.mean([bool(analysis.events) for analysis in analyses]) <= 0.05


def test_a_break_in_a_stationary_series_is_told_from_a_jump_in_a_walk():
    step = TIME > 50
    assert share("around a shift", lfilter([1], [1, -0.3], shocks("level")) + 6 * step) > 0.9
    assert share("around a shift", shocks("jump").cumsum(axis=1) + 12 * step) < 0.1


@pytest.mark.parametrize("nobs", [10, 20])
def test_short_walks_seldom_get_another_account(nobs):
    rows = unitroot.analyze_many(list(shocks(nobs, 400)[:, :nobs].cumsum(axis=1))).results
    assert np.mean([bool(row.analysis.events) for row in rows]) <= 0.05


@pytest.mark.parametrize(
    "kind", [real_series.moving_average, real_series.variance_shift, real_series.spikes]
)
def test_what_passes_for_a_break_is_seldom_called_one(kind):
    rng = generator("rivals", kind.__name__)
    analyses = [unitroot.analyze(kind(rng, 100, 1, 1)) for _ in range(200)]
    assert np.mean(["likely_break" in warning_codes(each) for each in analyses]) < 0.07


def test_a_jump_that_is_soon_undone_is_no_break():
    analysis = unitroot.analyze(shocks("patch", 1)[0].cumsum() + 30 * np.isin(TIME, range(61, 65)))
    assert [warning.code for warning in analysis.warnings] == ["outliers"]
    assert [(each.code, each.first, each.last) for each in analysis.events] == [("jump", 60, 63)]


@pytest.mark.parametrize("column", ["realgdp", "realcons"])
def test_the_growth_of_an_economy_is_no_bubble(column):
    assert not unitroot.analyze(pd.read_csv(DATA / "us_macro.csv")[column]).events


def test_a_bubble_is_named_and_dated():
    analysis = unitroot.analyze(with_bubbles(generator("named"), 120, [(61, 85)]))
    assert "explosive from about" in analysis.summary
    assert "likely_explosive" in warning_codes(analysis)
    (event,) = analysis.events
    assert (event.code, event.last) == ("explosive", 84)
    assert event.first == pytest.approx(60, abs=3)


@pytest.mark.parametrize("start", [0, 10, 100])
def test_an_explosive_root_is_found(start):
    errors = shocks(start) + start * (TIME == 1)
    assert share("explosive", lfilter([1], [1, -1.05], errors)) > 0.8


def test_a_bubble_in_a_long_series_is_found_where_it_is():
    y = with_bubbles(generator("long"), 5000, [(3001, 3600)], root=1.004)
    (event,) = unitroot.analyze(y).events
    assert (event.code, event.last) == ("explosive", pytest.approx(3599, abs=20))


@pytest.mark.parametrize(
    "block",
    [
        (0.5 + shocks("drift")).cumsum(axis=1),
        (shocks("volatility") * np.where(TIME > 60, 3, 1)).cumsum(axis=1),
        lfilter([1], [1, -0.5], shocks("momentum")).cumsum(axis=1),
        shocks("twice").cumsum(axis=1).cumsum(axis=1),
        100 * np.exp((0.02 + 0.01 * shocks("growth")).cumsum(axis=1)),
        (shocks("slowdown") + (TIME < 60)).cumsum(axis=1),
    ],
    ids=["drift", "volatility", "momentum", "two unit roots", "steady growth", "slowdown"],
)
def test_what_passes_for_a_bubble_is_seldom_called_one(block):
    assert share("explosive", block) < 0.1


@pytest.mark.parametrize("nobs", [10, 12, 16, 20])
def test_a_short_series_with_a_jump_or_a_spike_is_analysed(nobs):
    for at in range(nobs):
        for moved in (np.arange(nobs) >= at, np.arange(nobs) == at):
            assert unitroot.analyze(shocks(at, 1)[0, :nobs] + 40 * moved).summary
