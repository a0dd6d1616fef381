"""What a monitor computes from a history and its later values, and how it draws calm ones.

A detector takes a block of (rows, members, T) and fits everything on each row's history. The
caller's series is one row and the bootstrap's paths are many, so the threshold allows for the
error of every estimate.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from unitroot import costs
from unitroot.data.patterns import takes_means
from unitroot.kernels.compiler import Floats
from unitroot.kernels.draws import normals
from unitroot.kernels.monitoring import page_sums, summed_errors
from unitroot.methods.bubbles.dating import heading
from unitroot.methods.bubbles.windows import Windows, default_window
from unitroot.over_time.autoregression import (
    Autoregression,
    fit_history,
    history_lags,
)
from unitroot.over_time.terms import carried_pattern, without_terms

Draw = Callable[[np.random.Generator, int], Floats]

# Drawn values that come before a path, so that it does not start at its mean.
_RUN_IN = 50
# Least squares overstates the pull to the mean, and too strong a pull makes false alarms. So a
# share of it is used, which halves again where the history's t-ratio is as weak as `_WEAK_TAU`.
_SHARE_OF_PULL, _WEAK_TAU, _STEEPNESS = 0.7, 2.8, 6
# Times 1/history: a walk's history still gets a pull, so that a large shift is seen.
_LEAST_PULL = 2.0
# The errors of the estimates add up with time, and so the threshold rises as this power of it.
_RISE = 0.12
_TINY = 1e-30


@dataclass(frozen=True)
class Detector(ABC):
    history: int
    horizon: int
    terms: int
    members: int
    period: float | None

    def without_seasons(self, block: Floats, history: int) -> Floats:
        """Less the pattern of the first `history` values, which may have places for gaps."""
        if self.period is None:
            return block
        return block - carried_pattern(block[..., :history], self.period, block.shape[-1])

    @abstractmethod
    def watched(self, block: Floats, times: Floats | None = None) -> Floats:
        """The one series of each row that is watched, less what its history's terms explain.
        `times` numbers the values, where they are not evenly spaced."""

    @abstractmethod
    def statistics(self, watched: Floats) -> Floats:
        """One for each value after the history, from that value and earlier ones alone."""

    @abstractmethod
    def resampler(self, history: Floats) -> Draw:
        """Draws blocks, history and horizon, like this one of (members, history)."""

    @abstractmethod
    def direction(self, watched: Floats) -> float:
        """Positive if the last value of a series has strayed upward."""

    def boundary(self, count: int) -> Floats:
        """The threshold at each of the first later values, as a share of that at the last."""
        return np.ones(count)

    def cost(self) -> float:
        """The estimated seconds of drawing one path and finding its statistics."""
        length = _RUN_IN + self.history + self.horizon
        passes = 8 + 14 * self.members + 1.5 * self.members**2
        if self.period:
            passes += self.members * (8 if takes_means(self.period) else 24)
        return costs.passes(length, passes) + history_lags(self.history).cost()


@dataclass(frozen=True)
class Wandering(Detector):
    """Page's (1954) sum of the evidence that the pull to the mean has ended."""

    def weights(self, block: Floats, times: Floats | None = None) -> Floats:
        """Of the first member on the others, by least squares over the history."""
        early = None if times is None else times[: self.history]
        rest = without_terms(block[..., : self.history], self.history, self.terms, early)
        products = rest[:, 1:] @ rest.transpose(0, 2, 1)
        # A drawn member can stand still, and then gets no weight.
        products[..., 1:] += _TINY * np.eye(self.members - 1)
        return np.asarray(np.linalg.solve(products[..., 1:], products[..., :1])[..., 0], float)

    def watched(self, block: Floats, times: Floats | None = None) -> Floats:
        spread = block[:, 0]
        if self.members > 1:
            for member, weights in enumerate(self.weights(block, times).T, 1):
                spread = spread - weights[:, np.newaxis] * block[:, member]
        return without_terms(spread, self.history, self.terms, times)

    def statistics(self, watched: Floats) -> Floats:
        fit = fit_history(watched, history_lags(self.history))
        pull = _SHARE_OF_PULL * fit.gamma / (1 + (_WEAK_TAU / fit.tau) ** _STEEPNESS)
        coefficients = fit.coefficients.copy()
        coefficients[:, 0] = np.minimum(pull, -_LEAST_PULL / self.history)
        return page_sums(watched, self.history, coefficients, fit.lags, fit.variance)

    def boundary(self, count: int) -> Floats:
        return np.asarray((np.arange(1, count + 1) / self.horizon) ** _RISE)

    def direction(self, watched: Floats) -> float:
        return float(watched[-1])

    def resampler(self, history: Floats) -> Draw:
        """The spread stands for the first member, since the true weights change nothing. The
        others are walks with their own drift and momentum, and all share their shocks' dates.

        An error in the weights grows with the spread's root and the others' drift. A history that
        understates those would get too low a threshold, so each is raised by a standard error.
        """
        spread = Autoregression(self.watched(history[np.newaxis])[0], float(self.members > 1))
        changes = np.diff(history[1:])
        drifts = changes.mean(axis=1)
        others = [Autoregression(row - drift) for row, drift in zip(changes, drifts, strict=True)]
        drifts += np.copysign(changes.std(axis=1), drifts) / np.sqrt(self.history)
        choices = min(len(member.errors) for member in (spread, *others))
        length = self.history + self.horizon

        def draw(rng: np.random.Generator, rows: int) -> Floats:
            picks = rng.integers(choices, size=(rows, _RUN_IN + length))
            block = np.empty((rows, self.members, length))
            block[:, 0] = spread.paths(spread.shocks(picks))[:, _RUN_IN:]
            for member, (other, drift) in enumerate(zip(others, drifts, strict=True), 1):
                steps = other.paths(other.shocks(picks))[:, _RUN_IN:]
                block[:, member] = (steps + drift).cumsum(axis=1)
            return block

        return draw


