"""How a test's result prints, tabulates and plots."""

import pickle

import numpy as np
import pytest
from scipy import stats

import unitroot
from tests.support.method_cases import every_test, run, walk
from unitroot.inference.distributions import Formula, Resampled
from unitroot.results.null_plot import density
from unitroot.results.test import FormResult

MARKUP = "<img src=x> $5 & $6 \x1b[2J"


def traces(figure):
    return {trace.name: trace for trace in figure.data}


@every_test
def test_a_result_is_a_short_report(test):
    result = run(test, walk())
    lines = str(result).splitlines()
    assert result.summary() == str(result)
    assert len(lines) < 25
    assert max(map(len, [*lines, repr(result)])) <= 100
    for text in (" ".join(str(result).split()), result._repr_html_()):
        assert result.conclusion in text
        assert f"{result.statistic:.4g}" in text
        assert f"{max(result.p_value, 1e-4):.4f}" in text
    (row,) = result.to_frame().itertuples()
    assert (row.test, row.statistic, row.p_value) == (test, result.statistic, result.p_value)


@every_test
def test_the_shaded_area_is_the_level(test):
    result = run(test, walk(), level=0.1)
    figure = result.plot()
    filled = [np.trapezoid(trace.y, trace.x) for trace in figure.data if trace.fill]
    assert filled[0] == pytest.approx(1, abs=0.02)
    assert sum(filled[1:]) == pytest.approx(0.1, abs=0.01)
    assert figure.data[-1].x == (result.statistic,) * 2


@pytest.mark.parametrize("tail", ["lower", "upper", "both"])
def test_the_density_is_that_of_the_distribution(tail):
    points, heights = density(Formula.normal(tail, 2.0, 3.0))
    assert heights == pytest.approx(stats.norm.pdf(points, 2, 3), abs=1e-3)
    draws = stats.gamma.ppf(np.arange(1, 2000) / 2000, 8)
    points, heights = density(Resampled(draws, tail))
    assert heights == pytest.approx(stats.gamma.pdf(points, 8), abs=5e-3)


def test_the_distribution_is_no_part_of_the_value():
    result = unitroot.adf(walk())
    assert "Null distribution" in traces(result.plot())
    from_json = unitroot.TestResult.model_validate_json(result.model_dump_json())
    for copy in (from_json, pickle.loads(pickle.dumps(result))):
        assert (copy, str(copy)) == (result, str(result))
        assert traces(copy.plot()).keys() == traces(result.plot()).keys() - {
            "Null distribution",
            "Rejects at 5%",
        }


def test_every_form_is_listed():
    forms = tuple(
        FormResult(form="pair", harmonic=harmonic, statistic=7.25, p_value=0.0123, reject=True)
        for harmonic in (1, 2)
    )
    result = unitroot.adf(walk()).model_copy(update={"forms": forms})
    assert ["pair", "2", "7.25", "0.0123", "yes"] in map(str.split, str(result).splitlines())
    assert result.to_frame()["harmonic"].tolist() == [1, 2]


def test_dates_stay_text():
    result = unitroot.zivot_andrews(walk(), dates=[f"{MARKUP}{n}" for n in range(100)])
    page = result._repr_html_()
    assert "&lt;img src=x&gt; $5 &amp; $6" in page
    assert "<img" not in page
    assert "\x1b" not in page + str(result)
