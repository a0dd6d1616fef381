"""Random draws, and the recursions that turn them into series."""

import numpy as np

from unitroot.kernels.compiler import Floats, helper, kernel
from unitroot.kernels.vectors import copy


def generator(*seeds: int) -> np.random.Generator:
    """A stream that depends on the seeds alone. SFC64 is NumPy's fastest."""
    words = [word for seed in seeds for word in divmod(seed, 2**32)]
    return np.random.Generator(np.random.SFC64(words))


@helper
def _carry_on(block: Floats, carry: float) -> None:
    """Each step waits for the one before, so four rows take turns."""
    whole = len(block) - len(block) % 4
    for row in range(0, whole, 4):
        first, second, third, fourth = block[row], block[row + 1], block[row + 2], block[row + 3]
        a = b = c = d = 0.0
        for t in range(first.size):
            a, b = carry * a + first[t], carry * b + second[t]
            c, d = carry * c + third[t], carry * d + fourth[t]
            first[t], second[t], third[t], fourth[t] = a, b, c, d
    for row in range(whole, len(block)):
        values, value = block[row], 0.0
        for t in range(values.size):
            value = carry * value + values[t]
            values[t] = value


@kernel
def normals(rng: np.random.Generator, rows: int, length: int, carry: float) -> Floats:
    """xₜ = carry·xₜ₋₁ + N(0, 1) from zero: white noise at 0, random walks at 1."""
    draws = np.empty(rows * length)
    for t in range(draws.size):
        draws[t] = rng.standard_normal()
    result = draws.reshape(rows, length)
    if carry:
        _carry_on(result, carry)
    return result


@kernel
def accumulate(block: Floats, root: float, starts: Floats) -> Floats:
    """uₜ = root·uₜ₋₁ + vₜ, with u₀ from `starts`."""
    result = np.empty(block.shape)
    for row in range(block.shape[0]):
        value = starts[row]
        for t in range(block.shape[1]):
            value = root * value + block[row, t]
            result[row, t] = value
    return result


@helper
def _autoregress(values: Floats, ar: Floats) -> None:
    for t in range(1, values.size if ar.size else 0):
        value = values[t]
        # Oldest first, so that the newest value is needed last and the steps can overlap.
        for lag in range(min(ar.size, t), 0, -1):
            value += ar[np.uint64(lag - 1)] * values[np.uint64(t - lag)]
        values[t] = value


@kernel
def arma_filter(block: Floats, ar: Floats, ma: Floats) -> Floats:
    """vₜ = Σ arⱼ·vₜ₋ⱼ + εₜ + Σ maⱼ·εₜ₋ⱼ, with zeros before the start."""
    result = np.empty(block.shape)
    for row in range(block.shape[0]):
        shocks, values = block[row], result[row]
        copy(shocks, values)
        for lag in range(1, ma.size + 1):
            later = values[lag:]
            for t in range(later.size):
                later[t] += ma[lag - 1] * shocks[t]
        _autoregress(values, ar)
    return result


@kernel
def garch_filter(block: Floats, omega: float, alpha: float, beta: float) -> Floats:
    """εₜ = √hₜ·ηₜ with hₜ = ω + α·ε²ₜ₋₁ + β·hₜ₋₁, starting at the unconditional variance."""
    result = np.empty(block.shape)
    for row in range(block.shape[0]):
        variance = omega / (1 - alpha - beta)
        for t in range(block.shape[1]):
            shock = block[row, t]
            result[row, t] = np.sqrt(variance) * shock
            variance = omega + (alpha * shock * shock + beta) * variance
    return result


@kernel
def sieve_walks(rng: np.random.Generator, rows: int, shocks: Floats, ar: Floats) -> Floats:
    """Multiply each shock by a N(0, 1) draw, recolour with `ar`, and cumulate."""
    result = normals(rng, rows, shocks.size, 0.0)
    for row in range(rows):
        values = result[row]
        for t in range(values.size):
            values[t] *= shocks[t]
        _autoregress(values, ar)
    _carry_on(result, 1.0)
    return result
