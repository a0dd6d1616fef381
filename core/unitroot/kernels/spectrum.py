"""How far a periodogram stands out from its smooth background, alone and in harmonics."""

import math

import numpy as np

from unitroot.kernels.compiler import Floats, helper, kernel

_TERMS = 4
_LOWEST = 8


@helper
def _regressors(frequency: float, into: Floats) -> None:
    cosine = math.cos(frequency)
    into[0], into[1], into[2] = 1.0, cosine, 2 * cosine * cosine - 1
    into[3] = math.log(2 - 2 * cosine)


@kernel
def whitened(power: Floats, padding: int) -> Floats:
    """The padded periodogram, from 0 to π, over a smooth curve fitted to its logarithm.

    The curve is two cosines (Bloomfield 1973) and a power of the frequency. It stops falling over
    the lowest ordinates: a series that looks stationary at middling frequencies can still wander.
    """
    step, row = math.pi / (power.size - 1), np.empty(_TERMS + 1)
    products, solution = np.zeros((_TERMS, _TERMS + 1)), np.empty(_TERMS)
    for j in range(padding, power.size, padding):
        _regressors(j * step, row)
        row[_TERMS] = math.log(power[j])
        for a in range(_TERMS):
            for b in range(_TERMS + 1):
                products[a, b] += row[a] * row[b]
    for a in range(_TERMS):
        for below in range(a + 1, _TERMS):
            factor = products[below, a] / products[a, a]
            for b in range(_TERMS + 1):
                products[below, b] -= factor * products[a, b]
    for a in range(_TERMS - 1, -1, -1):
        value = products[a, _TERMS]
        for b in range(a + 1, _TERMS):
            value -= products[a, b] * solution[b]
        solution[a] = value / products[a, a]
    result, floor = np.zeros(power.size), -np.inf
    for j in range(power.size - 1, 0, -1):
        _regressors(j * step, row)
        curve = 0.0
        for a in range(_TERMS):
            curve += row[a] * solution[a]
        if j == min(_LOWEST * padding, power.size // 4):
            floor = curve
        result[j] = power[j] * math.exp(-max(curve, floor))
    return result


@helper
def _sort(values: Floats) -> None:
    """By insertion, which is the quickest for a few dozen values."""
    for i in range(1, values.size):
        value, j = values[i], i
        while j and values[j - 1] > value:
            values[j] = values[j - 1]
            j -= 1
        values[j] = value


@kernel
def surprises(power: Floats, padding: int, fewest: int, most: int) -> Floats:
    """−ln P that noise exceeds the median of its neighbours by as much as each ordinate does.

    For an exponential variable and the k-th smallest of m others, P(E > x·E₍ₖ₎) is the product of
    (m − i)/(m − i + x) over i < k. Low frequencies, where backgrounds are steep, have the fewest
    neighbours.
    """
    count = (power.size - 1) // padding
    result, window, first = np.zeros(power.size), np.empty(most), 1
    reciprocals = np.empty(most)
    while first <= count:
        size = min(max(4 * first, fewest), most, count)
        last = min(first + max(size // 8, 1), count + 1)
        start = min(max((first + last - size) // 2, 1), count + 1 - size)
        for i in range(size):
            window[i] = power[(start + i) * padding]
        _sort(window[:size])
        rank = size // 2
        for i in range(rank):
            reciprocals[i] = 1 / (size - i)
        end = power.size if last > count else last * padding - padding // 2
        for j in range(first * padding - padding // 2, end):
            ratio, product = min(power[j] / window[rank - 1], 1e9), 1.0
            for i in range(rank):
                product *= 1 + ratio * reciprocals[i]
            result[j] = math.log(product)
        first = last
    return result


@kernel
def harmonic_sums(scores: Floats, periods: Floats) -> tuple[Floats, Floats]:
    """For each whole period, the sum of the scores at its harmonics, and their gamma shape.

    The ordinate at π has one degree of freedom where the others have two, so it counts half.
    """
    sums, shapes = np.empty(periods.size), np.empty(periods.size)
    for index, period in enumerate(periods):
        spacing, total = 2 * (scores.size - 1) / period, 0.0
        for harmonic in range(1, (int(period) + 1) // 2):
            total += scores[int(harmonic * spacing + 0.5)]
        sums[index] = total + (scores[-1] / 2 if int(period) % 2 == 0 else 0.0)
        shapes[index] = (period - 1) / 2
    return sums, shapes
