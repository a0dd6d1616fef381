"""The observations that two series share, for many pairs.

A row of `times` numbers one series' dates from zero, and ends in −1 if the series is shorter than
others. `slots` has an entry of −1 for each date, and is left so.
"""

import numpy as np

from unitroot.kernels.compiler import Floats, Integers, helper, kernel

OUT_OF_ORDER = -1


@helper
def _match(first: Integers, second: Integers, slots: Integers, places: Integers) -> int:
    """Fill `places` with where each series has the shared dates, and count them."""
    for index in range(len(first)):
        if first[index] >= 0:
            slots[first[index]] = index
    count, is_ordered = 0, True
    for index in range(len(second)):
        if second[index] >= 0 and slots[second[index]] >= 0:
            places[0, count], places[1, count] = slots[second[index]], index
            is_ordered &= count == 0 or places[0, count] > places[0, count - 1]
            count += 1
    for date in first:
        if date >= 0:
            slots[date] = -1
    return count if is_ordered else OUT_OF_ORDER


@kernel
def shared_counts(times: Integers, left: Integers, right: Integers, slots: Integers) -> Integers:
    counts, places = np.empty(len(left), np.int64), np.empty((2, times.shape[1]), np.int64)
    for pair in range(len(left)):
        counts[pair] = _match(times[left[pair]], times[right[pair]], slots, places)
    return counts


@kernel
def shared_values(
    values: Floats, times: Integers, pairs: Integers, slots: Integers, count: int
) -> Floats:
    """A block (pairs, 2, `count`), of pairs of rows that each share that many dates."""
    block, places = np.empty((len(pairs), 2, count)), np.empty((2, times.shape[1]), np.int64)
    for pair in range(len(pairs)):
        _match(times[pairs[pair, 0]], times[pairs[pair, 1]], slots, places)
        for side in range(2):
            for t in range(count):
                block[pair, side, t] = values[pairs[pair, side], places[side, t]]
    return block
