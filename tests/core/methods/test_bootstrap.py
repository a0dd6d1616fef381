"""The bootstrap serves every test of one series with a unit root null, repeatably."""

import json

import numpy as np
import pytest

from tests.support.method_cases import TESTS, generator, run, walk, warning_codes

SERVED = [
    test
    for test, kind in TESTS.items()
    if kind.hypothesis != "stationary" and not kind.takes_covariates
]
served = pytest.mark.parametrize("test", SERVED)


def bootstrap(test, y, replications=199, **options):
    return run(test, y, inference="bootstrap", replications=replications, **options)


def test_no_other_test_offers_it():
    assert [
        test for test in TESTS if "bootstrap" in TESTS[test].options.choices("inference")
    ] == SERVED


@served
def test_the_seed_alone_decides_the_draws(test):
    first = bootstrap(test, walk(), seed=1)
    assert bootstrap(test, walk(), seed=2).critical_values != first.critical_values
    assert bootstrap(test, walk(), seed=1) == first
    assert bootstrap(test, walk()) == bootstrap(test, walk())


@served
def test_the_p_value_counts_draws(test):
    result = bootstrap(test, walk())
    assert result.inference.replications == 199
    assert 200 * result.p_value == pytest.approx(round(200 * result.p_value))
    assert not result.p_value_extrapolated


@served
def test_units_do_not_matter(test):
    assert bootstrap(test, 1e200 * walk() + 1e202).p_value == bootstrap(test, walk()).p_value


@served
def test_on_a_gaussian_walk_it_is_near_the_table(test):
    y = walk(250)
    resampled, tabulated = bootstrap(test, y, 499), run(test, y)
    assert resampled.statistic == tabulated.statistic
    # The draws alone give a standard error of up to 0.022, or twice that for two sides.
    assert resampled.p_value == pytest.approx(tabulated.p_value, abs=0.12)


def test_the_p_value_stops_at_one_over_the_draws_plus_one():
    noise = generator("floor").standard_normal(200)
    assert bootstrap("adf", noise, lags=0).p_value == 1 / 200
    assert bootstrap("variance-ratio", noise).p_value == 2 / 200


@served
@pytest.mark.parametrize("root", [1.1, -1.1])
def test_explosive_changes(test, root):
    shocks = generator("explosive").standard_normal(100)
    y = np.convolve(shocks, root ** np.arange(100))[:100].cumsum()
    result = bootstrap(test, y)
    json.dumps(result.model_dump(), allow_nan=False)
    assert 0 < result.p_value <= 1
    assert result.inference.replications == 199
    if root < 0 and result.null_hypothesis == "unit_root":
        assert "explosive_sieve" in warning_codes(result)
