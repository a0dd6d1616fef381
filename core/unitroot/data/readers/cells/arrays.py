"""Arrays of codes, in which equal things have equal numbers."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import count

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.int64]
Whole = NDArray[np.signedinteger]
Mask = NDArray[np.bool_]
Floats = NDArray[np.float64]


def codes_of(items: Iterable[object]) -> Indices:
    """Equal items get equal codes, counted from 0 in order of appearance."""
    known: defaultdict[object, int] = defaultdict(count().__next__)
    return np.fromiter(map(known.__getitem__, items), np.int64)


def combine(left: Indices, right: NDArray[np.integer]) -> Indices:
    """Codes for the distinct pairs of two codes."""
    return np.unique(left * (int(right.max()) + 1) + right, return_inverse=True)[1]


def groups_of(codes: NDArray[np.integer]) -> list[Indices]:
    """The positions of each distinct code, by increasing code."""
    # Small integers are sorted by radix, in linear time.
    order = np.argsort(codes.astype(np.min_scalar_type(codes.max(initial=0))), kind="stable")
    return np.split(order, np.flatnonzero(np.diff(codes[order])) + 1) if len(codes) else []


def whole_numbers(digits: NDArray[np.uint8]) -> Whole:
    """Each row of digits as a number."""
    if len(digits) < 1000:
        return digits @ 10 ** np.arange(digits.shape[1])[::-1]
    numbers: Whole = np.zeros(len(digits), np.int32 if digits.shape[1] < 10 else np.int64)
    for column in digits.T:  # A product would first widen every digit to eight bytes.
        numbers *= 10
        numbers += column
    return numbers
