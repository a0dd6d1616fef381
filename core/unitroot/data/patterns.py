"""Taking a fixed seasonal pattern out of series, by least squares beside a polynomial trend."""

import math
from collections.abc import Sequence

import numpy as np

from unitroot.kernels.compiler import Floats
from unitroot.kernels.patterns import less_seasons, less_waves, season_means, wave_sums

LONGEST_WITH_MEANS = 100
MOST_HARMONICS = 10


def takes_means(period: float) -> bool:
    """Whether each season gets a mean of its own. Long and fractional periods take waves."""
    return period == round(period) and period <= LONGEST_WITH_MEANS


def harmonics(period: float, most: int = MOST_HARMONICS) -> list[float]:
    """The first frequencies of a cycle, in radians, short of π."""
    return [2 * math.pi * j / period for j in range(1, min(most, math.ceil(period / 2) - 1) + 1)]


def _powers(nobs: int, terms: int) -> Floats:
    """1, t, … as rows, with t running from −1 to 1."""
    return np.vander(np.linspace(-1, 1, nobs), terms, increasing=True).T.copy()


class SeasonMeans:
    def __init__(self, period: int, nobs: int, terms: int = 2) -> None:
        self._period, self.size = period, period - 1
        trends = _powers(nobs, terms)[1:]
        self._trend_means = season_means(trends, period)
        within_seasons = less_seasons(trends, self._trend_means)
        self._slopes = np.linalg.solve(within_seasons @ within_seasons.T, within_seasons).T

    def removed(self, block: Floats) -> Floats:
        means = season_means(block, self._period) - (block @ self._slopes) @ self._trend_means
        return less_seasons(block, means - means.sum(axis=1, keepdims=True) / self._period)


class Waves:
    def __init__(self, frequencies: Sequence[float], nobs: int, terms: int = 2) -> None:
        self._frequencies, self.size = np.array(frequencies), 2 * len(frequencies)
        self._trends = _powers(nobs, terms)
        crossed = wave_sums(self._trends, self._frequencies)
        products = np.block(
            [
                [_wave_products(self._frequencies, nobs), crossed.T],
                [crossed, self._trends @ self._trends.T],
            ]
        )
        self._solution = np.linalg.pinv(products, 1e-10, hermitian=True)[:, : self.size]

    def weights(self, block: Floats) -> Floats:
        """Those of the cosine and the sine at each frequency in turn."""
        sums = np.hstack([wave_sums(block, self._frequencies), block @ self._trends.T])
        weights: Floats = sums @ self._solution
        return weights

    def removed(self, block: Floats) -> Floats:
        return less_waves(block, self._frequencies, self.weights(block))


def _wave_products(frequencies: Floats, nobs: int) -> Floats:
    """The inner products of the waves with each other, from Σ exp(iθt) in closed form."""

    def geometric_sum(angles: Floats) -> Floats:
        turns = angles / (2 * np.pi)
        turns -= np.round(turns)
        size = nobs * np.sinc(nobs * turns) / np.sinc(turns)
        sums: Floats = size * np.exp(1j * np.pi * turns * (nobs - 1))
        return sums

    plus = geometric_sum(np.add.outer(frequencies, frequencies)) / 2
    minus = geometric_sum(np.subtract.outer(frequencies, frequencies)) / 2
    products = np.empty((2 * len(frequencies),) * 2)
    products[::2, ::2], products[1::2, 1::2] = (minus + plus).real, (minus - plus).real
    products[1::2, ::2], products[::2, 1::2] = (plus + minus).imag, (plus - minus).imag
    return products


def pattern_fit(period: float, nobs: int, terms: int = 2) -> SeasonMeans | Waves:
    """`terms` counts the powers of t fitted beside the pattern, which stay in the series."""
    if takes_means(period):
        return SeasonMeans(round(period), nobs, terms)
    return Waves(harmonics(period), nobs, terms)
