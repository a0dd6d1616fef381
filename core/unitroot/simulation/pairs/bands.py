"""The series of a screen, cut into bands so that a tile of pairs needs only two of them."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from unitroot.data.group import Group
from unitroot.inference.tables.simulate import block_sizes
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.overlaps import shared_counts, shared_values


class Band(NamedTuple):
    """Some series, one a row."""

    values: Floats
    times: Integers | None = None
    """A number for each value's date, then −1 past the series' end. `None` if all the series
    have the same dates."""

    @classmethod
    def of(cls, group: Group) -> "Band":
        if group.times is None:
            return cls(group.values)
        shape = (len(group.ids), group.shape.nobs)
        values, times = np.zeros(shape), np.full(shape, -1)
        earliest = min(own.min() for own in group.times)
        for row, (member, own) in enumerate(zip(group.members, group.times, strict=True)):
            values[row, : member.nobs] = member.sample.values[0]
            times[row, : member.nobs] = own - earliest
        return cls(values, times)

    @classmethod
    def joined(cls, bands: Sequence["Band"]) -> "Band":
        times = [band.times for band in bands if band.times is not None]
        return cls(np.vstack([band.values for band in bands]), np.vstack(times) if times else None)

    def split(self, count: int) -> list["Band"]:
        rows = np.array_split(np.arange(len(self.values)), count)
        return [Band(self.values[r], None if self.times is None else self.times[r]) for r in rows]

    def rows(self) -> list[Floats]:
        """Each series at its own length."""
        if self.times is None:
            return list(self.values)
        return [row[own >= 0] for row, own in zip(self.values, self.times, strict=True)]

    def shared_lengths(self, left: Integers, right: Integers) -> Integers:
        """How many dates each pair of rows shares; negative if their orders differ."""
        if self.times is None:
            return np.full(len(left), self.values.shape[1])
        slots = np.full(self.times.max() + 1, -1)
        return shared_counts(self.times, left.astype(np.int64), right.astype(np.int64), slots)

    def blocks(self, left: Integers, right: Integers) -> Iterator[tuple[Integers, Floats]]:
        """The pairs that share any dates, in blocks (pairs, 2, T), each with its pairs' places."""
        times, rows_of = self.times, np.stack([left, right], axis=1).astype(np.int64)
        slots = np.full(0 if times is None else times.max() + 1, -1)
        for nobs, places in by_length(self.shared_lengths(left, right)):
            done = 0
            for rows in block_sizes(len(places), 2 * nobs):
                here = places[done : (done := done + rows)]
                if times is None:
                    yield here, self.values[rows_of[here]]
                else:
                    yield here, shared_values(self.values, times, rows_of[here], slots, nobs)


def by_length(lengths: Integers) -> Iterator[tuple[int, Integers]]:
    """Each positive length, with the places that have it."""
    order = lengths.argsort(kind="stable")
    for places in np.split(order, np.flatnonzero(np.diff(lengths[order])) + 1):
        if len(places) and lengths[places[0]] > 0:
            yield int(lengths[places[0]]), places


class Tile(NamedTuple):
    """The pairs between two bands of series, or within one."""

    first: int
    second: int

    @classmethod
    def numbered(cls, number: int) -> "Tile":
        """In the order (0, 0), (0, 1), (1, 1), (0, 2) and so on, however many bands there are."""
        second = (math.isqrt(8 * number + 1) - 1) // 2
        return cls(number - second * (second + 1) // 2, second)

    def pairs(self, firsts: int, seconds: int) -> tuple[Integers, Integers]:
        """Each pair's places within the two bands, given their sizes."""
        chosen = np.ones((firsts, seconds), bool)
        left, right = np.nonzero(np.triu(chosen, 1) if self.first == self.second else chosen)
        return left, right


def tile_count(bands: int) -> int:
    return math.comb(bands + 1, 2)


def all_pairs(sizes: list[int]) -> tuple[Integers, Integers]:
    """The two series of every pair, tile by tile."""
    starts, places = np.cumsum([0, *sizes]), []
    for tile in map(Tile.numbered, range(tile_count(len(sizes)))):
        within = np.array(tile.pairs(sizes[tile.first], sizes[tile.second]))
        places.append((within + starts[list(tile), np.newaxis]).astype(np.int16))
    left, right = np.hstack(places)
    return left, right
