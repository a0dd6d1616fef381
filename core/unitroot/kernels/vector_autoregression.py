"""Vector autoregressions. A block is (rows, variables, T); −1 lags marks a degenerate row."""

import numpy as np

from unitroot.kernels.compiler import Floats, Integers, kernel
from unitroot.kernels.dickey_fuller import lag_penalty, longest
from unitroot.kernels.lagged_design import factorize
from unitroot.kernels.triangular import absorb_row, clear, solve_coefficients
from unitroot.kernels.vectors import copy, dot


@kernel
def search_var_lags(block: Floats, terms: int, search: tuple[int, int, int]) -> Integers:
    """The order that minimises ln det Σ plus the rule's penalty on every coefficient."""
    rule, least, most = search
    rows, variables, length = block.shape
    size, count = terms + variables * (most + 1), length - most
    penalty = lag_penalty(rule, count) * variables**2 / count
    factor, scratch = np.empty((size, size)), np.empty(size)
    errors, chosen = np.empty((variables, variables)), np.empty(rows, np.int64)
    for row in range(rows):
        chosen[row] = -1
        if not factorize(block[row], (terms, 0, most, most), factor, scratch):
            continue
        responses, best_score = size - variables, np.inf
        clear(errors, variables)
        for i in range(variables):
            copy(factor[responses + i, responses + i :], errors[i, i:])
        for lag in range(most, least - 1, -1):
            if lag < most:
                # What the dropped lag explained goes back into the errors' factor.
                for i in range(terms + lag * variables, terms + (lag + 1) * variables):
                    copy(factor[i, responses:], scratch)
                    absorb_row(errors, variables, scratch)
            score = penalty * lag
            for i in range(variables):
                score += 2 * np.log(errors[i, i])
            if score <= best_score:
                chosen[row], best_score = lag, score
    return chosen


@kernel
def fit_var(block: Floats, terms: int, lags: Integers) -> tuple[Floats, Floats]:
    """Whitened long-run polynomials U⁻ᵀA(1), and the factors U with U′U the errors' products.

    The first times its own transpose, on the left, is the inverse of the long-run covariance, up
    to the number of observations.
    """
    rows, variables, _ = block.shape
    room = terms + variables * (longest(lags) + 1)
    factor, scratch = np.empty((room, room)), np.empty(room)
    whitened, errors = (
        np.empty((rows, variables, variables)),
        np.empty((rows, variables, variables)),
    )
    for row in range(rows):
        lag = lags[row]
        regressors = terms + variables * lag
        solved = lag >= 0 and factorize(block[row], (terms, 0, lag, lag), factor, scratch)
        for i in range(variables):
            if solved:
                solve_coefficients(factor, regressors, regressors + i, scratch)
            for j in range(variables):
                if not solved:
                    whitened[row, i, j] = errors[row, i, j] = np.nan
                    continue
                errors[row, i, j] = factor[regressors + i, regressors + j] if j >= i else 0.0
                value = 1.0 if i == j else 0.0
                for column in range(terms + j, regressors, variables):
                    value -= scratch[column]
                for earlier in range(i):
                    value -= errors[row, earlier, i] * whitened[row, earlier, j]
                whitened[row, i, j] = value / factor[regressors + i, regressors + i]
    return whitened, errors


@kernel
def long_run_r_squared(whitened: Floats) -> Floats:
    """The share of the first variable's long-run variance that the others explain."""
    rows, variables, _ = whitened.shape
    factor, scratch, result = np.empty((variables, variables)), np.empty(variables), np.empty(rows)
    for row in range(rows):
        # With the first variable last, the last pivot of the inverse covariance is 1/Ω₁₁.
        clear(factor, variables)
        precision = 0.0
        for i in range(variables):
            precision += whitened[row, i, 0] ** 2
            for j in range(variables):
                scratch[j] = whitened[row, i, variables - 1 - j]
            absorb_row(factor, variables, scratch)
        result[row] = 1.0 - factor[variables - 1, variables - 1] ** 2 / precision
    return result


@kernel
def trace_of_ratio(below: Floats, above: Floats) -> Floats:
    """tr((B′B)⁻¹A′A) for upper-triangular factors B and A."""
    rows, variables, _ = below.shape
    solved, result = np.empty(variables), np.empty(rows)
    for row in range(rows):
        trace = 0.0
        for i in range(variables):
            for j in range(variables):
                value = above[row, i, j]
                for earlier in range(j):
                    value -= solved[earlier] * below[row, earlier, j]
                solved[j] = value / below[row, j, j]
            trace += dot(solved, solved)
        result[row] = trace
    return result
