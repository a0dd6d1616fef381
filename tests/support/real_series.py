"""Series with the troubles of real ones, and the order of integration that each truly has."""

import numpy as np
from scipy.signal import lfilter


def autoregression(shocks, root):
    return lfilter([1], [1, -root], shocks)


def _plain(rng, order, shocks):
    return shocks.cumsum() if order else autoregression(shocks, rng.choice([0, 0.5, 0.8]))


def clean(rng, nobs, order, period):
    return _plain(rng, order, rng.standard_normal(nobs))


def fixed_seasons(rng, nobs, order, period):
    wave = 3 * np.sin(2 * np.pi * np.arange(period) / period + rng.uniform(0, 7))
    pattern = wave if rng.random() < 0.5 else 2 * rng.standard_normal(period)
    return clean(rng, nobs, order, period) + np.resize(pattern, nobs)


def evolving_seasons(rng, nobs, order, period):
    """Seasonal unit roots beside a plain series, or for half of the walks, Δₛy = ε."""
    if order and rng.random() < 0.5:
        return lfilter([1], [1, *[0] * (period - 1), -1], rng.standard_normal(nobs))
    seasons = lfilter([1], [1] * period, rng.standard_normal(nobs + 3 * period))[3 * period :]
    return seasons + autoregression(rng.standard_normal(nobs), 1 if order else 0.5)


def spikes(rng, nobs, order, period):
    series, count = clean(rng, nobs, order, period), rng.integers(1, 6)
    sizes = rng.choice([-1, 1], count) * rng.uniform(6, 15, count)
    series[rng.choice(nobs, count, replace=False)] += sizes
    return series


def variance_shift(rng, nobs, order, period):
    before = np.arange(nobs) < rng.choice([0.2, 0.5, 0.8]) * nobs
    sizes = np.where(before, rng.choice([0.2, 1 / 3, 3, 5]), 1)
    return _plain(rng, order, sizes * rng.standard_normal(nobs))


def garch(rng, nobs, order, period):
    shocks, variance = rng.standard_normal(nobs + 100), 1.0
    for t in range(len(shocks)):
        shocks[t] *= variance**0.5
        variance = 0.05 + 0.15 * shocks[t] ** 2 + 0.8 * variance
    return _plain(rng, order, shocks[100:])


def far_start(rng, nobs, order, period):
    return autoregression([rng.choice([6, 12, 20, 50]), *rng.standard_normal(nobs - 1)], 0.8)


def moving_average(rng, nobs, order, period):
    return np.convolve(rng.standard_normal(nobs + 1), [1, -0.7], "valid").cumsum()


# Each kind, the orders that it comes in, and its pattern.
KINDS = {
    clean: ((0, 1), None),
    fixed_seasons: ((0, 1), "fixed"),
    evolving_seasons: ((0, 1), "evolving"),
    spikes: ((0, 1), None),
    variance_shift: ((0, 1), None),
    garch: ((0, 1), None),
    far_start: ((0,), None),
    moving_average: ((1,), None),
}


def score(kind, rng, count, analyze):
    """The shares with the right order, a firm and wrong verdict, and the right seasons."""
    orders, pattern = KINDS[kind]
    rows = []
    for _ in range(count):
        nobs, order, period = (int(rng.choice(each)) for each in ((120, 240), orders, (4, 7, 12)))
        analysis = analyze(kind(rng, nobs, order, period))
        found, is_right = analysis.seasonality, analysis.order_of_integration == order
        seasons = found and (found.period, found.pattern)
        is_firm = analysis.verdict != "inconclusive"
        rows.append(
            [is_right, is_firm and not is_right, seasons == (pattern and (period, pattern))]
        )
    return np.mean(rows, axis=0)
