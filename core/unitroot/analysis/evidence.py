"""How well each order of integration accounts for a series, with its level shifts and without."""

import math
from typing import NamedTuple

import numpy as np

from unitroot.analysis.arma_grid import arma_grid
from unitroot.analysis.shifts import NO_SHIFTS, Shifts, find_breaks, penalty
from unitroot.kernels.compiler import Floats
from unitroot.kernels.marginal_likelihood import log_likelihoods
from unitroot.kernels.volatility import precisions, tamed

# A longer series is judged by the means of this many blocks. They have its order, and short-run
# dynamics that the grid lacks average out, so every length looks like one that was fitted.
_LONGEST = 300
_BLOCKS_PER_SHIFT = 25
# The newest values count for less, so that the evidence moves smoothly as they arrive. This many,
# or this share of a short series.
_FADING, _FADING_SHARE = 7, 0.25
# Log odds beyond about this say more of the grid's faults than of the series.
_CEILING = 8
# A series that is stationary without its shifts is given them only if they are this likely.
_CLEAR_SHIFTS = 0.9
# In standard deviations: a walk starts farther from its mean about one time in twenty.
_USUAL_START = 2.5
# The changes of a stationary series or a walk seldom reverse more, but those of a noisy walk do.
_USUAL_REVERSAL = -0.25


class Features(NamedTuple):
    """What the probabilities are computed from."""

    stationarity: float
    """The log Bayes factor of order 0 over order 1, bounded."""
    second_root: float
    """That of order 2 over the others."""
    overdifferencing: float
    """How much worse a second difference fits than a first, for each value."""
    reversal: float
    """How much more the changes undo each other than is usual."""
    far_start: float
    """How much farther from the mean the first value lies than is usual."""
    shifted: float
    """The share of the evidence for order 0 that needs the level shifts."""
    evolving: float
    """1 if an evolving pattern was taken out, which leaves noise that can hide a unit root."""
    intermittent: float
    """1 for counts with many zeros."""
    length: float
    """ln(T/100), for the T values or blocks that were judged."""
    shortness: float
    """ln(25/T), or 0 from there on."""


class Evidence(NamedTuple):
    features: Features
    shifts: Shifts
    """Those that the series has if it is stationary."""
    new_trend: int | None
    trend_odds: tuple[float, float]
    """The log odds of a trend if it is stationary, and of a drift if it has a unit root."""


def _block_means(values: Floats, size: int) -> Floats:
    return (
        values if size == 1 else values[: len(values) // size * size].reshape(-1, size).mean(axis=1)
    )


def _likelihoods(values: Floats, weights: Floats) -> Floats:
    """Logarithms, for each order (rows) without a slope and with."""
    count = len(values) - 2
    shares = np.minimum(np.arange(count, 0, -1) / (min(_FADING, _FADING_SHARE * count) + 1), 1)
    scales, counted = weights[2:] * np.sqrt(shares), float(shares.sum())
    thetas, stationary, integrated = arma_grid()
    # Each order is excused the shocks that are largest on its own account.
    summed = np.zeros(len(values))
    tamed(values[1:] - values[:-1], weights[1:]).cumsum(out=summed[1:])
    likelihoods = log_likelihoods(summed, scales, counted, thetas, integrated)
    likelihoods[0] = log_likelihoods(tamed(values, weights), scales, counted, thetas, stationary)[0]
    return likelihoods


def _either(likelihoods: Floats) -> Floats:
    either: Floats = np.logaddexp(likelihoods[:, 0], likelihoods[:, 1])
    return either


def _bounded(log_odds: float) -> float:
    return _CEILING * math.tanh(log_odds / _CEILING)


def _reversal(values: Floats) -> float:
    changes = values[1:] - values[:-1]
    changes -= changes.sum() / len(changes)
    return min(
        float(changes[1:] @ changes[:-1] / (changes @ changes + 1e-300)) - _USUAL_REVERSAL, 0.0
    )


def _far_start(values: Floats) -> float:
    centred = values - values.sum() / len(values)
    distance = abs(centred[0]) * math.sqrt(len(values) / (centred @ centred + 1e-300))
    return min(max(float(distance) - _USUAL_START, 0.0), 3.0)


def _in_typical_changes(values: Floats) -> tuple[Floats, float]:
    changes = values[1:] - values[:-1]
    unit = float(np.abs(changes - changes.sum() / len(changes)).sum()) / len(changes) or 1.0
    return (values - values[0]) / unit, unit


def weigh(values: Floats, evolves: bool, is_intermittent: bool) -> Evidence:
    """`values` are free of spikes and seasons. `evolves` says that of the pattern they had."""
    (values, unit), nobs = _in_typical_changes(values), len(values)
    weights = precisions(values)
    shifts, new_trend = find_breaks(values, weights)
    count = len(shifts.indices)
    size = math.ceil(nobs / max(_LONGEST, _BLOCKS_PER_SHIFT * count))
    blocks = _block_means(values, size)
    block_weights = weights if size == 1 else precisions(blocks)
    both = plain = _likelihoods(blocks, block_weights)
    share, is_shifted = 0.0, False
    if count:
        level, price = values - shifts.path(nobs), count * penalty(nobs) / 2
        shifted = _likelihoods(_block_means(level, size), block_weights) - price
        both = np.logaddexp(plain, shifted)
        share = math.exp(_either(shifted)[0] - _either(both)[0])
        is_needed = _either(plain)[0] < _either(both)[1]
        is_shifted = share > (0.5 if is_needed else _CLEAR_SHIFTS)
        if size > 1 and not is_shifted:  # Blocks blur a sharp shift, or one near an end.
            gain = (
                _either(_likelihoods(level, weights))[0] - _either(_likelihoods(values, weights))[0]
            )
            is_shifted = gain > price + math.log(_CLEAR_SHIFTS / (1 - _CLEAR_SHIFTS))
    zero, one, two = _either(both).tolist()
    features = Features(
        stationarity=_bounded(zero - one),
        second_root=_bounded(two - np.logaddexp(zero, one)),
        overdifferencing=min(max((one - two) / len(blocks), 0.0), 0.6),
        reversal=_reversal(blocks),
        far_start=_far_start(blocks),
        shifted=share,
        evolving=float(evolves),
        intermittent=float(is_intermittent),
        length=math.log(min(len(blocks), _LONGEST) / 100),
        shortness=max(math.log(25 / nobs), 0.0),
    )
    around = shifted[0] if is_shifted else plain[0]
    return Evidence(
        features,
        Shifts(shifts.indices, unit * shifts.sizes) if is_shifted else NO_SHIFTS,
        new_trend,
        (around[1] - around[0], both[1, 1] - both[1, 0]),
    )
