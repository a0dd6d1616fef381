"""Columns built from residuals, for the tests that add them to the Dickey-Fuller regression."""

import numpy as np

from unitroot.kernels.compiler import Floats, Integers, kernel
from unitroot.kernels.polynomials import remove_polynomial
from unitroot.kernels.vectors import add_multiple, copy, dot, fill


@kernel
def higher_moment_columns(errors: Floats, lags: Integers) -> Floats:
    """e² − m₂ and e³ − m₃ − 3m₂e, for residuals that start at `lags` and are scaled to m₂ = 1."""
    result = np.empty((errors.shape[0], 2, errors.shape[1]))
    for row in range(errors.shape[0]):
        values, count = errors[row], errors.shape[1] - lags[row]
        scale = np.sqrt(count / dot(values, values))
        skew = 0.0
        for t in range(values.size):
            skew += (scale * values[t]) ** 3 / count
        for t in range(values.size):
            error = scale * values[t]
            result[row, 0, t] = error * error - 1
            result[row, 1, t] = error**3 - skew - 3 * error
    return result


@kernel
def errors_with_and_without(
    errors: Floats, extras: Floats, coefficients: Floats, firsts: Integers
) -> Floats:
    """(e, e + the demeaned extra terms) for each series, zero before its first observation."""
    result = np.empty((errors.shape[0], 2, errors.shape[1]))
    for row in range(errors.shape[0]):
        first = max(firsts[row], 0)
        copy(errors[row], result[row, 0])
        fill(result[row, 1], 0.0)
        combined = result[row, 1, first:]
        for column in range(extras.shape[1]):
            add_multiple(combined, coefficients[row, 1 + column], extras[row, column, first:])
        remove_polynomial(combined, 1)
        add_multiple(combined, 1.0, errors[row, first:])
    return result
