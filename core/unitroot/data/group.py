"""A group of series: its members, each prepared as one series is, on one time axis."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from unitroot.data import alignment
from unitroot.data.collinearity import refuse_copies, refuse_sums
from unitroot.data.columns import Column, present
from unitroot.data.gaps import FILLING, completed, refuse_too_sparse
from unitroot.data.members import Member, capitalised, each_of, merged, named, quoted
from unitroot.data.sample import Sample, Shape
from unitroot.data.series import (
    MIN_LENGTH,
    OneSeriesOptions,
    Series,
    SeriesOptions,
    constant,
    mended,
    series_of,
)
from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.vectors import is_constant
from unitroot.models import Notice

FEWEST_MEMBERS = 2


class GroupOptions(OneSeriesOptions):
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
    period: float | None = None
    """That of the test, which tells seasonal peaks from spikes and gives filled gaps a season."""
    to_keep_all: str = ""
    """A sentence on the option that would spare the series from being cut to common dates."""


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


def check_ids(ids: tuple[str, ...], most: int) -> None:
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
    ids: tuple[str, ...], columns: list[Column], left: int, differences: int, requires: Requirements
) -> None:
    # With fewer values, any one series is a sum of the others and a line.
    needed = max(MIN_LENGTH, len(ids) + 3 if requires.regresses_across else 0)
    if (left := max(left - differences, 0)) >= needed:
        return
    counts = np.array([np.isfinite(column.values).sum() for column in columns]) - differences
    short = np.flatnonzero(counts < needed).tolist()
    detail, remedy = f"{named(ids)} have only {left} in common", requires.to_keep_all
    if short:
        detail, remedy = f"there are fewer in {named(ids[place] for place in short)}", ""
    raise UnitRootError(
        "series_too_short",
        f"Each series needs at least {needed} values, once missing values and differences are "
        f"taken, and {detail}. Send longer series, or leave out the shortest. {remedy}".strip(),
        ("series", *short[:1]),
    )


def _completed(
    columns: list[Column], axis: alignment.Axis | None, options: SeriesOptions, period: float | None
) -> tuple[list[Column], list[Integers] | None]:
    """With their gaps filled, a date that one has and another lacks included; and their times."""
    shared, times = None, axis.times if axis else None
    if axis:
        shared = alignment.on_one_calendar(axis)
    elif dated := next((one.calendar for one in columns if one.calendar.slots), None):
        assert dated.slots
        shared = dated, [dated.slots.numbers] * len(columns)
    if shared:
        refuse_too_sparse(columns, shared[1])
        times = axis and [np.arange(own[0], own[-1] + 1) if len(own) else own for own in shared[1]]
    how = options.missing, options.transform, period
    return [
        completed(column, shared[1][place], shared[0].unbroken, *how)
        if shared
        else completed(column, None, column.calendar, *how)
        for place, column in enumerate(columns)
    ], times


def _kept(
    columns: list[Column], times: list[Integers] | None, missing: str, to_keep_all: str = ""
) -> tuple[Sequence[Integers | None], list[Notice]]:
    """Where each column has its values for the dates at which all have one; `None` for all."""
    is_complete, notices = all(column.is_complete for column in columns), list[Notice]()
    if times is None:
        alignment.refuse_unequal_lengths(columns, to_keep_all)
        if is_complete:
            return [None] * len(columns), notices
        positions = [np.arange(len(columns[0].values))] * len(columns)
    else:
        positions = alignment.shared_positions(columns, times, notices)
    if not is_complete:
        positions = present(columns, positions, missing, notices)
    if notices and any(np.isfinite(one.values).sum() > len(positions[0]) for one in columns):
        notices = [
            Notice(code=one.code, message=f"{one.message} {to_keep_all}".strip()) for one in notices
        ]
    return positions, notices


def _own_times(
    columns: list[Column], times: list[Integers] | None, kept: Sequence[Integers | None], lost: int
) -> list[Integers] | None:
    """Series without dates are taken to end together. Differences have `lost` the first ones."""
    if not times and all(at is None for at in kept) and len({len(c.values) for c in columns}) == 1:
        return None
    times = times or [np.arange(-len(column.values), 0) for column in columns]
    own = [(its if at is None else its[at])[lost:] for its, at in zip(times, kept, strict=True)]
    return None if all(np.array_equal(its, own[0]) for its in own) else own


def _on_one_scale(ids: tuple[str, ...], members: list[Series]) -> None:
    exponents = [member.exponent for member in members]
    largest = max(exponents)
    for member in members:
        member.sample.values *= 2.0 ** (member.exponent - largest)
        member.exponent = largest
    if lost := [place for place, one in enumerate(members) if is_constant(one.sample.values[0])]:
        raise UnitRootError(
            "constant_series",
            f"This test adds the series together, and the movement of "
            f"{named(ids[place] for place in lost)} is lost in rounding beside "
            f"{quoted(ids[exponents.index(largest)])}. Put them in like units; if a spike is the "
            "cause, set `outliers` to `replace`.",
            ("series", lost[0]),
        )


def _refuse_constants(ids: tuple[str, ...], members: list[Series]) -> None:
    if flat := [place for place, one in enumerate(members) if is_constant(one.sample.values[0])]:
        subject = capitalised(each_of([ids[place] for place in flat]))
        raise constant(subject, members[0].options, "Leave it out.", ("series", flat[0]))


def prepare_group(
    given: Sequence[Member], options: OneSeriesOptions, requires: Requirements
) -> Group:
    """Check, align, transform and scale. Every refusal names the series at fault."""
    ids, missing = tuple(member.id for member in given), options.missing
    check_ids(ids, requires.most_members)
    columns = alignment.read_columns(given)
    axis = alignment.axis_of(columns)
    times = axis.times if axis else None
    if missing in FILLING:
        columns, times = _completed(columns, axis, options, requires.period)
    notices = merged(ids, (column.calendar.notices for column in columns))
    if requires.own_lengths:
        alone = [_kept([column], None, missing) for column in columns]
        kept: Sequence[Integers | None] = [at for (at,), _ in alone]
        trimmed_first = merged(ids, (its for _, its in alone))
        notices += sorted(trimmed_first, key=lambda notice: notice.code != "missing_trimmed")
    else:
        kept, cuts = _kept(columns, times, missing, requires.to_keep_all)
        notices += cuts
    left = min(len(c.values if at is None else at) for c, at in zip(columns, kept, strict=True))
    _refuse_too_short(ids, columns, left, options.difference, requires)
    members = [series_of(c, at, options, []) for c, at in zip(columns, kept, strict=True)]
    _refuse_constants(ids, members)
    members = [mended(member, requires.period) for member in members]
    if requires.one_scale:
        _on_one_scale(ids, members)
    notices += merged(ids, (member.notices for member in members))
    times = _own_times(columns, times, kept, options.difference) if requires.own_lengths else None
    group = Group(ids, members, notices, times)
    _refuse_collinear(group, requires)
    return group


def _refuse_collinear(group: Group, requires: Requirements) -> None:
    try:
        for places, values in group.blocks:
            if requires.regresses_across:
                refuse_sums(group.ids, values)
            else:
                refuse_copies(group.ids, places, values)
    except UnitRootError as refusal:
        # Series that have one vast fill value on the same date are alike but for rounding.
        member = group.members[int(refusal.field[1])]
        raise member.with_spikes_named(refusal, requires.period) from None
