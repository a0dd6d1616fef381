"""Bringing the series of a group, one a row, to a size at which rounding error is known."""

import math

import numpy as np

from unitroot.kernels.compiler import Floats, Integers, brief_kernel
from unitroot.kernels.vectors import ROUNDING_ERROR


@brief_kernel
def binary_exponents(block: Floats, least: int) -> Integers:
    """The power of two, at least `least`, that each row is just under in size."""
    exponents = np.empty(len(block), np.int64)
    for row in range(len(block)):
        largest = 0.0
        for value in block[row]:
            largest = max(largest, abs(value))
        exponents[row] = max(math.frexp(largest)[1], least)
    return exponents


@brief_kernel
def scaled_differences(block: Floats, exponents: Integers, differences: int) -> tuple[Floats, bool]:
    """Each row over its power of two, which changes no digit, and then differenced.

    Also whether any of them is constant, to within rounding error.
    """
    length = block.shape[1] - differences
    result, work, any_constant = np.empty((len(block), length)), np.empty(block.shape[1]), False
    for row in range(len(block)):
        factor = math.ldexp(1.0, -exponents[row])
        for t in range(work.size):
            work[t] = factor * block[row, t]
        for done in range(differences):
            for t in range(work.size - 1 - done):
                work[t] = work[t + 1] - work[t]
        moved = 0
        for t in range(length):
            result[row, t] = work[t]
            moved += abs(work[t] - work[0]) > ROUNDING_ERROR
        any_constant |= moved == 0
    return result, any_constant