@dataclass(frozen=True)
class Bubble(Detector):
    """The backward supremum ADF statistic (Phillips and Shi 2020), of the series less the drift
    and the momentum that its history shows. Either would pass for a bubble."""

    @property
    def _window(self) -> int:
        return min(default_window(self.history + self.horizon), self.history // 2)

    def without_seasons(self, block: Floats, history: int) -> Floats:
        """Fitted to the changes, which a wandering level does not disturb."""
        if self.period is None:
            return block
        steps = carried_pattern(np.diff(block[..., :history]), self.period, block.shape[-1] - 1)
        adjusted = block.copy()
        adjusted[..., 1:] -= steps.cumsum(axis=-1)
        return adjusted

    def watched(self, block: Floats, times: Floats | None = None) -> Floats:
        levels = block[:, 0]
        times = np.arange(levels.shape[1], dtype=float) if times is None else times
        last = self.history - 1
        drifts = (levels[:, last] - levels[:, 0]) / (times[last] - times[0])
        return np.asarray(levels - levels[:, :1] - drifts[:, np.newaxis] * (times - times[0]))

    def statistics(self, watched: Floats) -> Floats:
        changes, later = np.diff(watched), watched.shape[1] - self.history
        if not later:
            return np.empty((len(watched), 0))
        fit = fit_history(changes, history_lags(self.history - 1))
        # The first window ends at the first later value, and none starts before it does.
        walks = summed_errors(changes, self.history - self._window, fit.coefficients, fit.lags)
        return Windows(walks.shape[1], self._window, 0).largest_taus(walks, later)

    def direction(self, watched: Floats) -> float:
        return heading(watched, self._window)

    def resampler(self, history: Floats) -> Draw:
        """A wild bootstrap: the errors, each times a N(0, 1) draw. They come round and round in
        their own order, from anywhere, so that calm and noisy spells stay together."""
        changes = Autoregression(np.diff(self.watched(history[np.newaxis])[0]), caution=1.0)
        count, length = len(changes.errors), _RUN_IN + self.history + self.horizon
        backwards = -np.arange(length) % count

        def draw(rng: np.random.Generator, rows: int) -> Floats:
            picks = rng.integers(count, size=(rows, 1)) + backwards
            steps = changes.paths(changes.shocks(picks) * normals(rng, rows, length, 0.0))
            return steps[:, np.newaxis, _RUN_IN:].cumsum(axis=2)

        return draw

    def cost(self) -> float:
        windows = Windows(self._window - 1 + self.horizon, self._window, 0)
        drawing = costs.normal_draws(self.history + self.horizon)
        return super().cost() + drawing + windows.cost(self.horizon)
