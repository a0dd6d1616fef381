"""The simulated processes against their textbook moments."""

import numpy as np
import pytest

from unitroot import UnitRootError
from unitroot.kernels.draws import generator
from unitroot.simulation import process as process_module
from unitroot.simulation.process import Process

ROWS = 40_000


@pytest.fixture(autouse=True)
def keep_the_scale(monkeypatch):
    monkeypatch.setattr(process_module, "rescale", lambda *arguments: None)


def draw(rho, nobs=10, **fields):
    process = Process.parse(fields)
    errors = process.draw_errors(generator(1), ROWS, nobs, process.burn_in(), with_covariate=True)
    return process.series(errors, rho), errors.covariates[:, 0]


def correlation(left, right):
    return np.corrcoef(left.ravel(), right.ravel())[0, 1]


def test_arma_errors_are_stationary_from_the_start():
    ar, ma = 0.6, -0.3
    errors, _ = draw(0.0, ar=[ar], ma=[ma])
    spread = 1 + 2 * ar * ma + ma**2
    np.testing.assert_allclose(errors.var(axis=0), spread / (1 - ar**2), rtol=0.03)
    first = (1 + ar * ma) * (ar + ma) / spread
    assert correlation(errors[:, 1:], errors[:, :-1]) == pytest.approx(first, abs=0.01)


@pytest.mark.parametrize("ma", [0.0, -0.8, 0.5])
def test_a_stationary_start_keeps_the_variance_constant(ma):
    rho = 0.95
    series, _ = draw(rho, initial="stationary", ma=[ma] if ma else [])
    variance = (1 + 2 * rho * ma + ma**2) / (1 - rho**2)
    np.testing.assert_allclose(series.var(axis=0), variance, rtol=0.03)


def test_kappa_scales_the_variance_of_the_start():
    series, _ = draw(0.9, initial="stationary", kappa=4)
    assert series[:, 0].var() == pytest.approx(0.81 * 4 / 0.19 + 1, rel=0.03)
    assert draw(1.0, initial="stationary", kappa=4)[0][:, 0].var() == pytest.approx(1, rel=0.03)


def test_fixed_and_observed_starts_and_the_slope():
    time = np.arange(1, 11)
    series, _ = draw(0.8, initial_value=5, slope=0.5)
    np.testing.assert_allclose(series.mean(axis=0), 5 * 0.8**time + 0.5 * time, atol=0.04)
    assert not draw(0.8, initial="observed")[0][:, 0].any()


@pytest.mark.parametrize(
    ("fields", "skewness", "kurtosis"),
    [
        ({"innovations": "t", "df": 12}, 0, 3 + 6 / 8),
        ({"innovations": "chi2", "df": 8}, 1, 3 + 12 / 8),
        ({"garch": {"omega": 0.3, "alpha": 0.2, "beta": 0.5}}, 0, 3 * 0.51 / (0.51 - 0.08)),
    ],
)
def test_innovations_have_their_moments(fields, skewness, kurtosis):
    errors, _ = draw(0.0, **fields)
    moments = [np.mean(errors**power) for power in (1, 2, 3, 4)]
    assert moments == pytest.approx([0, 1, skewness, kurtosis], rel=0.04, abs=0.03)


def test_the_variance_breaks_where_asked():
    errors, _ = draw(0.0, variance_break={"fraction": 0.3, "ratio": 0.2})
    np.testing.assert_allclose(errors.std(axis=0), [1] * 3 + [0.2] * 7, rtol=0.02)


def test_the_covariate_explains_its_share():
    errors, covariate = draw(0.0, covariate_r_squared=0.4)
    assert correlation(errors, covariate) ** 2 == pytest.approx(0.4, abs=0.01)


@pytest.mark.parametrize(
    ("fields", "culprit"),
    [
        ({"ar": [0.5, 0.5]}, ("ar",)),
        ({"innovations": "t"}, ("df",)),
        ({"innovations": "t", "df": 2}, ("df",)),
        ({"df": 5}, ("df",)),
        ({"kappa": 2}, ("kappa",)),
        ({"initial": "observed", "initial_value": 1}, ("initial_value",)),
        ({"garch": {"omega": 1, "alpha": 0.5, "beta": 0.5}}, ("garch", "beta")),
    ],
)
def test_refusals_name_the_field(fields, culprit):
    with pytest.raises(UnitRootError) as refusal:
        Process.parse(fields)
    assert refusal.value.field == culprit
