"""A group of series: its members, each prepared as one series is, on one time axis."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from unitroot.data import alignment
from unitroot.data.collinearity import refuse_copies, refuse_sums
from unitroot.data.columns import Column, present
from unitroot.data.members import Member, capitalised, each_of, merged, named, quoted
from unitroot.data.sample import Sample, Shape
from unitroot.data.series import MIN_LENGTH, Series, SeriesOptions, constant, series_of
from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.vectors import is_constant
from unitroot.models import Notice

FEWEST_MEMBERS = 2


class GroupOptions(SeriesOptions):
    """How the values become the series that are tested."""


class Requirements(NamedTuple):
    """What a test asks of a group."""

    most_members: int
    regresses_across: bool = False
    """Whether no series may be a sum of others. Otherwise only a copy of one is refused."""
    own_lengths: bool = False
    """Whether each series keeps all its values, instead of being cut to the common dates."""
    one_scale: bool = False
    """Whether the series are added together, and so must keep their relative sizes."""


class Block(NamedTuple):
    """The series of one length."""

    places: Sequence[int]
    """Their positions in the group."""
    values: Floats
    """One a row."""


class Group:
    def __init__(
        self,
        ids: tuple[str, ...],
        members: list[Series],
        notices: list[Notice],
        times: list[Integers] | None = None,
    ) -> None:
        self.ids, self.members, self.notices = ids, members, notices
        self.times = times
        """Each member's observations, numbered on one axis. `None` if all have the same dates."""
        places: dict[int, list[int]] = {}
        for place, member in enumerate(members):
            places.setdefault(member.nobs, []).append(place)
        self.blocks = [
            Block(own, np.concatenate([members[place].sample.values for place in own]))
            for _, own in sorted(places.items(), reverse=True)
        ]
        """Longest first. There is one, unless the test lets series keep their own lengths."""
        self.shape = Shape(max(places), 0, len(ids))
        self.options = members[0].options
        self.exponents = [member.exponent for member in members]

    @property
    def values(self) -> Floats:
        """(members, T), for series of one length."""
        (block,) = self.blocks
        return block.values

    @property
    def sample(self) -> Sample:
        return Sample(self.values[np.newaxis])

    @cached_property
    def overlap(self) -> Floats:
        """Every series on the dates that all share, which can be few or none."""
        if self.times is None:
            return self.values
        shared = zip(self.members, alignment.overlaps(self.times), strict=True)
        return np.array([member.sample.values[0, own] for member, own in shared])


def _check_ids(ids: tuple[str, ...], most: int) -> None:
    if len(ids) < FEWEST_MEMBERS:
        given = f"only {named(ids)} was" if ids else "none were"
        raise UnitRootError(
            "invalid_request",
            f"A group needs at least {FEWEST_MEMBERS} series, and {given} given. Send more, or "
            "use a test of one series.",
            ("series",),
        )
    if len(ids) > most:
        raise UnitRootError(
            "invalid_request",
            f"This takes at most {most:,} series, and {len(ids):,} were given. Send fewer.",
            ("series",),
        )
    if len(set(ids)) < len(ids):
        ((repeated, _),) = Counter(ids).most_common(1)
        raise UnitRootError(
            "invalid_request",
            f"More than one series is called {quoted(repeated)}. Give each its own `id`.",
            ("series", ids.index(repeated, ids.index(repeated) + 1), "id"),
        )


def _refuse_too_short(
    ids: tuple[str, ...], columns: list[Column], left: int, differences: int, needed: int
) -> None:
    if (left := max(left - differences, 0)) >= needed:
        return
    counts = np.array([np.isfinite(column.values).sum() for column in columns]) - differences
    short = np.flatnonzero(counts < needed).tolist()
    detail = f"{named(ids)} have only {left} in common"
    if short:
        detail = f"there are fewer in {named(ids[place] for place in short)}"
    raise UnitRootError(
        "series_too_short",
        f"Each series needs at least {needed} values, once missing values and differences are "
        f"taken, and {detail}. Send longer series, or leave out the shortest.",
        ("series", *short[:1]),
    )


def _kept(
    columns: list[Column], times: list[Integers] | None, missing: str, notices: list[Notice]
) -> Sequence[Integers | None]:
    """Where each column has its values for the dates at which all have one; `None` for all."""
    is_complete = all(column.is_complete for column in columns)
    if times is None:
        alignment.refuse_unequal_lengths(columns)
        if is_complete:
            return [None] * len(columns)
        positions = [np.arange(len(columns[0].values))] * len(columns)
    else:
        positions = alignment.shared_positions(columns, times, notices)
    return positions if is_complete else present(columns, positions, missing, notices)


def _own_times(
    columns: list[Column], times: list[Integers] | None, members: list[Series]
) -> list[Integers]:
    """Series without dates are taken to end together."""
    times = times or [np.arange(-len(column.values), 0) for column in columns]
    return [
        (own if member.kept is None else own[member.kept])[member.options.difference :]
        for own, member in zip(times, members, strict=True)
    ]


def _on_one_scale(members: list[Series]) -> None:
    largest = max(member.exponent for member in members)
    for member in members:
        member.sample.values *= 2.0 ** (member.exponent - largest)
        member.exponent = largest


def prepare_group(given: Sequence[Member], options: GroupOptions, requires: Requirements) -> Group:
    """Check, align, transform and scale. Every refusal names the series at fault."""
    ids, missing = tuple(member.id for member in given), options.missing
    _check_ids(ids, requires.most_members)
    columns = alignment.read_columns(given)
    times = alignment.times_of(columns)
    notices = merged(ids, (column.calendar.notices for column in columns))
    own: list[list[Notice]] = [[] for _ in ids]
    if requires.own_lengths:
        kept: Sequence[Integers | None] = [
            _kept([column], None, missing, its)[0] for column, its in zip(columns, own, strict=True)
        ]
    else:
        kept = _kept(columns, times, missing, notices)
    left = min(len(c.values if at is None else at) for c, at in zip(columns, kept, strict=True))
    # With fewer values, any one series is a sum of the others and a line.
    needed = max(MIN_LENGTH, len(ids) + 3 if requires.regresses_across else 0)
    _refuse_too_short(ids, columns, left, options.difference, needed)
    members = [
        series_of(column, at, options, its)
        for column, at, its in zip(columns, kept, own, strict=True)
    ]
    if requires.one_scale:
        _on_one_scale(members)
    if flat := [place for place, one in enumerate(members) if is_constant(one.sample.values[0])]:
        subject = capitalised(each_of([ids[place] for place in flat]))
        raise constant(subject, options, "Leave it out.", ("series", flat[0]))
    is_ragged = times or any(member.nobs != members[0].nobs for member in members) or any(own)
    own_times = _own_times(columns, times, members) if requires.own_lengths and is_ragged else None
    notices += sorted(merged(ids, own), key=lambda notice: notice.code != "missing_trimmed")
    group = Group(ids, members, notices, own_times)
    for places, values in group.blocks:
        if requires.regresses_across:
            refuse_sums(ids, values)
        else:
            refuse_copies(ids, places, values)
    return group
