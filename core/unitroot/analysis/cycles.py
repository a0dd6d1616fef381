"""Swings of varying length, such as business cycles, and how to tell them from seasons.

A season keeps time with a clock, so its wave predicts the series far ahead. A cycle only follows
from the last few values, so an autoregression predicts it as well as any wave does.
"""

import math

import numpy as np

from unitroot.data.periods import ROUND_LENGTHS, Spectrum
from unitroot.kernels.compiler import Floats
from unitroot.kernels.detrending import ols_detrend

# No cycle of note is this short, and quarters and weeks are.
_ALWAYS_SEASONS = 7
# What a wave must take off an autoregression's BIC. A cycle's best wave seldom takes more.
_CLEAR_GAIN = 16
# More is asked of a period that no clock is known to have: that of the lynx takes 30.
_CLEAR_GAIN_IF_FRACTIONAL = 36
# The power at a cycle's peak over that of slow movements. A moving average gives up to about 1.5.
_PROMINENCE = 2.5
# In standard errors: an autocorrelation that chance seldom gives.
_CLEAR = 3
# The same, for the best of some hundreds.
_CLEAR_AFTER_A_SEARCH = 5.5
_MOST_LAGS = 12


def _resonance(values: Floats) -> tuple[float, float] | None:
    """If a second-order autoregression clearly has complex roots: the length of their swing, and
    the power there over that of slow movements."""
    rest, count = ols_detrend(values[np.newaxis], 2)[0], len(values)
    squares = float(rest @ rest)
    if not squares > 0:
        return None
    one, two = float(rest[1:] @ rest[:-1]) / squares, float(rest[2:] @ rest[:-2]) / squares
    second = (two - one * one) / (1 - one * one)
    first = one * (1 - second)
    if second * math.sqrt(count) > -_CLEAR or not 0 < first * (1 - second) < -4 * second:
        return None
    at_peak = (1 + second) ** 2 * (1 + first * first / (4 * second))
    length = 2 * math.pi / math.acos(first / (2 * math.sqrt(-second)))
    return length, (1 - first - second) ** 2 / at_peak


def cycle_length(values: Floats) -> float | None:
    """That of a clear cycle, of which a stationary series has at least three."""
    length, prominence = _resonance(values) or (0, 0)
    return length if prominence > _PROMINENCE and 3 * length < len(values) else None


def _repeats_its_shape(values: Floats, period: float, bar: float) -> bool:
    """Whether the pattern is more than one wave, and comes back after exactly one period."""
    changes, lag = np.diff(values), round(period)
    changes -= changes.sum() / len(changes)
    recurs = changes[lag:] @ changes[:-lag] * math.sqrt(len(changes)) > bar * changes @ changes
    return bool(recurs) and Spectrum(values).has_overtones(lag)


def _best_autoregression(terms: list[Floats], lags: list[Floats], later: Floats) -> float:
    """The least BIC over the number of lags, which one Cholesky factor gives for all."""
    rows = np.array([*terms, *lags, later])
    products = rows @ rows.T
    last = np.linalg.cholesky(products + 1e-12 * np.diag(products.diagonal() + 1e-12))[-1]
    left = np.cumsum(last[::-1] ** 2)[: len(lags) + 1][::-1]
    return float(np.min(len(later) * np.log(left) + np.arange(len(left)) * math.log(len(later))))


def is_season(values: Floats, period: float) -> bool:
    """For a period that was found in the data, and that no calendar names."""
    is_whole, is_familiar = period == round(period), period == 12 or period in ROUND_LENGTHS
    if is_whole and period <= _ALWAYS_SEASONS:
        return True
    if is_whole and _repeats_its_shape(
        values, period, _CLEAR if is_familiar else _CLEAR_AFTER_A_SEARCH
    ):
        return True
    rest, count = values - values.sum() / len(values), len(values)
    most = min(round(count**0.4), _MOST_LAGS)
    angles = 2 * np.pi / period * np.arange(count)
    waves = np.array([np.cos(angles), np.sin(angles)])
    line = [np.ones(count - most), np.arange(count - most) / count]
    lags = [rest[most - lag : -lag] for lag in range(1, most + 1)]
    gain = _best_autoregression(line, lags, rest[most:])
    gain -= _best_autoregression([*line, *waves[:, most:]], lags, rest[most:])
    if gain < (_CLEAR_GAIN if is_whole or is_familiar else _CLEAR_GAIN_IF_FRACTIONAL):
        return False
    if is_familiar:
        return True
    # A long and regular cycle can pass so far, but what its wave leaves still swings with it.
    swing = _resonance(rest - 2 / count * (waves @ rest) @ waves)
    return swing is None or not 2 / 3 < swing[0] / period < 3 / 2
