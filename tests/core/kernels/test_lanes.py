import numpy as np
import pytest

from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.dickey_fuller import LAG_RULES, NO_EXTRAS, search_lags
from unitroot.kernels.draws import generator, normals
from unitroot.kernels.lanes import search_in_lanes


def moving_average_walks(rows, nobs=120):
    rng = np.random.default_rng(3)
    shocks = rng.standard_normal((rows, nobs + 1))
    return (shocks[:, 1:] + rng.uniform(-0.9, 0.9, (rows, 1)) * shocks[:, :-1]).cumsum(axis=1) / 100


@pytest.mark.parametrize("rule", LAG_RULES.values())
@pytest.mark.parametrize("terms", range(4))
def test_lanes_choose_the_lags_that_one_series_at_a_time_does(rule, terms):
    block = moving_average_walks(139)
    block[5] = np.sin(np.arange(120)) / 2
    block[70] = block[5] + 1e-7 * block[70]
    block, search = ols_detrend(block, terms), (rule, 1, 9)
    chosen = search_in_lanes(block, terms, search)
    assert chosen[5] == -1 < chosen[70]
    np.testing.assert_array_equal(chosen, search_lags(block, terms, search, NO_EXTRAS, 0))


@pytest.mark.parametrize("carry", [0.0, 0.5, 1.0])
def test_draws_follow_numpys_stream(carry):
    expected = generator(4).standard_normal((7, 30))
    for t in range(1, 30):
        expected[:, t] += carry * expected[:, t - 1]
    np.testing.assert_allclose(normals(generator(4), 7, 30, carry), expected, rtol=1e-12)
