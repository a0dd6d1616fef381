"""Fitting an ARMA(k, 1): wₜ − μ = vₜ + θ·vₜ₋₁, where v is a stationary AR(k).

For the exact Gaussian likelihood: given θ, v is a + v₀·g − μ·c for three known series, and the
exact sum of squares of an autoregression is a quadratic form in its coefficients. So one pass over
the data serves every φ. v₀ and μ have closed forms, φ is improved one partial autocorrelation at a
time, and θ is searched from a grid, since local maxima are common.
"""

import numpy as np

from unitroot.kernels.compiler import Floats, helper, kernel
from unitroot.kernels.triangular import absorb_row, clear, has_full_rank, solve_coefficients
from unitroot.kernels.vectors import copy, dot, fill

_DATA, _START, _MEAN = range(3)
_LARGEST_PARTIAL = 1 - 1e-7
_PRECISION, _THETA_PRECISION = 1e-9, 1e-6
_MOST_STEPS = 200
_GOLDEN = 0.381966
_COARSEST_STEP = 0.2

# Work space: the three series, their quadratic forms, two polynomials, and a line's coefficients.
_Room = tuple[Floats, Floats, Floats, Floats]


@helper
def _quadratic_forms(w: Floats, theta: float, count: int, series: Floats, forms: Floats) -> None:
    """`forms[p, q]` gives the exact cross-product of series p and q, filtered by 1 − φ(L)."""
    data, start, mean = 0.0, 1.0, 0.0
    series[_DATA, 0], series[_START, 0], series[_MEAN, 0] = data, start, mean
    for t in range(len(w)):
        data, start, mean = w[t] - theta * data, -theta * start, 1.0 - theta * mean
        if t % 16 == 0 and abs(start) < 1e-30:  # Subnormal numbers are slow.
            start = 0.0
        series[_DATA, t + 1], series[_START, t + 1], series[_MEAN, t + 1] = data, start, mean
    size, last = forms.shape[2], len(w)
    for p in range(count):
        for q in range(p, count):
            left, right = series[p], series[q]
            for gap in range(size):
                product = dot(left[gap:], right)
                product += product if p == q or gap == 0 else dot(right[gap:], left)
                for i in range(size - gap):
                    forms[p, q, i, i + gap] = forms[p, q, i + gap, i] = product / 2
                    product -= left[i] * right[i + gap] + right[i] * left[i + gap]
                    product -= left[last - i] * right[last - i - gap]
                    product -= right[last - i] * left[last - i - gap]


