"""Bringing a series to a size at which rounding error is known."""

import math

from unitroot.kernels.compiler import Floats, brief_kernel
from unitroot.kernels.vectors import _EXPONENT_BIAS, _largest_exponent

# Undoing a smaller power of two would take a factor that no 64-bit float holds.
LEAST_EXPONENT = -1022


@brief_kernel
def scale(values: Floats, least: int) -> int:
    """`rescale` for one series. Returns the power of two, at least `least`, that divided it."""
    exponent = int(max(_largest_exponent(values) - _EXPONENT_BIAS, least))
    factor = math.ldexp(1.0, -exponent)
    for t in range(values.size):
        values[t] *= factor
    return exponent
