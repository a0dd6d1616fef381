"""How well a series is predicted by each of a grid of ARMA(2, 1) models around a line.

A model is y = μ + βt + u with (1 − a₁L − a₂L²)u = (1 + θL)e. The first two values are taken as
given, and μ, β, the shock before the third value and the shocks' variance are integrated out. One
pass over the data for each θ gives cross-products from which every (a₁, a₂) costs a few operations.
"""

import math

import numpy as np

from unitroot.kernels.compiler import Floats, helper, kernel
from unitroot.kernels.vectors import dot

_ECHO, _ONE, _TIME, _LEVEL, _CHANGE, _BEND = range(6)
# The first value may be this many times as variable as the others, with these chances.
_STARTS, _START_CHANCES = (1.0, 25.0, 1000.0), (0.8, 0.17, 0.03)
# The spreads of the slope, in shocks: none, a gentle one, a plain one, and whatever the series has.
_SLOPES, _SLOPE_CHANCES = (0.0, 0.06, 0.4, 2.0), (0.66, 0.06, 0.2, 0.08)
# A model whose best fit is this far behind in log-likelihood adds nothing to a sum.
_HOPELESS = 25.0


@helper
def _cross_products(y: Floats, scales: Floats, theta: float, rows: Floats, into: Floats) -> None:
    """Of the regressors and the second difference, each divided by 1 + θL and then weighted."""
    echo, one, time, level, change, bend = 1.0, 0.0, 0.0, 0.0, 0.0, 0.0
    for t in range(scales.size):
        echo, one, time = -theta * echo, 1 - theta * one, t + 1.5 - theta * time
        level, change = y[t + 1] - theta * level, y[t + 1] - y[t] - theta * change
        bend = y[t + 2] - 2 * y[t + 1] + y[t] - theta * bend
        scale = scales[t]
        rows[_ECHO, t], rows[_ONE, t], rows[_TIME, t] = scale * echo, scale * one, scale * time
        rows[_LEVEL, t], rows[_CHANGE, t] = scale * level, scale * change
        rows[_BEND, t] = scale * bend
        if abs(echo) < 1e-100:  # Subnormal numbers are slow.
            echo = 0.0
    for i in range(6):
        for j in range(i + 1):
            into[i, j] = into[j, i] = dot(rows[i], rows[j])


@helper
def _without_echo(products: Floats) -> float:
    """Integrates out the shock before the first; returns what that adds to the determinant."""
    pivot = products[_ECHO, _ECHO] + 1
    for i in range(1, 6):
        for j in range(1, 6):
            products[i, j] -= products[i, _ECHO] * products[_ECHO, j] / pivot
    return float(pivot)


@helper
def _with_errors(products: Floats, row: int, pull: float, carry: float) -> float:
    return float(
        products[row, _BEND] + pull * products[row, _LEVEL] + carry * products[row, _CHANGE]
    )


@helper
def _accumulate(total: Floats, at: int, term: float) -> None:
    """Adds in logarithms."""
    high, low = max(total[at], term), min(total[at], term)
    total[at] = high + math.log1p(math.exp(low - high)) if low > high - _HOPELESS else high


@helper
def _add_model(
    products: Floats, model: Floats, prior: float, drift: float, count: float, total: Floats
) -> None:
    """`total` has a sum without a slope and one with. `drift` was taken out of the series."""
    first, second, variance = model[0], model[1], model[2]
    pull, carry, lead = 1 - first - second, 1 + second, first + 2 * second
    one_error = _with_errors(products, _ONE, pull, carry)
    errors = _with_errors(products, _BEND, pull, carry)
    errors += pull * _with_errors(products, _LEVEL, pull, carry)
    errors += carry * _with_errors(products, _CHANGE, pull, carry)
    slope_error = pull * _with_errors(products, _TIME, pull, carry) + lead * one_error
    one_slope = pull * products[_ONE, _TIME] + lead * products[_ONE, _ONE]
    slopes = (
        pull * (pull * products[_TIME, _TIME] + lead * products[_ONE, _TIME]) + lead * one_slope
    )
    for start in range(3 if variance else 1):
        spread = pull * pull * variance * _STARTS[start]
        widening = 1 + spread * products[_ONE, _ONE]
        share = spread / widening
        left, cross = errors - share * one_error**2, slope_error - share * one_error * one_slope
        squares = slopes - share * one_slope**2
        best = prior - count / 2 * math.log(max(left - cross**2 / (squares + 1e-12), 1e-300))
        if best < max(total[0], total[1]) - _HOPELESS / 2:
            continue
        chance = _START_CHANCES[start] if variance else 1.0
        for slope in range(4):
            centre, width = (0.0 if slope == 3 else -drift), _SLOPES[slope] ** 2
            stretch = 1 + width * squares
            rest = left - centre * (2 * cross - centre * squares)
            rest -= width * (cross - centre * squares) ** 2 / stretch
            weight = (chance * _SLOPE_CHANCES[slope]) ** 2 / (widening * stretch)
            fit = math.log(weight) - count * math.log(max(rest, 1e-14 * errors, 1e-300))
            _accumulate(total, min(slope, 1), prior + fit / 2)


@kernel
def log_likelihoods(
    values: Floats, scales: Floats, count: float, thetas: Floats, models: Floats
) -> Floats:
    """The logarithm of the marginal likelihood of each order (rows), without a slope and with.

    `scales` multiply the errors from the third on, which count as `count` observations. `thetas`
    has rows of θ and its log prior. `models[i]` has, for the i-th θ, rows of a₁, a₂, the variance
    of the mean of two neighbours (0 with a unit root), the log prior and the order.
    """
    drift, y = (values[-1] - values[0]) / (values.size - 1), np.empty(values.size)
    for t in range(values.size):
        y[t] = values[t] - (values[0] + values[1]) / 2 - drift * (t - 0.5)
    rows, products = np.empty((6, scales.size)), np.empty((6, 6))
    totals = np.full((3, 2), -1e300)
    for index in range(len(thetas)):
        _cross_products(y, scales, thetas[index, 0], rows, products)
        prior = thetas[index, 1] - math.log(_without_echo(products)) / 2
        for row in range(models.shape[1]):
            model = models[index, row]
            _add_model(products, model, prior + model[3], drift, count, totals[int(model[4])])
    return totals
