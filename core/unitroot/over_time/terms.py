"""A history's mean, line and seasonal pattern, carried on over later values. Time is the last
axis."""

import numpy as np

from unitroot.data.patterns import Waves, harmonics, pattern_fit
from unitroot.kernels.compiler import Floats
from unitroot.kernels.patterns import less_waves


def without_terms(block: Floats, history: int, terms: int, times: Floats | None = None) -> Floats:
    """Less the history's mean, or with two terms its line."""
    rest: Floats = block - block[..., :history].mean(axis=-1, keepdims=True)
    if terms > 1:
        times = np.arange(block.shape[-1], dtype=float) if times is None else times
        times = times - times[:history].mean()
        early = times[:history]
        rest -= (rest[..., :history] * early).sum(axis=-1, keepdims=True) / (early @ early) * times
    return rest


def carried_pattern(history: Floats, period: float, length: int) -> Floats:
    """The fixed pattern that a test would take out of the history, over `length` values."""
    rows = np.ascontiguousarray(history.reshape(-1, history.shape[-1]))
    fit = pattern_fit(period, rows.shape[1])
    if isinstance(fit, Waves):
        nothing = np.zeros((len(rows), length))
        pattern = less_waves(nothing, np.array(harmonics(period)), -fit.weights(rows))
    else:
        pattern = (rows - fit.removed(rows))[:, np.arange(length) % round(period)]
    return pattern.reshape(*history.shape[:-1], length)
