"""The analysis of a panel: whether its units move together, a pooled test, and each unit's own."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from unitroot import costs
from unitroot.data.group import Requirements
from unitroot.data.members import Member, named
from unitroot.group_analysis import looks
from unitroot.group_analysis.account import (
    MORE_DATA,
    NO_DIFFERENCE,
    Account,
    member_fields,
    p_value_of,
    shared_fields,
    subject,
    twice_integrated,
)
from unitroot.group_analysis.footing import STRONG, Footing, footing_of
from unitroot.group_analysis.looks import chances, firm_among
from unitroot.group_analysis.options import GroupAnalysisOptions
from unitroot.group_analysis.procedure import GroupProcedure
from unitroot.group_analysis.roster import TELLING_SHARE, roster_of
from unitroot.group_analysis.units import (
    UnitTest,
    each_alone,
    has_stationary_mean,
    opposed_factor,
    standardised,
    widespread_flaws,
)
from unitroot.methods.engine import Engine
from unitroot.methods.groups import GROUP_TESTS
from unitroot.methods.panel.family import MOST_UNITS
from unitroot.models import Notice
from unitroot.parts.lags import schwert
from unitroot.results.analyses import SeriesAnalysis
from unitroot.results.group_findings import GroupAdjustment
from unitroot.results.panel import PanelResult
from unitroot.results.panel_analysis import PanelAnalysis, PanelMember, PanelStep, StationaryUnit

_HEADLINES = {
    "unit_roots": "No evidence of stationarity",
    "some_stationary": "Some series are stationary",
    "all_stationary": "Every series is stationary",
    "inconclusive": "Inconclusive",
}
_REQUIREMENTS = Requirements(MOST_UNITS, own_lengths=True)
# A shorter unit has no room for the lags of the others.
_ENOUGH = 20
# `cd` and the pooled test each have a table for the panel and one for a unit, and one checks `cd`.
_MOST_TABLES, _MOST_REGRESSIONS = 5, 6


@dataclass(frozen=True)
class Pooled:
    dependence: PanelResult
    result: PanelResult
    """Of `cips` if the units move together, and else of `fisher`."""

    @property
    def move_together(self) -> bool:
        return self.dependence.reject

    def reason(self) -> str:
        decided = "rejects" if self.result.reject else "does not reject"
        outcome = f"{decided} that every one has a unit root ({p_value_of(self.result)})"
        if self.move_together:
            return f"They move together, and CIPS, which allows for one common factor, {outcome}."
        return f"They are not found to move together, and Fisher's pooled test {outcome}."

    def steps(self) -> tuple[PanelStep, ...]:
        beside = ", beside one common factor" if self.move_together else ""
        asked = {
            "Do the series move together?": self.dependence,
            f"Does every series have a unit root{beside}?": self.result,
        }
        return tuple(
            PanelStep(question=key, decisive=True, result=own) for key, own in asked.items()
        )


def _pooled(footing: Footing) -> Pooled:
    group = standardised(footing.group)
    spans = {} if group.times is None else {"overlap": "own"}
    # It only chooses the test, and is near enough to normal to spare the spans a simulation.
    limit = {"inference": "asymptotic"} if spans else {}
    dependence = footing.test(PanelResult, "cd", group, **spans, **limit)
    # Fisher's needs no simulation, whatever the lengths, and its `z` is as powerful as `ips`.
    name, options = ("cips", spans) if dependence.reject else ("fisher", {"form": "z"})
    options |= footing.pattern(group)
    return Pooled(dependence, footing.test(PanelResult, name, group, **options))


def _stationary(footing: Footing, units: dict[str, UnitTest]) -> list[str]:
    """Strongest first. A unit's own analysis sees through flaws that mislead its test."""
    found = [
        name
        for name, unit in units.items()
        if unit.adjusted_p_value <= footing.options.level
        and footing.roster.analyses[name].order_of_integration == 0
    ]
    return sorted(found, key=lambda name: (units[name].p_value, units[name].statistic))


def _some(pooled: Pooled, stationary: Sequence[str], count: int) -> Account:
    orders = dict.fromkeys(stationary, 0)
    if len(stationary) == count:
        reasons = (pooled.reason(), "Each is stationary by its own test.", NO_DIFFERENCE)
        return Account("all_stationary", reasons, orders=orders)
    which = "No one series stands out once their number is allowed for."
    advice = "That does not make every series stationary: analyse each before modelling its level."
    if stationary:
        verb = "is" if len(stationary) == 1 else "are"
        which = (
            f"By their own tests, adjusted for their number, {len(stationary):,} of {count:,} "
            f"{verb} stationary: {named(stationary)}."
        )
        advice = "Those need no further difference. The others may have unit roots: analyse each."
    return Account("some_stationary", (pooled.reason(), which, advice), orders=orders)


