"""Which members are tested, and on what scale."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median_high

import numpy as np

from unitroot.analysis.options import AnalysisOptions
from unitroot.data.group import FEWEST_MEMBERS
from unitroot.data.logarithms import spans_a_wide_range
from unitroot.data.members import Member, quoted
from unitroot.errors import ErrorCode, UnitRootError
from unitroot.group_analysis.looks import look_at
from unitroot.methods.engine import Engine
from unitroot.results.analyses import SeriesAnalysis
from unitroot.results.analysis import Analysis

# One walk in a hundred seems by chance to have seasons, and a few to drift.
TELLING_SHARE = 0.1
_NOTHING_TO_TEST: tuple[ErrorCode, ...] = (
    "series_too_short",
    "constant_series",
    "deterministic_series",
)


@dataclass(frozen=True)
class Roster:
    members: Sequence[Member]
    """All that were given."""
    analyses: dict[str, Analysis]
    """Of each that has one, on the group's scale if the scale matters to it."""
    left_out: dict[str, str]
    """Why a member is not tested."""
    period: float | None
    """The cycle that the members share."""
    takes_logarithms: bool

    @property
    def tested(self) -> dict[str, Analysis]:
        return {name: own for name, own in self.analyses.items() if name not in self.left_out}


def periods_in(analysis: Analysis) -> tuple[float, ...]:
    return analysis.seasonality.periods() if analysis.seasonality else ()


def spikes_in(analysis: Analysis) -> list[int]:
    return [position for done in analysis.adjustments for position in done.positions]


def has_warning(analysis: Analysis, code: str) -> bool:
    return any(notice.code == code for notice in analysis.warnings)


def _shared_period(analyses: Sequence[Analysis], given: float | None) -> float | None:
    if given is not None:
        return given if given > 1 else None
    counts = Counter(period for own in analyses for period in periods_in(own)[:1])
    if counts.total() <= TELLING_SHARE * len(analyses):
        return None
    return max(counts, key=lambda period: (counts[period], float(period).is_integer(), period))


def _unusable(looks: Sequence[SeriesAnalysis]) -> dict[str, str]:
    """One dead series does not stop the others, unless too few are left."""
    reasons, refusals = {}, []
    for place, look in enumerate(looks):
        if look.error:
            known = [code for code in _NOTHING_TO_TEST if code == look.error.code]
            detail = f"Series {quoted(look.id)}: {look.error.detail}"
            refusals.append(
                UnitRootError([*known, "invalid_request"][0], detail, ("series", place))
            )
            if not known:
                raise refusals[-1]
            reasons[look.id] = look.error.detail
        elif look.analysis and has_warning(look.analysis, "too_little_to_test"):
            reasons[look.id] = "Too few of its values differ from the rest to test it."
            detail = f"Series {quoted(look.id)}: {reasons[look.id]} Send another in its place."
            refusals.append(UnitRootError("constant_series", detail, ("series", place)))
    if len(looks) - len(reasons) < FEWEST_MEMBERS:
        raise refusals[0]
    return reasons


def _too_short(usable: dict[str, Analysis], period: float | None, enough: float) -> dict[str, str]:
    """Those with under half the usual length, if they lack `enough` values or two cycles."""
    usual = median_high(own.nobs for own in usable.values())
    short = {
        name: f"It has only {own.nobs:,} values, where the others have about {usual:,}."
        for name, own in usable.items()
        if own.nobs < usual / 2 and (own.nobs < enough or own.nobs <= 2 * (period or 0))
    }
    return short if len(usable) - len(short) >= FEWEST_MEMBERS else {}


def _sound_values(member: Member, analysis: Analysis) -> np.ndarray:
    values = np.delete(member.values, spikes_in(analysis))
    sound: np.ndarray = values[~np.isnan(values)]
    return sound


def _calls_for_logarithms(
    members: Sequence[Member], analyses: dict[str, Analysis], options: AnalysisOptions
) -> bool:
    """One scale serves all: logarithms, if all have them and at least half call for them."""
    calling = sum(analyses[member.id].suggested_transform == "log" for member in members)
    if 2 * calling < len(members) or options.missing == "zero":
        return False
    return all(_sound_values(member, analyses[member.id]).min() > 0 for member in members)


def _on_the_groups_scale(
    engine: Engine, member: Member, own: Analysis, options: AnalysisOptions, is_logged: bool
) -> Analysis:
    if (own.suggested_transform == "log") == is_logged:
        return own
    # Over a narrow range the two scales tell the same story.
    if is_logged and not spans_a_wide_range(_sound_values(member, own)):
        return own
    overruled = options.model_copy(update={"transform": "log" if is_logged else "never"})
    return look_at(engine, [member], overruled)[0].analysis or own


def roster_of(
    engine: Engine,
    members: Sequence[Member],
    looks: Sequence[SeriesAnalysis],
    options: AnalysisOptions,
    enough: float,
) -> Roster:
    """A member with `enough` values is kept, however long the others are."""
    analyses = {look.id: look.analysis for look in looks if look.analysis}
    left_out = _unusable(looks)
    usable = {name: own for name, own in analyses.items() if name not in left_out}
    period = _shared_period(list(usable.values()), options.period)
    left_out |= _too_short(usable, period, enough)
    kept = [member for member in members if member.id not in left_out]
    is_logged = _calls_for_logarithms(kept, analyses, options)
    for member in kept:
        own = analyses[member.id]
        analyses[member.id] = _on_the_groups_scale(engine, member, own, options, is_logged)
    return Roster(members, analyses, left_out, period, is_logged)
