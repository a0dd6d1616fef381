"""Histograms that merge by addition and stay small, however many values they count.

A bin is the leading bits of a float, so its width is a fixed share of its value and no range has
to be known in advance.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping

import numpy as np

from unitroot.kernels.compiler import Floats

Tally = dict[str, int]

# Magnitudes outside these share the end bins.
_SMALLEST, _LARGEST = 2.0**-32, 2.0**40
_MANTISSA_BITS = 52


class Bins:
    def __init__(self, bits: int) -> None:
        """Each doubling of the value is cut into 2^`bits` bins."""
        self._shift = _MANTISSA_BITS - bits
        self._first = int(np.float64(_SMALLEST).view(np.int64)) >> self._shift

    def count(self, values: Floats) -> Counter[int]:
        """Values that are not finite are left out."""
        values = values[np.isfinite(values)]
        sizes = np.abs(values).clip(_SMALLEST, _LARGEST)
        bins = (sizes.view(np.int64) >> self._shift) - self._first
        keys, counts = np.unique(np.where(values < 0, -1 - bins, bins), return_counts=True)
        return Counter(dict(zip(keys.tolist(), counts.tolist(), strict=True)))

    def lower_edges(self, keys: list[int]) -> Floats:
        signed = np.array(keys, np.int64)
        edges: Floats = np.sign(signed) * ((np.abs(signed) + self._first) << self._shift).view(
            float
        )
        return edges


class Histogram:
    """A distribution that is uniform within each bin."""

    def __init__(self, bins: Bins, counts: Mapping[int, int]) -> None:
        keys = sorted(counts)
        running = np.cumsum([0, *(counts[key] for key in keys)])
        self.total = int(running[-1])
        self._edges = bins.lower_edges([edge for key in keys for edge in (key, key + 1)])
        self._below = np.repeat(running, 2)[1:-1].astype(float)

    def quantile(self, probability: float) -> float:
        return float(np.interp(probability * self.total, self._below, self._edges))

    def count_below(self, value: float) -> float:
        return float(np.interp(value, self._edges, self._below)) if self.total else 0.0


def flatten(name: str, counts: Mapping[int, int]) -> Tally:
    return {f"{name}:{key}": count for key, count in counts.items()}


def histograms(bins: Bins, tally: Tally) -> dict[str, Histogram]:
    """The histograms that `flatten` put in a tally, by name; empty for any other name."""
    grouped: dict[str, dict[int, int]] = defaultdict(dict)
    for entry, count in tally.items():
        name, _, key = entry.rpartition(":")
        grouped[name][int(key)] = count
    found = {name: Histogram(bins, counts) for name, counts in grouped.items()}
    return defaultdict(lambda: Histogram(bins, {}), found)
