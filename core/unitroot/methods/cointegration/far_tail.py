"""A null distribution whose rejecting tail goes on as a gamma's does.

A screen of many pairs decides on p-values far beyond any table. The exponential tail that serves
one series makes those of a t-ratio three times too large at 1e-6, and thirty times at 1e-8.
"""

import numpy as np
from scipy.special import gammaincc, gammainccinv, ndtr

from unitroot.inference.distributions import PROBABILITIES, SCORES, Tabulated
from unitroot.kernels.compiler import Floats
from unitroot.results.test import Tail

# The gamma is fitted through two quantiles: the last with this many draws beyond it, and one with
# fifty times as many.
_DRAWS_BEYOND = 60
_RAREST, _COMMONEST = 1e-4, 0.25
_SHAPES = (0.05, 5000.0)
_SMALLEST_P_VALUE = 1e-300


def _gamma_shape(ratio: float, outer: float, inner: float) -> float:
    """The shape at which the points with these upper tails have this ratio, by bisection."""
    low, high = _SHAPES
    for _ in range(30):
        middle = (low * high) ** 0.5
        if gammainccinv(middle, outer) > ratio * gammainccinv(middle, inner):
            low = middle
        else:
            high = middle
    return low


class GammaTailed(Tabulated):
    """For a statistic that rejects when far from zero.

    A t-ratio with `freedom` degrees of it is first turned into the likelihood ratio that it
    stands for, ν·ln(1 + t²/ν). The gamma is fitted to that `power` of the result, so that one
    below 1 gives a heavier tail.
    """

    def __init__(
        self, quantiles: Floats, replications: int, tail: Tail, freedom: int | None, power: float
    ) -> None:
        self._power = power
        self._sign, self._freedom = (1 if tail == "upper" else -1), freedom
        # From the most extreme inward, with `PROBABILITIES` as their p-values.
        distances = self._sign * quantiles[:: -self._sign]
        outer = int(PROBABILITIES.searchsorted(max(_DRAWS_BEYOND / replications, _RAREST)))
        inner = int(PROBABILITIES.searchsorted(min(50 * PROBABILITIES[outer], _COMMONEST)))
        far, near = self._as_gamma(distances[[outer, inner]])
        self._shape = _gamma_shape(far / near, PROBABILITIES[outer], PROBABILITIES[inner])
        self._scale = far / gammainccinv(self._shape, PROBABILITIES[outer])
        fitted = self._scale * gammainccinv(self._shape, PROBABILITIES[:outer])
        distances[:outer] = self._from_gamma(fitted)
        self._distances, self._farthest = distances, float(distances[0])
        quantiles = self._sign * distances[:: -self._sign]
        super().__init__(quantiles, replications, tail, positive=tail == "upper")

    def _as_gamma(self, distances: Floats) -> Floats:
        if self._freedom is not None:
            distances = self._freedom * np.log1p(distances**2 / self._freedom)
        return distances**self._power

    def _from_gamma(self, values: Floats) -> Floats:
        values = values ** (1 / self._power)
        if self._freedom is None:
            return values
        distances: Floats = np.sqrt(self._freedom * np.expm1(values / self._freedom))
        return distances

    def _beyond(self, distances: Floats) -> Floats:
        chances: Floats = gammaincc(self._shape, self._as_gamma(distances) / self._scale)
        return np.maximum(chances, _SMALLEST_P_VALUE)

    def p_value(self, statistic: float) -> float:
        if self._sign * statistic > self._farthest:
            return float(self._beyond(np.array([self._sign * statistic]))[0])
        return super().p_value(statistic)

    def p_values(self, statistics: Floats) -> Floats:
        """As `p_value` for each, except that none is above 0.9999."""
        distances = self._sign * statistics
        chances: Floats = ndtr(np.interp(-distances, -self._distances, SCORES))
        far = distances > self._farthest
        chances[far] = self._beyond(distances[far])
        return chances
