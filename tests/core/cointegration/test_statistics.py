"""Each test against its slow twin, and what it must not depend on."""

import numpy as np
import pytest

import unitroot
from tests.support.groups import system
from tests.support.twins.cointegration import CASES, TERMS, TWINS, error_correction_rows
from tests.support.twins.regression import polynomial, residuals
from unitroot.data.sample import Sample, Shape
from unitroot.methods.catalogue import procedure_for
from unitroot.methods.cointegration import error_correction
from unitroot.methods.groups import GROUP_TESTS

LAGS = [{}, {"lags": 0}, {"lags": 2}, {"lag_method": "bic", "min_lags": 1, "max_lags": 3}]
LAGS += [{"lag_method": "hq"}]
KERNELS = [{}, {"bandwidth": 0}, {"kernel": "parzen"}, {"kernel": "quadratic_spectral"}]
SETTINGS = {
    "engle-granger": [
        {"trend": trend, **lags}
        for trend in TERMS
        for lags in (*LAGS, {"lag_method": "maic"}, {"lag_method": "t_stat"})
    ],
    "phillips-ouliaris": [
        *(
            {"trend": trend, "form": form, **kernel}
            for trend in TERMS
            for form in ("zt", "za", "pu", "pz")
            for kernel in KERNELS
        ),
        {"bandwidth_method": "newey_west"},
        {"bandwidth_method": "andrews", "kernel": "quadratic_spectral", "form": "za"},
    ],
    "johansen": [
        {"trend": trend, **lags, **form}
        for trend in CASES
        for lags in LAGS
        for form in ({}, {"form": "max_eigenvalue", "rank": 1})
    ],
}


def run(name, y, **options):
    return getattr(unitroot, name.replace("-", "_"))(y, inference="asymptotic", **options)


@pytest.mark.parametrize("name", TWINS)
@pytest.mark.parametrize(("members", "nobs"), [(2, 45), (3, 130), (6, 90)])
def test_each_setting_agrees_with_the_twin(name, members, nobs):
    for seed, options in enumerate(SETTINGS[name]):
        y = system(members, nobs, seed, spreads=seed % 2, momentum=0.3 * (seed % 3)) + seed
        result, twin = run(name, y, **options), TWINS[name](y, options)
        assert result.statistic == pytest.approx(twin["statistic"], rel=1e-7), options
        assert (result.lags, result.bandwidth) == (twin.get("lags"), twin.get("bandwidth"))
        assert list(result.vectors[0].values()) == pytest.approx(twin["vector"], rel=1e-5), options


@pytest.mark.parametrize("name", TWINS)
def test_a_block_of_twelve_series_agrees_row_by_row(name):
    block = np.array([system(12, 150, seed, momentum=0.25 * seed).T for seed in range(4)])
    procedure = procedure_for(GROUP_TESTS[name].options(), Shape(150, 0, 12))
    statistics = procedure.evaluate(Sample(block.copy())).statistics[procedure.form]
    twins = [TWINS[name](row.T, {})["statistic"] for row in block]
    assert statistics == pytest.approx(twins, rel=1e-6)


@pytest.mark.parametrize("trend", CASES)
def test_every_rank_and_vector_agrees_with_the_twin(trend):
    y, options = system(4, 120, 1, spreads=2, momentum=0.4), {"trend": trend, "lags": 1}
    result, twin = run("johansen", y, **options), TWINS["johansen"](y, options)
    assert [test.eigenvalue for test in result.ranks] == pytest.approx(twin["roots"], rel=1e-7)
    vectors = [list(vector.values()) for vector in result.vectors]
    np.testing.assert_allclose(vectors, twin["vectors"][:, :4], rtol=1e-6)
    for test in result.ranks:
        alone = run("johansen", y, rank=test.rank, **options)
        assert alone.statistic == pytest.approx(test.statistic)
        assert alone.p_value == pytest.approx(test.p_value)
        assert alone.critical_values == test.critical_values


@pytest.mark.parametrize("name", TWINS)
def test_units_levels_and_allowed_trends_change_only_the_vectors(name):
    y, units = system(3, 100, 2, spreads=1), np.array([1e-120, 3.0, 1e150])
    options = {"trend": "rct" if name == "johansen" else "ct"}
    moved = (y + [1e6, -5, 0] + np.arange(100)[:, np.newaxis] * [30, 0, -1]) * units
    plain, result = run(name, y, **options), run(name, moved, **options)
    assert result.statistic == pytest.approx(plain.statistic, rel=1e-7)
    assert result.half_life == pytest.approx(plain.half_life, rel=1e-6)
    expected = np.array(list(plain.vectors[0].values())) * units[0] / units
    np.testing.assert_allclose(list(result.vectors[0].values()), expected, rtol=1e-6)


@pytest.mark.parametrize(
    ("name", "options"), [("johansen", {}), ("phillips-ouliaris", {"form": "pz"})]
)
@pytest.mark.parametrize("closeness", [1.0, 1e-6])
def test_system_tests_do_not_depend_on_how_the_series_are_mixed(name, options, closeness):
    y = system(3, 200, 3, spreads=1, momentum=0.5)
    mixed = y[:, [2]] + closeness * y[:, [1, 2, 0]]
    expected = run(name, y, **options).statistic
    assert run(name, mixed, **options).statistic == pytest.approx(expected, rel=1e-6)


def test_the_half_life_is_that_of_the_spreads_autoregression():
    y = system(2, 300, 4, spreads=1)
    result = unitroot.engle_granger(y, trend="ct")
    spread = residuals(y @ list(result.vectors[0].values()), polynomial(300, 2))
    root = spread[1:] @ spread[:-1] / (spread[:-1] @ spread[:-1])
    assert root**result.half_life == pytest.approx(0.5)


@pytest.mark.parametrize("trend", CASES)
@pytest.mark.parametrize(("rank", "lags"), [(0, 0), (0, 2), (1, 0), (2, 1)])
def test_the_bootstrap_fits_the_model_of_each_rank(trend, rank, lags):
    y = system(3, 80, 5, spreads=1, momentum=0.4) + 7
    fit = error_correction.fit_at_rank(y.T, error_correction.CASES[trend], lags, rank)
    changes, levels, others = error_correction_rows(y, trend, lags, lags + 1)
    vectors = TWINS["johansen"](y, {"trend": trend, "lags": lags})["vectors"][:rank]
    design = np.hstack([levels @ vectors.T, others])
    errors = residuals(changes, design) if design.size else changes
    np.testing.assert_allclose(fit.errors, errors - errors.mean(axis=0), atol=1e-7)
    # With its own residuals, the recursion gives the series back.
    path = list(fit.start)
    for fixed, error in zip(fit.fixed, errors, strict=True):
        path.append(fit.slopes @ np.concatenate(path[-lags - 1 :]) + fixed + error)
    np.testing.assert_allclose(np.diff(path, axis=0), np.diff(y, axis=0), atol=1e-6)
    at_one = np.eye(3) - fit.slopes.reshape(3, lags + 1, 3).sum(axis=1)
    assert np.linalg.matrix_rank(at_one, tol=1e-9) == rank
