"""Long-run covariances of a group's innovations. A block is (rows, members, T)."""

import numpy as np

from unitroot.kernels.compiler import Floats, helper, kernel
from unitroot.kernels.long_run_variance import BARTLETT, MOST_DIRECT_LAGS, PARZEN, window_weights
from unitroot.kernels.polynomials import remove_polynomial
from unitroot.kernels.spreads import orthogonalize
from unitroot.kernels.triangular import cholesky, inverse_row
from unitroot.kernels.vectors import add_multiple, copy, dot, fill


@kernel
def whitened_innovations(block: Floats, terms: int) -> tuple[Floats, Floats]:
    """The residuals of Yₜ on Yₜ₋₁ and the terms, as e = L·w with orthogonal rows of w.

    Returns w, and the lower-triangular L. w is NaN where the fit is exact.
    """
    rows, members, length = block.shape
    work, factor = np.empty((2 * members, length - 1)), np.empty((2 * members, 2 * members))
    whitened, loadings = np.empty((rows, members, length - 1)), np.zeros((rows, members, members))
    for row in range(rows):
        for j in range(members):
            copy(block[row, j, :-1], work[j])
            # Changes have the same residuals as levels, and lose fewer digits.
            copy(block[row, j, 1:], work[members + j])
            add_multiple(work[members + j], -1.0, work[j])
            remove_polynomial(work[j], terms)
            remove_polynomial(work[members + j], terms)
        is_random = orthogonalize(work, factor) == 2 * members
        for j in range(members):
            copy(work[members + j], whitened[row, j])
            for i in range(j + 1):
                pivot = members + i
                loadings[row, j, i] = factor[pivot, members + j] / factor[pivot, pivot]
            if not is_random:
                fill(whitened[row, j], np.nan)
    return whitened, loadings


@helper
def _bartlett_sums(values: Floats, width: int, sums: Floats) -> None:
    """The one-sided weighted sums, each from the last: the weights fall in equal steps."""
    window = weighted = 0.0
    step = 2.0 / width
    for t in range(values.size):
        sums[t] = values[t] + weighted
        window += values[t] - (values[t - width] if t >= width else 0.0)
        weighted += 2 * values[t] - step * window


@kernel
def _direct_sums(series: Floats, window: int, bandwidth: int) -> Floats:
    weights, result = window_weights(window, bandwidth, bandwidth + 1), series.copy()
    for row in range(len(series)):
        if window == BARTLETT:
            _bartlett_sums(series[row], bandwidth + 1, result[row])
            continue
        for lag in range(1, bandwidth + 1):
            add_multiple(result[row, lag:], weights[lag], series[row])
    return result


def weighted_pasts(block: Floats, window: int, bandwidth: int) -> Floats:
    """eₜ + 2·Σⱼ wⱼ·eₜ₋ⱼ over j ≥ 1, whose products with eₜ are Γ₀ + 2Λ."""
    length = block.shape[-1]
    if window == BARTLETT or (window == PARZEN and bandwidth <= MOST_DIRECT_LAGS):
        return _direct_sums(block.reshape(-1, length), window, bandwidth).reshape(block.shape)
    padded = 1 << (2 * length - 2).bit_length()
    gain = np.fft.rfft(window_weights(window, bandwidth, length), padded)
    return np.ascontiguousarray(np.fft.irfft(np.fft.rfft(block, padded) * gain)[..., :length])


@kernel
def variance_ratios(
    block: Floats, terms: int, whitened: Floats, pasts: Floats, loadings: Floats
) -> tuple[Floats, Floats]:
    """(Ω⁻¹)₁₁ and tr(Ω(X′X)⁻¹), with Ω summed and not averaged over the dates.

    X is Y less the terms, or without any, less its first value. Working in w, where Ω is nearly
    diagonal, keeps the digits of series that move closely together.
    """
    rows, members, length = block.shape
    levels, factor = np.empty((members, length)), np.empty((members, members))
    omega, scratch = np.empty((members, members)), np.empty(members)
    precisions, traces = np.full(rows, np.nan), np.full(rows, np.nan)
    for row in range(rows):
        for i in range(members):
            copy(block[row, i], levels[i])
            for t in range(0 if terms else length):
                levels[i, t] -= block[row, i, 0]
            remove_polynomial(levels[i], terms)
            for j in range(i, members):
                both = dot(whitened[row, i], pasts[row, j]) + dot(whitened[row, j], pasts[row, i])
                omega[i, j] = both / 2
            scratch[i] = omega[i, i]
        if orthogonalize(levels, factor) < members or not cholesky(omega, members, scratch, length):
            continue
        # Ω = V′V for the upper-triangular V = UL′, where U is the factor for w.
        for i in range(members):
            for j in range(members - 1, i - 1, -1):
                omega[i, j] = dot(omega[i, i : j + 1], loadings[row, j, i:])
        precisions[row] = inverse_row(omega, members, 0, scratch)
        # With X′X = R′R, the trace is the sum of squares of VR⁻¹.
        traces[row] = 0.0
        for i in range(members):
            for j in range(i, members):
                value = omega[i, j]
                for k in range(i, j):
                    value -= scratch[k] * factor[k, j]
                scratch[j] = value / factor[j, j]
                traces[row] += scratch[j] ** 2
    return precisions, traces