@helper
def _polynomial(partials: Floats, result: Floats) -> None:
    """The coefficients of 1 − φ(L), by Durbin and Levinson."""
    fill(result, 0.0)
    result[0] = 1.0
    for order in range(1, len(result)):
        partial = partials[order - 1]
        for i in range(order // 2 + 1):
            low, high = result[i], result[order - i]
            result[i], result[order - i] = low - partial * high, high - partial * low


@helper
def _along(forms: Floats, count: int, partials: Floats, j: int, work: Floats, line: Floats) -> None:
    """Each cross-product as a quadratic in partial autocorrelation j."""
    base, step = work[0], work[1]
    partials[j] = 0.0
    _polynomial(partials, base)
    partials[j] = 1.0
    _polynomial(partials, step)
    for i in range(len(base)):
        step[i] -= base[i]
    for p in range(count):
        for q in range(p, count):
            constant = linear = square = 0.0
            for i in range(len(base)):
                for m in range(len(base)):
                    entry = forms[p, q, i, m]
                    constant += entry * base[i] * base[m]
                    linear += 2 * entry * base[i] * step[m]
                    square += entry * step[i] * step[m]
            line[p, q, 0], line[p, q, 1], line[p, q, 2] = constant, linear, square


@helper
def _at(line: Floats, p: int, q: int, r: float) -> float:
    return float(line[p, q, 0] + r * (line[p, q, 1] + r * line[p, q, 2]))


@helper
def _squares(line: Floats, count: int, r: float) -> tuple[float, float, float]:
    """The sum of squares at the best v₀ and μ, and its linear and square terms in r."""
    spread, pull, mean = _at(line, _START, _START, r), _at(line, _DATA, _START, r), 0.0
    if count > _MEAN:
        overlap = _at(line, _START, _MEAN, r)
        mean = overlap * pull - spread * _at(line, _DATA, _MEAN, r)
        mean /= spread * _at(line, _MEAN, _MEAN, r) - overlap * overlap
        pull += mean * overlap
    weights = (1.0, -pull / spread, mean)
    constant = linear = square = 0.0
    for p in range(count):
        for q in range(p, count):
            weight = weights[p] * weights[q] * (1 if p == q else 2)
            constant += weight * line[p, q, 0]
            linear += weight * line[p, q, 1]
            square += weight * line[p, q, 2]
    return constant + r * (linear + r * square), linear, square


@helper
def _best_partial(line: Floats, count: int, nobs: int, order: int, r: float) -> float:
    """Where the deviance stops falling: a Newton step, then secants, inside a bracket."""
    low, high, previous, previous_slope = -_LARGEST_PARTIAL, _LARGEST_PARTIAL, np.nan, np.nan
    for _ in range(_MOST_STEPS):
        squares, linear, square = _squares(line, count, r)
        spread = line[_START, _START]
        slope = nobs * (linear + 2 * r * square) / squares + 2 * order * r / (1 - r * r)
        slope += (spread[1] + 2 * r * spread[2]) / _at(line, _START, _START, r)
        low, high = (low, r) if slope > 0 else (r, high)
        curvature = (slope - previous_slope) / (r - previous)
        if not curvature > 0:
            curvature = 2 * nobs * square / squares + 2 * order
        previous, previous_slope, step = r, slope, slope / curvature
        if abs(step) < _PRECISION or high - low < _PRECISION:
            break
        r = r - step if low < r - step < high else (low + high) / 2
    return r


@helper
def _deviance(w: Floats, theta: float, count: int, partials: Floats, room: _Room) -> float:
    """−2 ln L less a constant, at the best φ for this θ. `partials` holds the start, then φ's."""
    series, forms, work, line = room
    _quadratic_forms(w, theta, count, series, forms)
    for _ in range(_MOST_STEPS):
        moved = 0.0
        for j in range(len(partials)):
            before = partials[j]
            _along(forms, count, partials, j, work, line)
            partials[j] = _best_partial(line, count, len(w), j + 1, before)
            moved = max(moved, abs(partials[j] - before))
        if len(partials) == 1 or not moved > _THETA_PRECISION:
            break
    determinant = _at(line, _START, _START, partials[-1])
    for j in range(len(partials)):
        determinant /= (1 - partials[j] ** 2) ** (j + 1)
    return float(len(w) * np.log(_squares(line, count, partials[-1])[0]) + np.log(determinant))


@helper
def _refine(
    w: Floats, thetas: Floats, values: Floats, count: int, partials: Floats, room: _Room
) -> float:
    """The θ of least deviance between three that bracket it, by parabolas and golden sections."""
    low, best, high = thetas[0], thetas[1], thetas[2]
    least, second, third = values[1], values[0], values[2]
    runner_up, other, precision = low, high, 10 * _THETA_PRECISION * (high - low)
    step = earlier_step = 2 * (high - low)
    for _ in range(_MOST_STEPS):
        near, far = (best - runner_up) * (least - third), (best - other) * (least - second)
        proposed = ((best - runner_up) * near - (best - other) * far) / (2 * (far - near))
        if abs(proposed) < precision or high - low < precision:
            break
        if not (low < best + proposed < high and abs(proposed) < abs(earlier_step) / 2):
            proposed = _GOLDEN * (low - best if best - low > high - best else high - best)
        earlier_step, step, theta = step, proposed, best + proposed
        value = _deviance(w, theta, count, partials, room)
        if value < least:
            low, high = (low, best) if theta < best else (best, high)
            best, least, theta, value = theta, value, best, least
        else:
            low, high = (theta, high) if theta < best else (low, theta)
        if value < second or second > third:
            other, third, runner_up, second = (runner_up, second, theta, value)
        else:
            other, third = theta, value
    return float(best)


def theta_grid(nobs: int) -> Floats:
    """From −1 to 1, finer towards the ends, where the likelihood changes on a scale of 1/n."""
    gaps = [0.0, 0.05 / nobs, min(2 / nobs, _COARSEST_STEP)]
    while gaps[-1] < _COARSEST_STEP:
        gaps.append(2.2 * gaps[-1])
    edge = 1 - np.array(gaps)
    middle = np.linspace(-edge[-1], edge[-1], 2 + int(2 * edge[-1] / _COARSEST_STEP))
    return np.concatenate([-edge[:-1], middle, edge[-2::-1]])


@kernel
def fit_by_likelihood(block: Floats, lags: int, has_mean: bool, grid: Floats) -> Floats:
    """For each row, φ₁…φₖ and then θ. NaN where no likelihood is finite."""
    count, result = 2 + has_mean, np.empty((len(block), lags + 1))
    series, forms = np.empty((3, block.shape[1] + 1)), np.empty((3, 3, lags + 1, lags + 1))
    room = (series, forms, np.empty((2, lags + 1)), np.empty((3, 3, 3)))
    values, starts = np.empty(len(grid)), np.empty((len(grid), lags))
    partials, polynomial = np.empty(lags), np.empty(lags + 1)
    for row in range(len(block)):
        w, least, last = block[row], np.inf, len(grid) - 1
        fill(result[row], np.nan)
        fill(partials, 0.0)
        # Downwards, since at θ = −1 the best φ may lie on the boundary, which is a poor start.
        for i in range(last, -1, -1):
            values[i] = _deviance(w, grid[i], count, partials, room)
            copy(partials, starts[i])
        for i in range(len(grid)):
            if not values[i] <= min(values[max(i - 1, 0)], values[min(i + 1, last)]):
                continue
            theta, value = grid[i], values[i]
            copy(starts[i], partials)
            if 0 < i < last:
                theta = _refine(w, grid[i - 1 :], values[i - 1 :], count, partials, room)
                value = _deviance(w, theta, count, partials, room)
            if value < least:
                least, result[row, lags] = value, theta
                _polynomial(partials, polynomial)
                for lag in range(lags):
                    result[row, lag] = -polynomial[lag + 1]
    return result


@kernel
def fit_in_two_stages(block: Floats, lags: int, has_mean: bool) -> Floats:
    """φ₁…φₖ from the regression of w on its lags and the last residual of a first one without."""
    rows, length = block.shape
    first, errors = lags + has_mean, np.empty(length + 1)
    factor, values = np.empty((first + 2, first + 2)), np.empty(first + 2)
    result = np.empty((rows, lags))
    for row in range(rows):
        w = block[row]
        for regressors in (first, first + 1):
            clear(factor, regressors + 1)
            errors[lags] = 0.0
            for t in range(lags, length):
                values[lags] = 1.0
                for lag in range(lags):
                    values[lag] = w[t - 1 - lag]
                values[first] = errors[t]
                values[regressors] = w[t]
                absorb_row(factor, regressors + 1, values)
            solve_coefficients(factor, regressors, regressors, values)
            if not has_full_rank(factor, regressors, length):
                fill(values, np.nan)
            for t in range(lags, length):
                errors[t + 1] = w[t] - (values[lags] if has_mean else 0.0)
                for lag in range(lags):
                    errors[t + 1] -= values[lag] * w[t - 1 - lag]
        copy(values[:lags], result[row])
    return result
