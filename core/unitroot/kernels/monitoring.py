"""An autoregression's one-step errors after the history, and the evidence in them of a change.

A row of `coefficients` is γ, then β padded with zeros, as `dickey_fuller.fit` gives them.
"""

import numpy as np

from unitroot.kernels.compiler import Floats, Integers, helper, kernel

# In standard deviations.
_CORNER = 2.5
# The recent variance gives the newest error this weight, counts it as at most so many variances,
# and is started this long before the history ends.
_FORGETTING, _LARGEST_SQUARE, _WARM_UP = 0.12, 12.0, 15
_RECENT, _LONGEST_SPIKE = 8, 2


@helper
def _change_less_lags(y: Floats, t: int, coefficients: Floats, lags: int) -> float:
    """Δyₜ − Σβⱼ·Δyₜ₋ⱼ"""
    rest = y[t] - y[t - 1]
    for lag in range(1, lags + 1):
        rest -= coefficients[lag] * (y[t - lag] - y[t - lag - 1])
    return float(rest)


@helper
def _loss(error: float) -> float:
    """Half the square up to a corner, and straight beyond, which tames tails (Huber 1964)."""
    within = min(abs(error), _CORNER)
    return within * (abs(error) - within / 2)


@kernel
def page_sums(
    block: Floats, first: int, coefficients: Floats, lags: Integers, variances: Floats
) -> Floats:
    """From index `first` on, Page's sum of the log-likelihood ratios of γ = 0 to the row's γ.

    Errors are measured against the row's variance, or against their own recent one where that is
    larger, so that a noisy spell is not taken for wandering.
    """
    sums = np.empty((len(block), block.shape[1] - first))
    for row in range(len(block)):
        y, own, total = block[row], coefficients[row], 0.0
        recent = usual = variances[row]
        for t in range(first - _WARM_UP, len(y)):
            variance = max(usual, recent)
            unpulled = _change_less_lags(y, t, own, lags[row])
            pulled = unpulled - own[0] * y[t - 1]
            # The smaller error, since a shift makes the one large and noise makes both.
            recent += _FORGETTING * (
                min(unpulled**2, pulled**2, _LARGEST_SQUARE * variance) - recent
            )
            if t >= first:
                inverse = 1 / np.sqrt(variance)
                total += _loss(pulled * inverse) - _loss(unpulled * inverse)
                total = 0.0 if total < 0 else total
                sums[row, t - first] = total
    return sums


@kernel
def summed_errors(block: Floats, first: int, coefficients: Floats, lags: Integers) -> Floats:
    """From index `first` on, the running total of the one-step errors."""
    sums = np.empty((len(block), block.shape[1] - first))
    for row in range(len(block)):
        y, own, total = block[row], coefficients[row], 0.0
        for t in range(first, len(y)):
            total += _change_less_lags(y, t, own, lags[row]) - own[0] * y[t - 1]
            sums[row, t - first] = total
    return sums


@kernel
def hold_back_jumps(y: Floats, first: int, typical: float, bar: float) -> Integers:
    """From index `first` on, keep the last level in place of a jump that has yet to last.

    A jump is over `bar` times the typical change, or the recent ones if they are larger.
    Gives the indices of the values that were held back.
    """
    held, count, in_a_row = np.empty(len(y) - first, np.int64), 0, 0
    for t in range(first, len(y)):
        recent = 0.0
        for before in range(t - _RECENT, t):
            recent += abs(y[before] - y[before - 1]) / _RECENT
        if in_a_row < _LONGEST_SPIKE and abs(y[t] - y[t - 1]) > bar * max(typical, recent):
            y[t], held[count] = y[t - 1], t
            count, in_a_row = count + 1, in_a_row + 1
        else:
            in_a_row = 0
    return held[:count]
