"""The kernels behind the probabilities, against dense matrices; and the probabilities' truth."""

import numpy as np
import pytest
from scipy.linalg import toeplitz
from scipy.signal import lfilter
from scipy.special import logsumexp

import unitroot
from tests.support.real_series import autoregression
from unitroot.analysis.arma_grid import arma_grid
from unitroot.kernels.broken_line import broken_line
from unitroot.kernels.level_shifts import find_shifts
from unitroot.kernels.marginal_likelihood import log_likelihoods
from validation.probabilities.population import broad


def dense_likelihood(y, scales, theta, first, second):
    """Without a slope and with, from the covariance matrix of all that is not taken as given."""
    count, time = len(y) - 2, np.arange(len(y)) - 0.5
    errors, slopes = (
        each[2:] - first * each[1:-1] - second * each[:-2] for each in (y - y[:2].mean(), time)
    )
    moving = np.eye(count, count + 1, 1) + theta * np.eye(count, count + 1)
    shocks = moving * np.append(1, scales**-2.0) @ moving.T
    starts = {0: 1}
    if (pull := 1 - first - second) > 1e-9:
        response = lfilter([1, theta], [1, -first, -second], np.eye(500)[0])
        variance = pull**2 * np.sum(np.convolve(response, [0.5, 0.5]) ** 2)
        starts = {variance: 0.8, 25 * variance: 0.17, 1000 * variance: 0.03}
    drift, terms = (y[-1] - y[0]) / (len(y) - 1), []
    for centre, spread, weight in ((0, 0, 0.66), (0, 0.06, 0.06), (0, 0.4, 0.2), (drift, 2, 0.08)):
        left, row = errors - centre * slopes, []
        for start, chance in starts.items():
            covariance = shocks + start + spread**2 * np.outer(slopes, slopes)
            fit = np.linalg.slogdet(covariance)[1] + count * np.log(
                left @ np.linalg.solve(covariance, left)
            )
            row.append(np.log(weight * chance) - fit / 2 - np.log(scales).sum())
        terms.append(logsumexp(row))
    return terms[0], logsumexp(terms[1:])


@pytest.mark.parametrize(("grid", "row"), [(1, 0), (1, 27), (1, 50), (2, 1), (2, 6)])
@pytest.mark.parametrize("index", [0, 4, 5])
def test_a_model_s_likelihood_is_that_of_its_covariance_matrix(grid, row, index, rng):
    y, scales = (
        autoregression(rng.standard_normal(30), 0.8) + 0.05 * np.arange(30),
        rng.uniform(0.5, 2, 28),
    )
    thetas, model = arma_grid()[0][[index]], arma_grid()[grid][index, row]
    found = log_likelihoods(y, scales, 28.0, thetas, model.reshape(1, 1, 5))[int(model[4])]
    expected = dense_likelihood(y, scales, thetas[0, 0], *model[:2])
    np.testing.assert_allclose(found - thetas[0, 1] - model[3], expected, atol=1e-3)


@pytest.mark.parametrize("root", [0, 0.6])
def test_a_shift_is_where_generalised_least_squares_puts_it(root, rng):
    time = np.arange(120)
    whitening = np.linalg.inv(np.linalg.cholesky(toeplitz(root**time)))
    for first in (5, 50, 115):
        y = autoregression(rng.standard_normal(120), root) + 7 * (time >= first)
        fits = {
            at: np.linalg.lstsq(whitening @ np.column_stack([time >= 0, time >= at]), whitening @ y)
            for at in range(3, 118)
        }
        best = min(fits, key=lambda at: fits[at][1])
        places, sizes = find_shifts(y, np.ones(120), 20.0)
        assert (places.tolist(), sizes[0]) == ([best], pytest.approx(fits[best][0][1], abs=0.4))


def test_the_broken_line_is_that_of_least_squares(rng):
    y, time = rng.standard_normal(60).cumsum(), np.arange(60)

    def left(part):
        return y[part] - np.polyval(np.polyfit(time[part], y[part], 1), time[part])

    fits = {at: np.append(left(slice(at)), left(slice(at, None))) for at in range(6, 55)}
    after, straight, broken = broken_line(y, 6)
    assert after == min(fits, key=lambda at: fits[at] @ fits[at])
    np.testing.assert_allclose([straight, broken], [left(slice(None)), fits[after]], atol=1e-9)


@pytest.mark.parametrize(("order", "root"), [(0, 0.5), (0, 0.995), (1, 0.5), (2, 0)])
def test_a_series_far_longer_than_any_that_was_fitted_gets_its_order(order, root, rng):
    series = autoregression(rng.standard_normal(60_000), root)
    for _ in range(order):
        series = series.cumsum()
    analysis = unitroot.analyze(series, period=1)
    assert (analysis.order_of_integration, analysis.events) == (order, ())


@pytest.mark.size
def test_the_probabilities_are_frequencies_and_the_order_is_mostly_right(rng):
    draws = [broad(rng) for _ in range(3000)]
    analyses = [
        row.analysis for row in unitroot.analyze_many([each.values for each in draws]).results
    ]
    right = np.array(
        [a.order_of_integration == d.order for a, d in zip(analyses, draws, strict=True)]
    )
    firm = np.array([each.verdict != "inconclusive" for each in analyses])
    assert right.mean() > 0.86
    assert (firm & ~right).mean() < 0.04
    chances = [max(dict(each.probabilities).values()) for each in analyses]
    assert np.mean(chances) == pytest.approx(right.mean(), abs=0.04)
