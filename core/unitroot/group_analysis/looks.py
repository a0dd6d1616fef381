"""The first step: each member alone, by the analysis of one series. A job shares this out."""

from collections.abc import Iterable, Sequence

import numpy as np

from unitroot.analysis.many import analyze_named
from unitroot.analysis.options import AnalysisOptions
from unitroot.analysis.verdict import analysis_cost
from unitroot.data.alignment import read_columns
from unitroot.data.columns import LOGARITHMS, present
from unitroot.data.dates import SharedDates
from unitroot.data.frames import Dates
from unitroot.data.group import check_ids
from unitroot.data.members import Member
from unitroot.methods.engine import Engine
from unitroot.results.analyses import SeriesAnalysis
from unitroot.results.analysis import Analysis
from unitroot.results.findings import Probabilities

# Reading a date takes as long as analysing several values.
_SECONDS_A_DATE = 2e-6
# Among N members, one counts as stationary if it is in doubt with less than this chance over N.
_FIRM, _SUSPECT = 0.2, 0.5
# The probabilities are not calibrated further out.
_SUREST = 0.99


def as_arrays(given: Sequence[Member], options: AnalysisOptions) -> list[Member]:
    """Refuses, by name and before any work, the values that no remedy can mend."""
    members: list[Member] = []
    columns = read_columns(given)
    for place, (member, column) in enumerate(zip(given, columns, strict=True)):
        if options.missing == "trim" and not column.is_complete:
            present([column], [np.arange(len(column.values))], "trim", [])
        if options.transform in LOGARITHMS:
            column.refuse_outside(options.transform, None)
        dates: Dates = None if member.dates is None else SharedDates(member.dates)
        if dates is not None and place and column.calendar is columns[place - 1].calendar:
            dates = members[-1].dates or dates
        members.append(Member(member.id, column.values, dates))
    return members


def checked(given: Sequence[Member], options: AnalysisOptions, most: int) -> list[Member]:
    check_ids(tuple(member.id for member in given), most)
    return as_arrays(given, options)


def look_at(
    engine: Engine, members: Iterable[Member], options: AnalysisOptions
) -> list[SeriesAnalysis]:
    return [analyze_named(engine, *member, options, keeps_steps=False) for member in members]


def look_cost(member: Member) -> float:
    nobs = len(member.values)
    return analysis_cost(nobs) + (member.dates is not None) * nobs * _SECONDS_A_DATE


def chances(analysis: Analysis) -> Probabilities:
    assert analysis.probabilities is not None
    return analysis.probabilities


def firm_among(count: int) -> float:
    """The probability that settles one member's order, where `count` have a chance to mislead."""
    return min(1 - _FIRM / count, _SUREST)


def suspect_among(count: int) -> float:
    """The lesser one that only casts doubt on a unit root."""
    return min(1 - _SUSPECT / count, _SUREST)
