"""Null distributions. Each gives p-values and critical values that cannot disagree."""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterable

import numpy as np
from scipy.special import cython_special, ndtr, ndtri

from unitroot.kernels.compiler import Floats
from unitroot.results.test import CriticalValue, Inference, InferenceSummary, Tail

_EDGE = 1e-4
# Evenly spaced normal scores: dense in the tails, where decisions are made.
SCORES: Floats = np.linspace(ndtri(_EDGE), -ndtri(_EDGE), 101)
PROBABILITIES: Floats = ndtr(SCORES)
_FIRST_SCORE, _SCORE_STEP = float(SCORES[0]), float(SCORES[1] - SCORES[0])
# A tail's slope is measured between these nodes, at about 0.0005 and 0.01; the edge is too noisy.
_OUTER, _INNER = 6, 19
_SLOPE_DROP = math.log(PROBABILITIES[_INNER] / PROBABILITIES[_OUTER])
_SMALLEST_P_VALUE = 1e-300
_FEWEST_BEYOND = 1.99


def _last_simulated_node(replications: int) -> int:
    """The outermost node with a few draws beyond it; 0 for all but small simulations."""
    return int(PROBABILITIES.searchsorted(_FEWEST_BEYOND / replications))


def extend_tails(quantiles: Floats, replications: int, positive: bool) -> Floats:
    """Fill in the nodes that a small simulation does not reach, with exponential tails."""
    edge = _last_simulated_node(replications)
    if not edge:
        return quantiles
    drops = np.log(PROBABILITIES[edge] / PROBABILITIES)
    outer, inner = edge + _OUTER, edge + _INNER + _OUTER

    def outward(side: Floats) -> Floats:
        slope = (side[outer] - side[inner]) / (drops[outer] - drops[inner])
        extended: Floats = side[edge] + slope * drops[:edge]
        return extended

    lower = np.exp(outward(np.log(quantiles))) if positive else outward(quantiles)
    return np.concatenate([lower, quantiles[edge:-edge], outward(quantiles[::-1])[::-1]])


class NullDistribution:
    def __init__(self, tail: Tail, replications: int) -> None:
        self.tail = tail
        self.replications = replications

    def _tail_probabilities(self, statistic: float) -> tuple[float, float]:
        """The chances of a statistic at most, and at least, this one."""
        raise NotImplementedError

    def _bounds(self, probability: float) -> tuple[float, float] | None:
        """The points that cut this much off each tail, if the draws reach that far."""
        raise NotImplementedError

    def is_extrapolated(self, statistic: float) -> bool:
        return False

    def p_value(self, statistic: float) -> float:
        lower, upper = self._tail_probabilities(statistic)
        if self.tail == "both":
            return min(1.0, 2 * min(lower, upper))
        return lower if self.tail == "lower" else upper

    def summary(self, method: Inference, p_value: float | None) -> InferenceSummary:
        """Past the simulated range, the standard error is that of its edge."""
        error = None
        if p_value is not None:
            sides = 2 if self.tail == "both" else 1
            share = p_value / sides
            error = sides * math.sqrt(max(share * (1 - share), _EDGE) / self.replications)
        return InferenceSummary.trusted(
            {
                "method": method,
                "replications": int(self.replications),
                "standard_error": error,
                "reason": None,
            }
        )

    def critical_values(self, levels: Iterable[float]) -> tuple[CriticalValue, ...]:
        values = []
        for level in levels:
            bounds = self._bounds(level / 2 if self.tail == "both" else level)
            if bounds is not None:
                value = bounds[1] if self.tail == "upper" else bounds[0]
                upper = bounds[1] if self.tail == "both" else None
                values.append(CriticalValue(level=level, value=value, upper_value=upper))
        return tuple(values)


