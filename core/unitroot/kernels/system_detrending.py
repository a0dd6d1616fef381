"""Removing deterministic terms from a quasi-differenced series and its covariates together."""

import numpy as np

from unitroot.kernels.compiler import Floats, helper, kernel
from unitroot.kernels.triangular import cholesky, solve_coefficients
from unitroot.kernels.vectors import add_multiple, copy, dot, fill


@helper
def _quasi_difference(values: Floats, root: float, result: Floats) -> None:
    result[0] = values[0]
    for t in range(values.size - 1):
        result[t + 1] = values[t + 1] - root * values[t]


@kernel
def system_detrend(
    block: Floats, covariates: Floats, terms: tuple[int, int], root: float, whitened: Floats
) -> Floats:
    """GLS residuals of (yₜ − root·yₜ₋₁, xₜ), weighted by the inverse long-run covariance.

    `terms` counts the deterministic terms of y and of each covariate. `whitened` comes from
    `fit_var`.
    """
    rows, length = block.shape
    variables = 1 + covariates.shape[1]
    # The constant and the trend as the covariates have them, then as y has them.
    paths, overlaps = np.empty((4, length)), np.empty((4, 4))
    fill(paths[0], 1.0)
    for t in range(length):
        paths[1, t] = t / length
    _quasi_difference(paths[0], root, paths[2])
    _quasi_difference(paths[1], root, paths[3])
    for i in range(4):
        for j in range(4):
            overlaps[i, j] = dot(paths[i], paths[j])
    size = terms[0] + (variables - 1) * terms[1]
    owner, path = np.empty(size, np.int64), np.empty(size, np.int64)
    for i in range(size):
        extra = i - terms[0]
        owner[i] = 0 if extra < 0 else 1 + extra // terms[1]
        path[i] = 2 + i if extra < 0 else extra % terms[1]

    result, precision = np.empty((rows, variables, length)), np.empty((variables, variables))
    normal, scratch = np.empty((size + 1, size + 1)), np.empty(size + 1)
    for row in range(rows):
        system = result[row]
        _quasi_difference(block[row], root, system[0])
        for variable in range(1, variables):
            copy(covariates[row, variable - 1], system[variable])
        for i in range(variables):
            for j in range(variables):
                precision[i, j] = 0.0
                for inner in range(variables):
                    precision[i, j] += whitened[row, inner, i] * whitened[row, inner, j]
        for i in range(size):
            for j in range(i, size):
                normal[i, j] = precision[owner[i], owner[j]] * overlaps[path[i], path[j]]
            normal[i, size] = 0.0
            for variable in range(variables):
                product = dot(paths[path[i]], system[variable])
                normal[i, size] += precision[owner[i], variable] * product
        # Only the coefficients are wanted, so the last pivot just has to be positive.
        normal[size, size] = np.finfo(np.float64).max
        fill(scratch, 0.0)
        if cholesky(normal, size + 1, scratch, length):
            solve_coefficients(normal, size, size, scratch)
        else:
            fill(scratch, np.nan)
        for i in range(size):
            add_multiple(system[owner[i]], -scratch[i], paths[path[i]])
    return result
