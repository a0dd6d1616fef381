"""The members as the tests get them: on one time axis, with the remedies that each called for."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from unitroot.analysis.cleaning import in_logarithms
from unitroot.analysis.seasonal import Periods, describe_seasons
from unitroot.data.group import Group, GroupOptions, Requirements, prepare_group
from unitroot.data.patterns import harmonics, takes_means
from unitroot.data.seasons import without_fixed_patterns
from unitroot.data.series import Series
from unitroot.data.spikes import Spikes, filled_in
from unitroot.errors import UnitRootError
from unitroot.group_analysis.options import GroupAnalysisOptions
from unitroot.group_analysis.roster import (
    TELLING_SHARE,
    Roster,
    has_warning,
    periods_in,
    spikes_in,
)
from unitroot.interrupt import checkpoint
from unitroot.methods.engine import Engine
from unitroot.methods.groups import GROUP_TESTS
from unitroot.results.analysis import Analysis
from unitroot.results.group import GroupResult

Result = TypeVar("Result", bound=GroupResult)

STRONG = 0.2
"""A p-value below this share of the level needs no second opinion."""
# A period that was read off one member's periodogram can be this far from the one that all have.
_SAME_PERIOD = 0.05
# A pattern that uses up a smaller share of the values leaves the p-values as they are.
_NOTICEABLE = 0.05


@dataclass(frozen=True)
class Footing:
    engine: Engine
    options: GroupAnalysisOptions
    roster: Roster
    group: Group
    """The members that are tested, with the notices on how they were aligned."""
    periods: dict[str, list[float]]
    """Those of the patterns that were taken out of each."""
    trend: str

    @property
    def transform(self) -> str:
        return self.group.options.transform

    def among(self, ids: Iterable[str], differences: int = 0) -> Group:
        """Some members of a group that was cut to common dates, in this order."""
        ids, members = tuple(ids), dict(zip(self.group.ids, self.group.members, strict=True))
        return Group(ids, [members[name].differenced(differences) for name in ids], [])

    def pattern(self, group: Group) -> dict[str, Any]:
        """The option that makes a p-value allow for the pattern that was fitted. It costs a
        simulation, and without it the tests only reject a little less often than they may."""
        period, nobs = self.roster.period, group.shape.nobs
        if period is None or group.times is not None or nobs <= 2 * period:
            return {}
        fitted = period - 1 if takes_means(period) else 2 * len(harmonics(period))
        return {"period": period} if fitted > _NOTICEABLE * nobs else {}

    def test(self, kind: type[Result], name: str, group: Group, **options: Any) -> Result:
        checkpoint()
        shared = {"level": self.options.level, "trend": self.trend}
        spec = GROUP_TESTS[name].options.parse(shared | options)
        try:
            result = self.engine.group_runner(spec, group.shape).run(group)
        except UnitRootError as error:
            raise _as_given(error, group.ids, self.roster) from None
        assert isinstance(result, kind)
        return result


def _as_given(error: UnitRootError, ids: Sequence[str], roster: Roster) -> UnitRootError:
    """A refusal of one among `ids`, pointing to that series in the request."""
    match error.field:
        case ("series", int(place), *rest):
            given = [member.id for member in roster.members].index(ids[place])
            return UnitRootError(error.code, error.detail, ("series", given, *rest))
    return error


def _aligned(roster: Roster, options: GroupAnalysisOptions, requires: Requirements) -> Group:
    """Gaps are filled if some member's own analysis filled them, and none closed them."""
    analyses = roster.tested.values()
    members = [member for member in roster.members if member.id not in roster.left_out]
    requires = requires._replace(period=roster.period)

    def prepared(missing: str) -> Group:
        transform = options.transform if options.transform in ("log", "log1p") else "none"
        how = GroupOptions.parse({"missing": missing, "transform": transform})
        try:
            return prepare_group(members, how, requires)
        except UnitRootError as error:
            raise _as_given(error, [member.id for member in members], roster) from None

    if options.missing not in ("trim", "auto"):
        return prepared(options.missing)
    closed = any(has_warning(own, "missing_dropped") for own in analyses)
    if closed or not any(has_warning(own, "missing_filled") for own in analyses):
        return prepared("drop")
    try:
        return prepared("fill")
    except UnitRootError:  # Their dates together may be too sparse a calendar.
        return prepared("drop")


def _periods(analysis: Analysis, shared: float | None, nobs: int) -> list[float]:
    """The shared one even where it does not stand out, since faint patterns add up."""
    own = [
        shared if shared and abs(period / shared - 1) < _SAME_PERIOD else period
        for period in periods_in(analysis)
    ]
    return [period for period in dict.fromkeys([*own, shared]) if period and nobs > 2 * period]


def _without_spikes(series: Series, analysis: Analysis, periods: Sequence[float]) -> Series:
    positions = np.arange(series.nobs) if series.kept is None else series.kept
    indices = np.flatnonzero(np.isin(positions, spikes_in(analysis)))
    mended = filled_in(series.sample.values[0], indices, periods[0] if periods else 1)
    return series.without(Spikes(indices, mended))


def _without_seasons(series: Series, analysis: Analysis, periods: Sequence[float]) -> Series:
    values, seasons = series.sample.values[0], analysis.seasonality
    if periods and seasons and seasons.pattern == "evolving":
        return series.with_values(describe_seasons(values, Periods(tuple(periods), False)).adjusted)
    return series.with_values(without_fixed_patterns(values, periods))


def _trend(roster: Roster, asked: str) -> str:
    if asked != "auto":
        return asked
    trending = [own.has_trend for own in roster.tested.values()]
    return "ct" if sum(trending) > TELLING_SHARE * len(trending) else "c"


def footing_of(
    engine: Engine, roster: Roster, options: GroupAnalysisOptions, requires: Requirements
) -> Footing:
    aligned, members, periods = _aligned(roster, options, requires), [], {}
    for name, series in zip(aligned.ids, aligned.members, strict=True):
        checkpoint()
        own = roster.analyses[name]
        periods[name] = _periods(own, roster.period, series.nobs - options.difference)
        if options.outliers == "replace":
            series = _without_spikes(series, own, periods[name])
        if roster.takes_logarithms:
            series = in_logarithms(series)
        series = series.differenced(options.difference)
        members.append(_without_seasons(series, own, periods[name]))
    times = aligned.times and [own[options.difference :] for own in aligned.times]
    group = Group(aligned.ids, members, aligned.notices, times)
    return Footing(engine, options, roster, group, periods, _trend(roster, options.trend))
