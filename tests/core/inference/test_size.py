"""A quick slice of `make size`, and the power without which size proves nothing."""

import numpy as np
import pytest

import unitroot
from tests.support.method_cases import TESTS
from unitroot.api.calls import ENGINE
from unitroot.data.sample import Shape
from unitroot.inference.tables.null import TabulatedNull
from unitroot.kernels.draws import generator
from unitroot.methods.catalogue import procedure_for
from unitroot.simulation.decisions import table_rejections
from validation.size.cells import measure

DRAWS = 40_000


def size(name, options, nobs):
    test = TESTS[name]
    return measure(procedure_for(test.options.parse(options), test.shape(nobs)), DRAWS)


@pytest.mark.parametrize("name", TESTS)
def test_defaults_hold_their_size_in_every_model(name):
    kind = TESTS[name]
    # On a simulated length, just past a step in the default lags, and between two lengths.
    lengths = (23, 58, 15, 49, 101)
    for model, nobs in zip(kind.models() * 2, lengths, strict=False):
        cell = size(name, model, nobs)
        assert cell.holds, str(cell)


@pytest.mark.parametrize(
    ("options", "shape"),
    [
        ({"trend": "n"}, Shape(23, 1)),
        ({"trend": "ct"}, Shape(45, 1)),
        ({"lags": 3}, Shape(23, 1)),
        ({}, Shape(37, 3)),
    ],
)
def test_elliott_jansson_holds_its_size_on_short_series_at_any_r_squared(options, shape):
    procedure = procedure_for(TESTS["elliott-jansson"].options.parse(options), shape)
    tables = TabulatedNull(procedure, ENGINE.source)
    for r_squared in (0.1, 0.45, 0.7):
        outcome = procedure.evaluate(procedure.draw(generator(1), 10_000, r_squared))
        assert 0.035 <= np.mean(table_rejections(tables, outcome, 0.05)) <= 0.07, r_squared


def test_elliott_jansson_is_not_called_conservative_on_short_series():
    shocks, covariate = np.random.default_rng(1).standard_normal((2, 62))
    result = unitroot.elliott_jansson(shocks.cumsum(), covariates=[covariate])
    assert "conservative_p_value" not in [warning.code for warning in result.warnings]
    assert result.inference.replications == 20_000


@pytest.mark.parametrize(
    ("name", "options", "nobs"),
    [
        ("adf", {"lag_method": "t_stat", "trend": "ct"}, 62),
        ("adf", {"lags": 12}, 45),
        ("adf", {"lags": 0}, 2000),
        ("dfgls", {"lags": 3, "cbar": -20}, 85),
        ("pp", {"form": "rho", "bandwidth_method": "andrews", "kernel": "parzen"}, 57),
        ("kpss", {"bandwidth": 9}, 90),
        ("ers", {"lags": 8, "long_run_variance": "ar_levels"}, 84),
    ],
)
def test_other_settings_hold_their_size(name, options, nobs):
    cell = size(name, options, nobs)
    assert cell.holds, str(cell)


def test_p_values_of_single_requests_are_uniform():
    walks = np.random.default_rng(1).standard_normal((20_000, 25)).cumsum(axis=1)
    p_values = np.sort([unitroot.dfgls(walk).p_value for walk in walks])
    assert 0.044 <= np.mean(p_values <= 0.05) <= 0.056
    # The 0.1% point of Kolmogorov's distance, for both the draws and the table.
    assert np.abs(p_values - np.linspace(0, 1, len(walks))).max() < 1.95 * np.sqrt(1 / 2e4 + 1e-5)


def test_adf_rejects_short_white_noise():
    noise = np.random.default_rng(2).standard_normal((4000, 20))
    assert np.mean([unitroot.adf(series).reject for series in noise]) >= 0.70


def test_kpss_rejects_short_random_walks():
    walks = np.random.default_rng(3).standard_normal((4000, 25)).cumsum(axis=1)
    assert np.mean([unitroot.kpss(series).reject for series in walks]) >= 0.20