def _decided(footing: Footing, pooled: Pooled, units: dict[str, UnitTest], flawed: bool) -> Account:
    level, count, analyses = footing.options.level, len(units), footing.roster.analyses
    stationary = _stationary(footing, units)
    firm = [name for name in units if chances(analyses[name]).stationary >= firm_among(count)]
    is_strong = any(units[name].adjusted_p_value <= STRONG * level for name in stationary)

    def unclear(doubt: str, advice: str = MORE_DATA) -> Account:
        return Account("inconclusive", (pooled.reason(), doubt, advice))

    if pooled.result.reject or is_strong or len(stationary) == count:
        if flawed and not firm:
            return unclear(
                "The series have a flaw under which tests reject too often: see the warning.",
                "Analyse each series, or a stretch without the flaw.",
            )
        if pooled.move_together and not firm and not has_stationary_mean(footing):
            return unclear(
                "Yet neither their mean nor any one series is clearly stationary, so they may all "
                "share one unit root, in the common factor, and be cointegrated."
            )
        return _some(pooled, stationary, count)
    if stationary:
        return unclear(f"Yet {named(stationary)} would narrowly pass for stationary alone.")
    if len(firm) > TELLING_SHARE * count:
        return unclear(
            f"{subject(firm)} looks stationary in its own analysis all the same, which allows for "
            "a trend of its own and for shifts in its level."
        )
    rejecting = sum(unit.p_value <= level for unit in units.values())
    alone = (
        f"Alone, {rejecting:,} of {count:,} reject one, and none is found stationary once their "
        "number is allowed for."
    )
    orders = dict.fromkeys(units, 1)
    return Account("unit_roots", (pooled.reason(), alone, "Model their changes."), orders=orders)


def _account(
    footing: Footing, pooled: Pooled, units: dict[str, UnitTest], flaws: Sequence[Notice]
) -> Account:
    group, analyses, done = footing.group, footing.roster.analyses, []
    account = _decided(footing, pooled, units, bool(flaws))
    sure = firm_among(len(units))
    twice = [name for name in units if chances(analyses[name]).two_unit_roots >= sure]
    if pooled.move_together:
        message = "The series move together, so `cips` was used, with their changes made one size."
        done = [GroupAdjustment(code="common_factor_allowed_for", message=message, ids=group.ids)]
    return replace(
        account,
        rests_on=(pooled.dependence, pooled.result),
        orders=dict(account.orders) | dict.fromkeys(twice, 2),
        adjustments=done,
        warnings=(*twice_integrated(twice), *flaws),
    )


class PanelProcedure(GroupProcedure[PanelAnalysis]):
    def checked(self, given: Sequence[Member], options: GroupAnalysisOptions) -> list[Member]:
        return looks.checked(given, options, MOST_UNITS)

    def tests_cost(self, lengths: Sequence[int], options: GroupAnalysisOptions) -> float:
        regressions = sum(costs.regression(nobs, schwert(nobs)) for nobs in lengths)
        tables = _MOST_TABLES * GROUP_TESTS["cips"].grid.draws.seconds
        return _MOST_REGRESSIONS * regressions + tables

    def conclude(
        self,
        engine: Engine,
        members: Sequence[Member],
        alone: Sequence[SeriesAnalysis],
        options: GroupAnalysisOptions,
    ) -> PanelAnalysis:
        roster = roster_of(engine, members, alone, options, _ENOUGH)
        footing = footing_of(engine, roster, options, _REQUIREMENTS)
        pooled, flaws = _pooled(footing), widespread_flaws(footing)
        flaws += [] if pooled.move_together else opposed_factor(footing.group)
        units = each_alone(footing, flaws)
        account = _account(footing, pooled, units, flaws)
        tested = {name: unit._asdict() for name, unit in units.items()}
        untested: dict[str, Any] = dict.fromkeys(UnitTest._fields)
        return PanelAnalysis(
            **shared_fields(footing, account, _HEADLINES[account.finding]),
            units=tuple(
                StationaryUnit(id=name, adjusted_p_value=units[name].adjusted_p_value)
                for name, order in account.orders.items()
                if order == 0
            ),
            members=tuple(
                PanelMember(**own, **tested.get(own["id"], untested))
                for own in member_fields(footing, account)
            ),
            steps=pooled.steps(),
        )


PANEL = PanelProcedure()
