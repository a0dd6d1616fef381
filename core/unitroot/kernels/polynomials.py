"""Polynomials in time, up to degree 4, that are orthogonal over n equally spaced points."""

import numpy as np

from unitroot.kernels.compiler import Floats, helper
from unitroot.kernels.vectors import as_time, total

# Coefficients of 1, x, …, x⁴, or sums of data times those powers; x is time less its mean.
Powers = tuple[float, float, float, float, float]


@helper
def orthonormal_polynomial(degree: int, count: int) -> Powers:
    """Gram's polynomial, by its three-term recurrence, with a unit sum of squares."""
    older = (0.0, 0.0, 0.0, 0.0, 0.0)
    newer = (1.0 / np.sqrt(count), 0.0, 0.0, 0.0, 0.0)
    back = 0.0
    for j in range(1, degree + 1):
        step = j * np.sqrt((float(count) * count - j * j) / (16.0 * j * j - 4.0))
        older, newer = newer, (
            -back * older[0] / step,
            (newer[0] - back * older[1]) / step,
            (newer[1] - back * older[2]) / step,
            newer[2] / step,
            newer[3] / step,
        )  # fmt: skip
        back = step
    return newer


@helper
def evaluate(polynomial: Powers, x: float) -> float:
    c0, c1, c2, c3, c4 = polynomial
    return c0 + x * (c1 + x * (c2 + x * (c3 + x * c4)))


@helper
def project(polynomial: Powers, moments: Powers) -> float:
    """The inner product of a polynomial with the data that has these moments."""
    c0, c1, c2, c3, c4 = polynomial
    m0, m1, m2, m3, m4 = moments
    return c0 * m0 + c1 * m1 + c2 * m2 + c3 * m3 + c4 * m4


@helper
def time_moments(values: Floats, terms: int) -> Powers:
    """Σ xʲ·value. Only the first `terms` are sure to be filled in."""
    if terms <= 1:
        return total(values), 0.0, 0.0, 0.0, 0.0
    middle = (values.size - 1) / 2
    m0 = m1 = m2 = m3 = m4 = 0.0
    for t in range(values.size):
        x = as_time(t) - middle
        once = x * values[t]
        twice = x * once
        m0 += values[t]
        m1 += once
        m2 += twice
        m3 += x * twice
        m4 += x * x * twice
    return m0, m1, m2, m3, m4


@helper
def slide_back(moments: Powers, count: int, entering: float, leaving: float) -> Powers:
    """The moments of a window of `count` values after it moves one step earlier."""
    before, last = -(count + 1) / 2, (count - 1) / 2
    m0 = moments[0] + entering - leaving
    m1 = moments[1] + entering * before - leaving * last
    m2 = moments[2] + entering * before**2 - leaving * last**2
    m3 = moments[3] + entering * before**3 - leaving * last**3
    m4 = moments[4] + entering * before**4 - leaving * last**4
    return (
        m0,
        m1 + m0,
        m2 + 2 * m1 + m0,
        m3 + 3 * m2 + 3 * m1 + m0,
        m4 + 4 * m3 + 6 * m2 + 4 * m1 + m0,
    )


@helper
def remove_polynomial(values: Floats, terms: int) -> None:
    """Replace values by their residuals on 1, t, … (`terms` of them)."""
    if terms == 0:
        return
    # The mean goes first, so that a huge level cannot leak into the other terms.
    mean = total(values) / values.size
    for t in range(values.size):
        values[t] -= mean
    middle = (values.size - 1) / 2
    for degree in range(1, terms):
        polynomial = orthonormal_polynomial(degree, values.size)
        loading = project(polynomial, time_moments(values, terms))
        for t in range(values.size):
            values[t] -= loading * evaluate(polynomial, as_time(t) - middle)
