"""Covariates are checked, kept in step with the series, and warned about."""

import numpy as np
import pandas as pd
import pytest

from tests.support.method_cases import TESTS, evaluate, generator, refusal, run, walk

covariate_tests = pytest.mark.parametrize(
    "test", [test for test, kind in TESTS.items() if kind.takes_covariates]
)
FIRST, SECOND = generator("pair").standard_normal((2, 100))


def changed(values, position, value):
    return [*values[:position], value, *values[position + 1 :]]


def messages(result):
    return " ".join(warning.message for warning in result.warnings)


@pytest.mark.parametrize(
    "test", [test for test, kind in TESTS.items() if not kind.takes_covariates]
)
def test_other_tests_refuse_covariates(test):
    error = refusal(test, walk(), covariates=[FIRST])
    assert (error.code, error.field) == ("invalid_request", ("covariates",))


@covariate_tests
@pytest.mark.parametrize(
    ("covariates", "code", "path"),
    [
        pytest.param(None, "invalid_request", (), id="absent"),
        pytest.param([], "invalid_request", (), id="empty"),
        pytest.param(FIRST, "invalid_request", (), id="not nested"),
        pytest.param([FIRST] * 11, "invalid_request", (), id="too many"),
        pytest.param([FIRST, SECOND[1:]], "invalid_request", (1,), id="short"),
        pytest.param([changed(FIRST, 4, "x")], "invalid_request", (0, 4), id="text"),
        pytest.param([changed(FIRST, 4, np.inf)], "invalid_request", (0, 4), id="infinite"),
        pytest.param([FIRST, changed(SECOND, 30, None)], "missing_values", (1, 30), id="gap"),
        pytest.param([FIRST, np.full(100, 2.0)], "constant_series", (1,), id="constant"),
        pytest.param(
            [FIRST, SECOND, 3 * FIRST - SECOND + 1], "deterministic_series", (2,), id="collinear"
        ),
    ],
)
def test_bad_covariates_are_refused_by_name(test, covariates, code, path):
    error = refusal(test, walk(), covariates=covariates)
    assert (error.code, error.field) == (code, ("covariates", *path))


@covariate_tests
def test_the_series_own_changes_fit_it_exactly(test):
    error = refusal(test, walk(), covariates=[np.diff(walk(), prepend=0)])
    assert error.code == "deterministic_series"


def test_more_covariate_terms_than_values():
    error = refusal("cadf", walk(12), covariate_lags=4, covariate_leads=3)
    assert error.code == "series_too_short"


@covariate_tests
def test_a_data_frame_holds_one_covariate_a_column(test):
    framed = evaluate(test, walk(), pd.DataFrame({"first": FIRST, "second": SECOND}))
    assert framed.statistics == evaluate(test, walk(), [FIRST, SECOND]).statistics


@covariate_tests
def test_trimming_and_differencing_keep_covariates_in_step(test):
    levels = np.concatenate([[0], walk().cumsum()])
    result = run(test, [7.0, *levels, None], covariates=[[None, 9.0, *FIRST, 9.0]], difference=1)
    assert result.statistic == pytest.approx(run(test, walk(), covariates=[FIRST]).statistic)


@covariate_tests
def test_an_integrated_covariate_is_warned_about(test):
    rng = generator("integrated")

    def share_warned(root):
        response = root ** np.arange(100)
        warned = 0
        for shocks, noise in rng.standard_normal((100, 2, 100)):
            result = run(test, shocks.cumsum(), covariates=[np.convolve(noise, response)[:100]])
            warned += any(warning.code == "integrated_covariate" for warning in result.warnings)
        return warned / 100

    assert share_warned(1.0) >= 0.85
    assert share_warned(0.5) <= 0.05


@pytest.mark.parametrize(
    ("test", "options"),
    [
        ("cadf", {"trend": "n"}),
        ("elliott-jansson", {"trend": "n"}),
        ("elliott-jansson", {"trend": "c", "covariate_trend": "n"}),
    ],
)
def test_a_covariate_mean_that_nothing_fits_is_warned_about(test, options):
    """A mean of one standard deviation takes the size from 5% to about 30% or more."""
    assert "Covariate 0" not in messages(run(test, walk(), covariates=[FIRST], **options))
    assert "Covariate 0" in messages(run(test, walk(), covariates=[FIRST + 1], **options))
    assert "Covariate 0" not in messages(run(test, walk(), covariates=[FIRST + 1]))
