"""Phillips and Perron's correction. On one series, NumPy takes longer for it than for the fit."""

import numpy as np

from unitroot.kernels.compiler import Floats, brief_kernel


@brief_kernel
def corrected(
    tau: Floats,
    normalized_bias: Floats,
    standard_error: Floats,
    variance: Floats,
    short_run: Floats,
    long_run: Floats,
    count: int,
) -> Floats:
    """Zτ and Zρ, one a row, from the summaries of a regression without lags and from ω²."""
    result = np.empty((2, tau.size))
    for row in range(tau.size):
        spread = count * standard_error[row] / np.sqrt(variance[row])
        bias = (long_run[row] - short_run[row]) * spread / 2
        result[0, row] = (np.sqrt(short_run[row]) * tau[row] - bias) / np.sqrt(long_run[row])
        result[1, row] = normalized_bias[row] - bias * spread
    return result
