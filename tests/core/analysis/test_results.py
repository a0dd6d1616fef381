"""What can be done with an analysis, and with many."""

import numpy as np
import pandas as pd
import pytest

import unitroot
from tests.support.method_cases import generator

NOISE = generator("analysis results").standard_normal((3, 200))
TIME = np.arange(200)
MONTHS = pd.period_range("2001", periods=200, freq="M")
SEASONAL = NOISE[0].cumsum() + np.resize(np.arange(12) * 3.0, 200)


def test_apply_detrends_or_differences_as_advised():
    trending, walk = 0.2 * TIME + NOISE[0], NOISE[1].cumsum()
    residuals = trending - np.polyval(np.polyfit(TIME, trending, 1), TIME)
    np.testing.assert_allclose(unitroot.analyze(trending).apply(trending), residuals, atol=1e-9)
    np.testing.assert_allclose(unitroot.analyze(walk).apply(walk), NOISE[1, 1:], atol=1e-9)
    np.testing.assert_array_equal(unitroot.analyze(NOISE[2]).apply(NOISE[2]), NOISE[2])


def test_apply_keeps_an_index_and_takes_later_values():
    series = pd.Series(NOISE[1].cumsum(), MONTHS, name="price")
    series.iloc[:3] = np.nan
    analysis = unitroot.analyze(series[:180])
    pd.testing.assert_series_equal(analysis.apply(series), series.diff().dropna())
    pd.testing.assert_series_equal(analysis.apply(series[20:50]), series[20:50].diff().dropna())


@pytest.mark.parametrize(
    ("transform", "factor", "position"), [("log", 3, 8), ("log", 3, 10), ("auto", -60, 10)]
)
def test_apply_fills_in_a_spike_on_the_advised_scale(transform, factor, position):
    logarithms = 0.04 * TIME + 0.01 * NOISE[0].cumsum() + np.resize([-0.4, 0, 0.4, 0], 200)
    sound = np.exp(logarithms[:120])
    spiked = sound * np.where(TIME[:120] == position, factor, 1)
    analysis = unitroot.analyze(spiked, transform=transform, period=4)
    assert analysis.adjustments[0].positions == (position,)
    expected = np.diff(logarithms[4:120] - logarithms[:116], analysis.arima.differences)
    np.testing.assert_allclose(analysis.apply(spiked), expected, atol=0.05)


def test_an_analysis_read_from_json_applies_alike():
    analysis = unitroot.analyze(SEASONAL, difference=1)
    read = unitroot.Analysis.model_validate_json(analysis.model_dump_json())
    assert read == analysis
    np.testing.assert_array_equal(read.apply(SEASONAL), analysis.apply(SEASONAL))


def test_an_analysis_prints_tabulates_and_plots():
    series = SEASONAL + 60 * (TIME == 70)
    analysis = unitroot.analyze(pd.Series(series, MONTHS))
    assert max(map(len, str(analysis).splitlines())) <= 88
    assert "70 (2006-11)" in " ".join(str(analysis).split())
    assert "D = 1 at lag 12" in analysis._repr_html_()
    assert analysis.to_frame().loc[0, ["period", "pattern"]].tolist() == [12, "fixed"]
    traces = {trace.name: trace for trace in analysis.plot().data}
    assert (traces["spikes"].x, list(traces["spikes"].y)) == (("2006-11",), [series[70]])
    assert np.std(traces["without seasons"].y - NOISE[0].cumsum()) < 0.6


def test_many_series_get_what_each_gets_alone_and_a_bad_one_fails_alone():
    frame = pd.DataFrame({"<b>": SEASONAL, "flat": 1.0, "noise": NOISE[2]}, MONTHS)
    brief, full = unitroot.analyze_many(frame), unitroot.analyze_many(frame, steps=True)
    assert [row.id for row in brief.results] == list(frame)
    assert brief.results[1].error.code == "constant_series"
    for place, name in ((0, "<b>"), (2, "noise")):
        alone = unitroot.analyze(frame[name])
        assert full.results[place].analysis == alone
        assert brief.results[place].analysis == alone.model_copy(update={"steps": ()})
    assert brief.to_frame()["pattern"].fillna("").tolist() == ["fixed", "", "none"]
    assert "&lt;b&gt;" in brief._repr_html_()
    assert sum(brief.plot().data[0].y) == 3
