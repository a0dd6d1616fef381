"""Loops over one series or row by row. Slices start at zero so that the loops vectorise."""

import math

import numpy as np

from unitroot.kernels.compiler import Floats, brief_kernel, helper, kernel

# Series are scaled to at most 1 in size; variation below this is the input's rounding error.
ROUNDING_ERROR = 1e-13

_MAGNITUDE_BITS = 0x7FFF_FFFF_FFFF_FFFF
_NOT_FINITE = 0x7FF
_EXPONENT_BIAS = 1022


@helper
def as_time(index: int) -> float:
    """An index as a float. Most processors convert vectors of 32-bit integers only."""
    return float(np.int32(index))


@helper
def dot(left: Floats, right: Floats) -> float:
    """The inner product over the length of `left`."""
    result = 0.0
    for t in range(left.size):
        result += left[t] * right[t]
    return result


@helper
def four_dots(left: Floats, right: Floats) -> tuple[float, float, float, float]:
    """`dot` with `right` from its index 3, 2, 1 and 0. One pass takes half the time of four."""
    a, b, c = right[3:], right[2:], right[1:]
    first = second = third = fourth = 0.0
    for t in range(left.size):
        first += left[t] * a[t]
        second += left[t] * b[t]
        third += left[t] * c[t]
        fourth += left[t] * right[t]
    return first, second, third, fourth


@helper
def lagged_dots(left: Floats, right: Floats, first: int, result: Floats) -> None:
    """Σₜ leftₜ·rightₜ₋ⱼ from t = `first`, for each j of `result`, none above `first`."""
    whole = result.size - result.size % 4
    for j in range(0, whole, 4):
        dots = four_dots(left[first:], right[first - j - 3 :])
        result[j], result[j + 1], result[j + 2], result[j + 3] = dots
    for j in range(whole, result.size):
        result[j] = dot(left[first:], right[first - j :])


@helper
def total(values: Floats) -> float:
    result = 0.0
    for t in range(values.size):
        result += values[t]
    return result


@helper
def copy(source: Floats, target: Floats) -> None:
    for t in range(source.size):
        target[t] = source[t]


@helper
def fill(target: Floats, value: float) -> None:
    for t in range(target.size):
        target[t] = value


@helper
def add_multiple(target: Floats, factor: float, source: Floats) -> None:
    for t in range(target.size):
        target[t] += factor * source[t]


@helper
def difference(levels: Floats, changes: Floats) -> None:
    for t in range(changes.size):
        changes[t] = levels[t + 1] - levels[t]


@helper
def _largest_exponent(values: Floats) -> int:
    # Bit patterns sort like magnitudes, and an integer maximum vectorises.
    largest = 0
    for t in range(values.size):
        bits = int(np.float64(values[t]).view(np.int64))
        largest = max(largest, bits & _MAGNITUDE_BITS)
    return largest >> 52


@brief_kernel
def all_finite(values: Floats) -> bool:
    return _largest_exponent(values) != _NOT_FINITE


@brief_kernel
def rescale(block: Floats, may_enlarge: bool) -> None:
    """Scale each row in place to just under 1 in size, by a power of two so no digit changes."""
    for row in range(block.shape[0]):
        values = block[row]
        shift = _EXPONENT_BIAS - _largest_exponent(values)
        factor = math.ldexp(1.0, shift if may_enlarge else min(shift, 0))
        for t in range(values.size):
            values[t] *= factor


@brief_kernel
def is_constant(values: Floats) -> bool:
    """Whether a rescaled series varies by no more than rounding error."""
    for value in values:  # noqa: SIM110 (numba compiles no generator expressions)
        if abs(value - values[0]) > ROUNDING_ERROR:
            return False
    return True


@kernel
def sum_of_squares(block: Floats) -> Floats:
    result = np.empty(block.shape[0])
    for row in range(result.size):
        result[row] = dot(block[row], block[row])
    return result


@kernel
def partial_sum_area(block: Floats, variances: Floats) -> Floats:
    """T⁻²·ΣSₜ²/variance for each row, where Sₜ are its partial sums."""
    result = np.empty(block.shape[0])
    for row in range(result.size):
        values = block[row]
        # Each step waits for the one before, so the two halves take turns.
        half = values.size // 2
        early, late = values[:half], values[half:]
        first, second, squares, later_squares = 0.0, total(early), 0.0, 0.0
        for t in range(half):
            first, second = first + early[t], second + late[t]
            squares, later_squares = squares + first * first, later_squares + second * second
        squares += later_squares + (values.size % 2) * (second + late[-1]) ** 2
        result[row] = squares / (variances[row] * block.shape[1] * block.shape[1])
    return result


@kernel
def partial_sums_from_zero(block: Floats) -> Floats:
    """Each row's running total, with a zero in front."""
    result = np.empty((block.shape[0], block.shape[1] + 1))
    for row in range(block.shape[0]):
        partial = 0.0
        result[row, 0] = 0.0
        for t in range(block.shape[1]):
            partial += block[row, t]
            result[row, t + 1] = partial
    return result
