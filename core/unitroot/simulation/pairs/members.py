"""From the caller's series to the group that a screen tests."""

from collections.abc import Sequence

import numpy as np

from unitroot.data import alignment
from unitroot.data.group import FEWEST_MEMBERS, Group, Requirements, check_ids, prepare_group
from unitroot.data.members import Member, named
from unitroot.errors import UnitRootError
from unitroot.models import Notice
from unitroot.simulation.pairs.options import PairsOptions

REQUIREMENTS = Requirements(most_members=2000)
_PAIRWISE = "Set `overlap` to `pairwise` to test each pair on the dates that those two share."


def _long_enough(members: Sequence[Member], options: PairsOptions) -> list[int]:
    """The places of the series that could share `min_overlap` dates with another."""
    columns = alignment.read_columns([member._replace(dates=None) for member in members])
    if all(member.dates is None for member in members):
        alignment.refuse_unequal_lengths(columns, "")
    needed = options.min_overlap + options.difference
    places = [at for at, one in enumerate(columns) if np.isfinite(one.values).sum() >= needed]
    if len(places) < FEWEST_MEMBERS:
        raise UnitRootError(
            "series_too_short",
            f"Fewer than two series have the {needed:,} values that `min_overlap` asks of a pair. "
            "Lower it, or send longer series.",
            ("min_overlap",),
        )
    return places


def prepare_members(members: Sequence[Member], options: PairsOptions) -> Group:
    """With `overlap: pairwise`, a series too short for any pair is left out, not refused."""
    requires = REQUIREMENTS._replace(period=options.spec.period)
    if options.overlap == "common":
        return prepare_group(members, options, requires._replace(to_keep_all=_PAIRWISE))
    check_ids(tuple(member.id for member in members), requires.most_members)
    places = _long_enough(members, options)
    try:
        kept = [members[place] for place in places]
        group = prepare_group(kept, options, requires._replace(own_lengths=True))
    except UnitRootError as error:
        match error.field:
            case ("series", int(index), *rest):
                field = ("series", places[index], *rest)
                raise UnitRootError(error.code, error.detail, field) from None
        raise
    if short := sorted({*range(len(members))} - {*places}):
        message = (
            f"Series with fewer than {options.min_overlap:,} values (`min_overlap`) were left out: "
            f"{named(members[place].id for place in short)}."
        )
        group.notices.append(Notice(code="short_series", message=message))
    return group
