"""Kernel estimates of the long-run variance, and the rules that choose their bandwidth."""

import numpy as np

from unitroot.kernels.compiler import Floats, Integers, helper, kernel
from unitroot.kernels.vectors import dot

BARTLETT, PARZEN, QUADRATIC_SPECTRAL = range(3)
WINDOWS = {"bartlett": BARTLETT, "parzen": PARZEN, "quadratic_spectral": QUADRATIC_SPECTRAL}

# Andrews (1991): b = constant·(αT)^(1/(2q + 1)), where q is 1 for Bartlett and else 2.
_CONSTANTS = (1.1447, 2.6614, 1.3221)
# Newey and West (1994): the power of T that gives the number of pilot autocovariances.
_PILOT_RATES = (2 / 9, 4 / 25, 2 / 25)
# With more lags than this, one Fourier transform beats an inner product for each.
MOST_DIRECT_LAGS = 200


def pilot_lags(window: int, nobs: int) -> int:
    return int(nobs ** _PILOT_RATES[window])


@helper
def _bandwidth(window: int, alpha: float, nobs: int, cap: int) -> int:
    optimal = _CONSTANTS[window] * (alpha * nobs) ** (1 / 3 if window == BARTLETT else 1 / 5)
    # A zero pilot variance makes α infinite or NaN; both mean "as wide as allowed".
    return int(optimal) if optimal < cap else cap


@kernel
def newey_west_bandwidth(block: Floats, window: int, pilot: int, nobs: int, cap: int) -> Integers:
    result = np.empty(block.shape[0], np.int64)
    for row in range(result.size):
        values = block[row]
        flat, weighted = dot(values, values), 0.0
        for lag in range(1, pilot + 1):
            product = 2 * dot(values[lag:], values)
            flat += product
            weighted += product * (lag if window == BARTLETT else lag * lag)
        result[row] = _bandwidth(window, (weighted / flat) ** 2, nobs, cap)
    return result


@kernel
def andrews_bandwidth(block: Floats, window: int, nobs: int, cap: int) -> Integers:
    """The AR(1) plug-in rule, pooled over the variables of a (rows, variables, T) block."""
    result = np.empty(block.shape[0], np.int64)
    for row in range(result.size):
        above = below = 0.0
        for variable in range(block.shape[1]):
            now, before = block[row, variable, 1:], block[row, variable, :-1]
            product = dot(now, before)
            root = product / dot(before, before)
            weight = ((dot(now, now) - root * product) / (1 - root) ** 2) ** 2
            curvature = (1 - root) * (1 + root if window == BARTLETT else 1 - root)
            above += weight * (2 * root / curvature) ** 2
            below += weight
        result[row] = _bandwidth(window, above / below, nobs, cap)
    return result


@helper
def _weight(window: int, x: float) -> float:
    if window == QUADRATIC_SPECTRAL:
        angle = 1.2 * np.pi * x
        if angle < 1e-2:  # The closed form cancels here.
            return 1 - angle**2 / 10 + angle**4 / 280
        return float(3 * (np.sin(angle) / angle - np.cos(angle)) / angle**2)
    if x >= 1:
        return 0.0
    if window == BARTLETT:
        return 1 - x
    return 1 - 6 * x**2 + 6 * x**3 if x <= 0.5 else 2 * (1 - x) ** 3


@kernel
def window_weights(window: int, bandwidth: int, count: int) -> Floats:
    """The weights of lags 0…count − 1, with each lag but the first counted twice."""
    result = np.empty(count)
    for lag in range(count):
        result[lag] = (2 if lag else 1) * _weight(window, lag / (bandwidth + 1))
    return result


@kernel
def _direct_estimates(block: Floats, window: int, bandwidths: Integers) -> Floats:
    result = np.empty(block.shape[0])
    for row in range(result.size):
        values, bandwidth = block[row], bandwidths[row]
        weighted = dot(values, values)
        for lag in range(1, min(bandwidth + 1, values.size)):
            weighted += 2 * _weight(window, lag / (bandwidth + 1)) * dot(values[lag:], values)
        result[row] = weighted / values.size
    return result


@kernel
def _direct_products(block: Floats, count: int) -> Floats:
    result = np.empty((block.shape[0], count))
    for row in range(block.shape[0]):
        for lag in range(count):
            result[row, lag] = dot(block[row, lag:], block[row])
    return result


def lagged_products(block: Floats, count: int) -> Floats:
    """Σₜ xₜxₜ₋ⱼ for j below `count`."""
    if count <= MOST_DIRECT_LAGS:
        return _direct_products(block, count)
    padded = 1 << (block.shape[1] + count - 2).bit_length()
    spectrum = np.fft.rfft(block, padded)
    return np.fft.irfft(spectrum.real**2 + spectrum.imag**2, padded)[:, :count]


def kernel_estimates(block: Floats, window: int, bandwidths: Integers) -> Floats:
    """Σⱼ K(j/(b + 1))·γⱼ over all j, each autocovariance divided by the length of the row."""
    rows, length = block.shape
    narrowest = bandwidths.item() if rows == 1 else bandwidths.min()
    if window != QUADRATIC_SPECTRAL and narrowest <= MOST_DIRECT_LAGS:
        return _direct_estimates(block, window, bandwidths)
    distinct, which = np.unique(bandwidths, return_inverse=True)
    lags = length if window == QUADRATIC_SPECTRAL else min(int(distinct[-1]) + 1, length)
    weights = np.array([window_weights(window, bandwidth, lags) for bandwidth in distinct])
    sums = np.einsum("ij,ij->i", lagged_products(block, lags), weights[which])
    estimates: Floats = sums / length
    return estimates
