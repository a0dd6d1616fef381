"""A finding with its reasons, and the fields that both analyses read off it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from unitroot.data.members import capitalised, each_of, in_words, merged, named, quoted
from unitroot.data.wordings import SHORT, warning
from unitroot.group_analysis.footing import Footing
from unitroot.group_analysis.looks import chances
from unitroot.group_analysis.roster import periods_in
from unitroot.models import Notice
from unitroot.results.analysis import Analysis
from unitroot.results.group import GroupResult
from unitroot.results.group_findings import GroupAdjustment, OwnFinding
from unitroot.results.report import percent

NO_DIFFERENCE = "They need no further difference."
MORE_DATA = "Longer series would tell."
# What a member's own analysis could not mend. How it was prepared is said once, for the group.
_OF_A_MEMBER = (
    *("outliers", "much_replaced", "too_few_cycles", "seasonality", "interpolated_values"),
    *("mostly_constant", "likely_break", "likely_explosive"),
)
# The steps' other warnings were acted on, or name options that the analysis does not take.
_OF_A_STEP = ("approximate_p_value", "unmodelled_trend", "explosive_bootstrap")
_SCALES = {"none": "as given", "log": "in logarithms", "log1p": "as ln(1 + y)"}
_DIFFERENCED = ("", "differenced once", "differenced twice")


@dataclass(frozen=True)
class Account:
    finding: str
    reasons: Sequence[str]
    """Sentences: what was found and why, and then what to do."""
    rests_on: Sequence[GroupResult] = ()
    orders: Mapping[str, int] = field(default_factory=dict)
    """Of the members whose order of integration the finding settles."""
    adjustments: Sequence[GroupAdjustment] = ()
    warnings: Sequence[Notice] = ()

    def needs(self, result: GroupResult) -> bool:
        return any(result is own for own in self.rests_on)


def subject(ids: Sequence[str]) -> str:
    """Some series, to begin a sentence whose verb is singular."""
    return capitalised(each_of(ids))


def p_value_of(result: GroupResult) -> str:
    return "p < 0.0001" if result.p_value < 1e-4 else f"p = {result.p_value:.2g}"


def twice_integrated(ids: Sequence[str]) -> list[Notice]:
    remedy = "Raise `difference` by 1 to ask about the changes."
    return [warning("second_unit_root", remedy=remedy, ids=ids)] if ids else []


def _own_finding(analysis: Analysis) -> OwnFinding:
    return OwnFinding(
        verdict=analysis.verdict,
        order_of_integration=analysis.order_of_integration,
        probabilities=chances(analysis),
        has_trend=analysis.has_trend,
        periods=periods_in(analysis),
        summary=analysis.summary,
    )


def member_fields(footing: Footing, account: Account) -> list[dict[str, Any]]:
    """Those of a `GroupMember`, for each in the order given."""
    roster, fields = footing.roster, []
    tested = dict(zip(footing.group.ids, footing.group.members, strict=True))
    for name, _, _ in roster.members:
        series, own = tested.get(name), roster.analyses.get(name)
        fields.append(
            {
                "id": name,
                "order_of_integration": account.orders.get(name),
                "nobs": series.nobs if series else 0,
                "left_out": roster.left_out.get(name),
                "replaced_outliers": (series and series.replaced) or (),
                "alone": _own_finding(own) if own else None,
            }
        )
    return fields


def _lengths(footing: Footing) -> str:
    periods = sorted({period for own in footing.periods.values() for period in own})
    return in_words(f"{period:g}" for period in periods)


def _spiky(footing: Footing) -> tuple[str, ...]:
    group = footing.group
    return tuple(name for name, one in zip(group.ids, group.members, strict=True) if one.replaced)


def _adjustments(footing: Footing) -> list[GroupAdjustment]:
    group, done = footing.group, []
    if ids := _spiky(footing):
        message = f"Spikes were filled in from their neighbours in {named(ids)}."
        done.append(GroupAdjustment(code="outliers_replaced", message=message, ids=ids))
    if footing.roster.takes_logarithms:
        message = (
            "At least half of the series move in proportion to their level, so all were tested in "
            "logarithms."
        )
        done.append(GroupAdjustment(code="logarithms_taken", message=message, ids=group.ids))
    if ids := tuple(name for name in group.ids if footing.periods[name]):
        whose = "every series" if len(ids) == len(group.ids) else named(ids)
        message = f"Seasonal patterns of period {_lengths(footing)} were taken out of {whose}."
        done.append(GroupAdjustment(code="seasons_removed", message=message, ids=ids))
    if footing.trend == "ct" and footing.options.trend == "auto":
        ids = tuple(name for name, own in footing.roster.tested.items() if own.has_trend)
        message = f"{subject(ids)} trends or drifts, so the tests allow for a linear trend."
        done.append(GroupAdjustment(code="trend_allowed_for", message=message, ids=ids))
    if len(group.blocks) > 1:
        message = "The series cover different dates, and each was tested on all of its own."
        done.append(GroupAdjustment(code="own_spans_kept", message=message, ids=group.ids))
    return done


def _left_out(footing: Footing, remedy: str) -> list[Notice]:
    if not (reasons := footing.roster.left_out):
        return []
    first, *others = (member.id for member in footing.roster.members if member.id in reasons)
    message = f"Series {quoted(first)} was left out. {reasons[first]}"
    if others:
        message += f" {named(others)} went too; `members` says why."
    return [Notice(code="series_left_out", message=f"{message} {remedy}".strip())]


def _warnings(footing: Footing, account: Account, if_left_out: str) -> list[Notice]:
    group, analyses = footing.group, footing.roster.analyses
    own = ([n for n in analyses[name].warnings if n.code in _OF_A_MEMBER] for name in group.ids)
    notices = [*account.warnings, *_left_out(footing, if_left_out), *group.notices]
    notices += merged(group.ids, own)
    if uncleared := [
        name for name in group.ids if periods_in(analyses[name]) and not footing.periods[name]
    ]:
        remedy = "The dates that all share hold too few cycles to take it out. Send more."
        period = f"{periods_in(analyses[uncleared[0]])[0]:g}"
        notices.append(warning("seasonality", period, remedy, uncleared))
    notices += [n for step in account.rests_on for n in step.warnings if n.code in _OF_A_STEP]
    if group.shape.nobs < SHORT:
        notices.append(warning("low_power", str(SHORT)))
    first_of_each: dict[str, Notice] = {}
    for notice in notices:
        first_of_each.setdefault(notice.code, notice)
    return list(first_of_each.values())


def _basis(footing: Footing) -> str:
    removed = [f"patterns of period {_lengths(footing)}"] if _lengths(footing) else []
    removed += ["spikes"] if _spiky(footing) else []
    how = (
        _SCALES[footing.transform],
        _DIFFERENCED[footing.options.difference],
        f"less {in_words(removed)}" if removed else "",
        "around a linear trend" if footing.trend == "ct" else "around a mean",
        f"at the {percent(footing.options.level)} level",
    )
    left_out = [member.id for member in footing.roster.members if member.id not in footing.periods]
    without = f", without {named(left_out)}" if left_out else ""
    return f"The series were tested {', '.join(filter(None, how))}{without}."


def shared_fields(
    footing: Footing, account: Account, headline: str, if_left_out: str = ""
) -> dict[str, Any]:
    """Those of a `GroupAnalysis`. `if_left_out` is how to test a member that was too short."""
    basis = _basis(footing)
    return {
        "finding": account.finding,
        "headline": headline,
        "summary": " ".join(filter(None, (basis, *account.reasons))),
        "basis": basis,
        "nobs": footing.group.shape.nobs,
        "level": footing.options.level,
        "transform": footing.transform,
        "trend": footing.trend,
        "period": footing.roster.period if any(footing.periods.values()) else None,
        "adjustments": (*_adjustments(footing), *account.adjustments),
        "warnings": _warnings(footing, account, if_left_out),
        "settings": footing.options.settings(),
    }
