"""Where a stretch of values lies in the analysed series. These models are a stored format."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Self

import numpy as np
from pydantic import AfterValidator, Field

from unitroot.data.dates import Calendar, moments_of
from unitroot.kernels.compiler import Floats, Integers
from unitroot.recipes.clock import Clock, unplaced
from unitroot.recipes.steps import Place, Stored

NOWHERE = -(2**40)
"""The place of a value that has none, because the analysis closed up the gap where it stands."""

_SHORTEST_OPENING = 3


def _increasing(anchors: list[list[int]]) -> list[list[int]]:
    if any(a[0] >= b[0] or a[1] >= b[1] for a, b in pairwise(anchors)):
        raise ValueError("the pairs must increase")
    return anchors


_Pair = Annotated[list[Annotated[int, Field(ge=0, le=10**15)]], Field(min_length=2, max_length=2)]
Anchors = Annotated[list[_Pair], Field(min_length=1), AfterValidator(_increasing)]


def _anchors(keys: Integers, places: Integers) -> list[list[int]]:
    """A pair of a key and its place, wherever the two stop running in step."""
    if keys is places:
        return [[int(keys[0])] * 2]
    lead = keys - places
    starts = [0, *(np.flatnonzero(lead[1:] != lead[:-1]) + 1).tolist()]
    return [[int(keys[at]), int(places[at])] for at in starts]


def _places(anchors: list[list[int]], keys: Integers) -> Integers:
    own_keys, own_places = np.array(anchors).T
    run = (np.searchsorted(own_keys, keys, "right") - 1).clip(0)
    places = own_places[run] + keys - own_keys[run]
    ends = np.append(own_places[1:], np.iinfo(np.int64).max)
    return np.where(places < ends[run], places, NOWHERE)


def _opening(values: Floats) -> list[float | None]:
    """Enough first values that the series has no such run anywhere else."""
    count, repeats = 1, np.flatnonzero(values[1:] == values[0]) + 1
    while len(repeats) and count < min(len(values), 1000):
        repeats = repeats[repeats + count < len(values)]
        repeats = repeats[~(np.abs(values[repeats + count] - values[count]) > 0)]
        count += 1
    opening = values[: max(count, _SHORTEST_OPENING)].tolist()
    return [None if value != value else value for value in opening]


class Dating(Stored):
    """The dates of the analysed series."""

    first: str
    """The date of its first value."""
    last: str
    """That of its last."""
    clock: Clock | None = None
    """How dates are counted; `null` for labels that are not dates in order."""
    counts: Anchors
    """Pairs of a count from `first` and its place. After each, the two run in step."""


class Timeline(Stored):
    """What a stretch is placed by. Places count the periods from the first value analysed."""

    length: Annotated[Place, Field(ge=1)]
    """How many places were analysed."""
    opening: Annotated[list[float | None], Field(min_length=1)]
    """The first values, by which a stretch without dates is known to start where the series did."""
    positions: Anchors
    """Pairs of a position in the input and its place. After each, the two run in step."""
    closes_gaps: bool
    """Whether missing values and absent dates take up no place."""
    dating: Dating | None = None
    """`null` if the series had no dates."""

    @classmethod
    def of(
        cls,
        values: Floats,
        dates: Sequence[object] | None,
        calendar: Calendar,
        positions: Integers,
        places: Integers,
        closes_gaps: bool,
    ) -> Self:
        """`positions` are those of the input's values that were analysed, at `places`."""
        first, last, dating = int(positions[0]), int(positions[-1]), None
        if dates is not None:
            clock, counts = Clock.of(calendar, first) or (None, np.arange(len(dates)) - first)
            anchors = _anchors(counts[positions], places)
            closes_gaps = closes_gaps or (clock is not None and len(anchors) > 1)
            dating = Dating(
                first=str(dates[first]), last=str(dates[last]), clock=clock, counts=anchors
            )
        return cls(
            length=int(places[-1]) + 1,
            opening=_opening(values[first : last + 1]),
            positions=_anchors(positions, places),
            closes_gaps=closes_gaps,
            dating=dating,
        )

    def end(self) -> int:
        """The position in the input after the last value analysed."""
        position, place = self.positions[-1]
        return position + self.length - place

    def may_start(self, dates: Sequence[object], place: int) -> bool:
        """False only if these are dates of the calendar, and the first is at another place."""
        dating, moments = self.dating, moments_of(dates)
        if self.closes_gaps or not (dating and dating.clock) or moments is None:
            return True
        # Numbers may only count the rows.
        is_dated = moments.dtype.kind == "M"
        return not is_dated or _places(dating.counts, dating.clock.counts(dates))[0] == place

    def _by_labels(self, dating: Dating, dates: Sequence[object]) -> int | None:
        """The offset, if the stretch has the first or the last label exactly once."""
        labels = [str(label) for label in dates]
        ends = {dating.first: self.positions[0][0], dating.last: self.end() - 1}
        for label, own in ends.items():
            if labels.count(label) == 1 and dating.first != dating.last:
                return own - labels.index(label)
        return None

    def _by_opening(self, values: Floats) -> int | None:
        first, opening = int(np.isnan(values).argmin()), np.array(self.opening, float)
        own = values[first : first + len(opening)]
        if len(own) == len(opening) and np.allclose(own, opening, 1e-9, 0, equal_nan=True):
            return self.positions[0][0] - first
        return None

    def _offset(self, values: Floats, dates: Sequence[object] | None) -> int:
        if self.dating and dates is not None:
            if (offset := self._by_labels(self.dating, dates)) is not None:
                return offset
            raise unplaced(
                "its labels have neither the first nor the last one analysed. Give `offset`, the "
                "position of its first value in that series.",
                "dates",
            )
        if (offset := self._by_opening(values)) is not None:
            return offset
        raise unplaced(
            "it does not begin as that did. Give "
            f"{'its `dates`, or ' if self.dating else ''}`offset`, the position of its first value "
            "in that series."
        )

    def places(
        self, values: Floats, dates: Sequence[object] | None, offset: int | None
    ) -> Integers:
        """The place of each value. Raises if the stretch cannot be placed."""
        dating = self.dating
        if dating and dating.clock and dates is not None and not (self.closes_gaps and offset):
            places = _places(dating.counts, dating.clock.counts(dates))
            if self.closes_gaps and places[0] > self.length:
                raise unplaced(
                    "the analysis closed up gaps, so the values between cannot be counted by "
                    f"dates. Start no later than {dating.last[:40]}, or give `offset`.",
                    "dates",
                )
        else:
            offset = self._offset(values, dates) if offset is None else offset
            places = _places(self.positions, offset + np.arange(len(values)))
        if (early := (places < 0) & (places != NOWHERE) & ~np.isnan(values)).any():
            raise unplaced(
                f"its first {int(early.sum()):,} values come before the first one analysed. Leave "
                "them out, or analyse the whole series."
            )
        if self.closes_gaps and (later := np.flatnonzero(places >= self.length)).size:
            present = ~np.isnan(values[later])
            first = places[0] if later[0] == 0 else self.length
            places[later] = np.where(present, first + present.cumsum() - 1, NOWHERE)
        return places