class Tabulated(NullDistribution):
    """Quantiles at `PROBABILITIES`, joined by straight lines on the normal-score scale."""

    def __init__(self, quantiles: Floats, replications: int, tail: Tail, positive: bool) -> None:
        super().__init__(tail, replications)
        self._quantiles: list[float] = quantiles.tolist()
        self._positive, self._edge = positive, _last_simulated_node(replications)

    def is_extrapolated(self, statistic: float) -> bool:
        return not self._quantiles[self._edge] <= statistic <= self._quantiles[~self._edge]

    def _tail_probabilities(self, statistic: float) -> tuple[float, float]:
        quantiles = self._quantiles
        above = bisect_right(quantiles, statistic)
        if above == 0:
            points = [statistic, quantiles[0], quantiles[_OUTER], quantiles[_INNER]]
            if self._positive:
                points = [math.log(max(point, _SMALLEST_P_VALUE)) for point in points]
            lower = _beyond_the_edge(*points)
            return lower, 1 - lower
        if above == len(quantiles):
            upper = _beyond_the_edge(
                statistic, quantiles[-1], quantiles[~_OUTER], quantiles[~_INNER]
            )
            return 1 - upper, upper
        start, end = quantiles[above - 1], quantiles[above]
        score = _FIRST_SCORE + _SCORE_STEP * (above - 1 + (statistic - start) / (end - start))
        lower = cython_special.ndtr(score)
        return lower, 1 - lower

    def p_values(self, statistics: Floats) -> Floats:
        """`p_value` of each of many statistics."""
        scores = np.interp(statistics, self._quantiles, SCORES)
        chances: Floats = ndtr(scores if self.tail == "lower" else -scores)
        if self.tail == "both":
            chances = 2 * np.minimum(chances, 1 - chances)
        beyond = (statistics < self._quantiles[0]) | (statistics > self._quantiles[-1])
        chances[beyond] = [self.p_value(value) for value in statistics[beyond].tolist()]
        return chances

    def _quantile(self, score: float) -> float:
        node, share = divmod((score - _FIRST_SCORE) / _SCORE_STEP, 1)
        start, end = self._quantiles[int(node) : int(node) + 2]
        return start + share * (end - start)

    def _bounds(self, probability: float) -> tuple[float, float]:
        score = float(ndtri(probability))
        return self._quantile(score), self._quantile(-score)


def _beyond_the_edge(statistic: float, edge: float, outer: float, inner: float) -> float:
    """An exponential tail: right for the coefficient tests and KPSS, cautious for t-ratios."""
    distance = (statistic - edge) / (outer - inner)
    return max(_EDGE * math.exp(-_SLOPE_DROP * distance), _SMALLEST_P_VALUE)


class Formula(NullDistribution):
    """A distribution in closed form, with no draws behind it and no Monte Carlo error."""

    def __init__(
        self,
        tail: Tail,
        tails: Callable[[float], tuple[float, float]],
        bounds: Callable[[float], tuple[float, float]],
    ) -> None:
        super().__init__(tail, 0)
        self._tails, self._cuts = tails, bounds

    @classmethod
    def normal(cls, tail: Tail, mean: float = 0.0, deviation: float = 1.0) -> "Formula":
        return cls(
            tail,
            lambda x: (ndtr((x - mean) / deviation), ndtr((mean - x) / deviation)),
            lambda p: (mean + deviation * ndtri(p), mean - deviation * ndtri(p)),
        )

    def _tail_probabilities(self, statistic: float) -> tuple[float, float]:
        lower, upper = self._tails(statistic)
        return max(float(lower), _SMALLEST_P_VALUE), max(float(upper), _SMALLEST_P_VALUE)

    def _bounds(self, probability: float) -> tuple[float, float]:
        lower, upper = self._cuts(probability)
        return float(lower), float(upper)

    def summary(self, method: Inference, p_value: float | None) -> InferenceSummary:
        return InferenceSummary(method=method, replications=0, standard_error=None)


class Resampled(NullDistribution):
    """Bootstrap draws, with p = (1 + count)/(1 + draws)."""

    def __init__(self, draws: Floats, tail: Tail) -> None:
        super().__init__(tail, len(draws))
        self._draws = np.sort(draws)

    def _tail_probabilities(self, statistic: float) -> tuple[float, float]:
        at_most = int(self._draws.searchsorted(statistic, "right"))
        at_least = self.replications - int(self._draws.searchsorted(statistic, "left"))
        return (1 + at_most) / (1 + self.replications), (1 + at_least) / (1 + self.replications)

    def _bounds(self, probability: float) -> tuple[float, float] | None:
        rank = math.floor(probability * (self.replications + 1) + 1e-9)
        return (float(self._draws[rank - 1]), float(self._draws[-rank])) if rank else None
