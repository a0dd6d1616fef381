"""From the caller's series to a group that the kernels can trust."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple

import numpy as np
from pydantic import Field

from unitroot.data.alignment import Column, common_positions, overlaps, own_positions, read_columns
from unitroot.data.collinearity import refuse_copies, refuse_sums
from unitroot.data.members import Member, named, quoted
from unitroot.data.sample import Sample, Shape
from unitroot.data.series import MIN_LENGTH, Missing, Transform
from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.scaling import binary_exponents, scaled_differences
from unitroot.kernels.vectors import is_constant
from unitroot.models import Input, Notice

FEWEST_MEMBERS = 2
# Undoing a smaller power of two would take a factor that no 64-bit float holds.
_LEAST_EXPONENT = -1022


class GroupOptions(Input):
    """How the values become the series that are tested."""

    missing: Missing = "trim"
    """`trim` drops missing values at the ends and refuses gaps inside; `drop` closes the gaps
    and warns."""
    transform: Transform = "none"
    """`log` takes natural logarithms first."""
    difference: Annotated[int, Field(ge=0, le=2)] = 0
    """How many times each series is differenced, after `transform`."""

    def settings(self) -> dict[str, Any]:
        return {"missing": self.missing, "transform": self.transform, "difference": self.difference}


class Demands(NamedTuple):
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


@dataclass(slots=True)
class Group:
    """Prepared series, scaled so that rounding error has a known size."""

    ids: tuple[str, ...]
    blocks: list[Block]
    """Longest first. There is one, unless the test lets series keep their own lengths."""
    overlap: Floats
    """Every series on the dates that all share, which can be few or none under `own_lengths`."""
    exponents: Sequence[int]
    """Each series was divided by 2 to this power."""
    options: GroupOptions
    notices: list[Notice]

    @property
    def shape(self) -> Shape:
        """With the length of the longest series."""
        return Shape(self.blocks[0].values.shape[1], 0, len(self.ids))

    @property
    def values(self) -> Floats:
        """(members, T), for series of one length."""
        (block,) = self.blocks
        return block.values

    @property
    def sample(self) -> Sample:
        return Sample(self.values[np.newaxis])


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
    columns: list[Column], positions: list[Integers], differences: int, demands: Demands
) -> None:
    # With fewer values, any one series is a sum of the others and a line.
    needed = max(MIN_LENGTH, len(columns) + 3 if demands.regresses_across else 0)
    left = max(min(map(len, positions)) - differences, 0)
    if left >= needed:
        return
    counts = [int(np.isfinite(column.values).sum()) - differences for column in columns]
    short = [column for column, count in zip(columns, counts, strict=True) if count < needed]
    detail = f"{named(column.member.id for column in columns)} have only {left} in common"
    if short:
        detail = f"there are fewer in {named(column.member.id for column in short)}"
    raise UnitRootError(
        "series_too_short",
        f"Each series needs at least {needed} values, once missing values and differences are "
        f"taken, and {detail}. Send longer series, or leave out the shortest.",
        ("series", short[0].place) if short else ("series",),
    )


def _transformed(column: Column, kept: Integers, transform: str) -> Floats:
    values = column.values if len(kept) == len(column.values) else column.values[kept]
    if transform == "none":
        return values
    if len(bad := kept[values <= 0]):
        raise column.refusal(
            "nonpositive_values",
            f"Logarithms need positive values, but {column.name} is zero or negative at "
            f"{column.where(int(bad[0]))}. Set `transform` to `none`.",
            "values",
            int(bad[0]),
        )
    return np.log(values)


def _by_length(series: list[Floats]) -> list[Block]:
    if len(set(map(len, series))) == 1:
        return [Block(range(len(series)), np.array(series))]
    places: dict[int, list[int]] = {}
    for place, values in enumerate(series):
        places.setdefault(len(values), []).append(place)
    return [
        Block(places[length], np.array([series[place] for place in places[length]]))
        for length in sorted(places, reverse=True)
    ]


def _scaled(
    ids: tuple[str, ...], blocks: list[Block], options: GroupOptions, one_scale: bool
) -> tuple[list[Block], list[int]]:
    """Scaled before differencing, so that rounding error is judged by the size of the input."""
    # A logarithm near zero still has the rounding error of a number near 1.
    least = 0 if options.transform == "log" else _LEAST_EXPONENT
    if one_scale:
        least = max(int(binary_exponents(values, least).max()) for _, values in blocks)
    scaled, exponents, any_constant = [], [0] * len(ids), False
    for places, values in blocks:
        own = binary_exponents(values, least)
        for place, exponent in zip(places, own.tolist(), strict=True):
            exponents[place] = exponent
        differenced, has_constant = scaled_differences(values, own, options.difference)
        scaled.append(Block(places, differenced))
        any_constant |= has_constant
    if any_constant:
        _refuse_constants(ids, scaled, options.difference)
    return scaled, exponents


def _refuse_constants(ids: tuple[str, ...], blocks: list[Block], differences: int) -> None:
    constant = sorted(
        place
        for places, values in blocks
        for place, row in zip(places, values, strict=True)
        if is_constant(row)
    )
    if constant:
        after = " after differencing" if differences else ""
        verb, pronoun = ("are", "them") if constant[1:] else ("is", "it")
        raise UnitRootError(
            "constant_series",
            f"Series {named(ids[place] for place in constant)} {verb} constant{after}, to within "
            f"rounding error. Leave {pronoun} out; `trend` sets the constant.",
            ("series", constant[0]),
        )


def _overlap(
    columns: list[Column], positions: list[Integers], blocks: list[Block], differences: int
) -> Floats:
    shared = overlaps(columns, [kept[differences:] for kept in positions])
    overlap = np.empty((len(columns), len(shared[0])))
    for places, values in blocks:
        for place, row in zip(places, values, strict=True):
            overlap[place] = row[shared[place]]
    return overlap


def prepare_group(members: Sequence[Member], options: GroupOptions, demands: Demands) -> Group:
    """Check, align, transform and scale. Every refusal names the series at fault."""
    ids, differences = tuple(member.id for member in members), options.difference
    _check_ids(ids, demands.most_members)
    notices: list[Notice] = []
    columns, complete = read_columns(members, notices)
    if demands.own_lengths:
        positions = own_positions(columns, options.missing, notices)
    else:
        positions = common_positions(columns, complete, options.missing, notices)
    _refuse_too_short(columns, positions, differences, demands)
    blocks = _by_length(
        [
            _transformed(c, kept, options.transform)
            for c, kept in zip(columns, positions, strict=True)
        ]
    )
    blocks, exponents = _scaled(ids, blocks, options, demands.one_scale)
    for places, values in blocks:
        if demands.regresses_across:
            refuse_sums(ids, values)
        else:
            refuse_copies(ids, places, values)
    overlap = blocks[0].values
    if demands.own_lengths:
        overlap = _overlap(columns, positions, blocks, differences)
    return Group(ids, blocks, overlap, exponents, options, notices)
