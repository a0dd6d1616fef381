"""How far single values stand out from their neighbours."""

import numpy as np

from unitroot.kernels.compiler import Floats, brief_kernel, helper


@helper
def _median_of_three(a: float, b: float, c: float) -> float:
    return max(min(a, b), min(max(a, b), c))


@brief_kernel
def excesses(values: Floats) -> Floats:
    """Each value less the median of the five around it, which follows steps and slopes but not
    one or two stray values. The ends are compared with the nearest three."""
    result, last = np.empty(values.size), values.size - 1
    for t in range(2, last - 1):
        a, b, c, d = values[t - 2], values[t - 1], values[t + 1], values[t + 2]
        low, high = max(min(a, b), min(c, d)), min(max(a, b), max(c, d))
        result[t] = values[t] - _median_of_three(values[t], low, high)
    for end, inward in ((0, 1), (last, -1)):
        second, third = values[end + inward], values[end + 2 * inward]
        result[end + inward] = second - _median_of_three(values[end], second, third)
        second -= result[end + inward]
        # Tukey's end rule lets a curve run on; an end has one side only, so it counts half.
        extended = 3 * second - 2 * third
        result[end] = (values[end] - _median_of_three(values[end], second, extended)) / 2
    return result


@helper
def measure_bends(values: Floats, sizes: Floats) -> tuple[float, float]:
    """Two quick screens on second differences, against their mean size: the largest of them,
    and the share that are next to nothing while the series moves. `sizes` is scratch."""
    before, middle, after, total = values[:-2], values[1:-1], values[2:], 0.0
    for t in range(after.size):
        sizes[t] = abs(before[t] + after[t] - 2 * middle[t])
        total += sizes[t]
    # Bit patterns sort like magnitudes, and an integer maximum vectorises.
    bits, tiny, largest, straight = sizes.view(np.int64), 0.1 * total / after.size, 0, 0
    for t in range(after.size):
        largest = max(largest, bits[t])
        straight += (sizes[t] < tiny) & (after[t] != middle[t])
    bits[0] = largest
    return sizes[0] * after.size / total, straight / after.size


@brief_kernel
def sharpest_bend(values: Floats) -> float:
    return measure_bends(values, np.empty(values.size))[0]
