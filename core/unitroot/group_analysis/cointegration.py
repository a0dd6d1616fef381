"""The analysis of cointegration: each member's order, and then the relations among the walks."""

import math
from collections.abc import Sequence
from dataclasses import replace

from unitroot.data.members import Member, named
from unitroot.data.sample import Shape
from unitroot.data.wordings import warning
from unitroot.errors import UnitRootError
from unitroot.group_analysis import looks
from unitroot.group_analysis.account import (
    MORE_DATA,
    NO_DIFFERENCE,
    member_fields,
    shared_fields,
    subject,
    twice_integrated,
)
from unitroot.group_analysis.footing import Footing, footing_of
from unitroot.group_analysis.looks import chances, firm_among, suspect_among
from unitroot.group_analysis.options import GroupAnalysisOptions
from unitroot.group_analysis.procedure import GroupProcedure
from unitroot.group_analysis.relation_tests import RelationTests, tests_cost
from unitroot.group_analysis.relations import Leanings, Relation, formula, relate
from unitroot.group_analysis.roster import roster_of
from unitroot.methods.cointegration.family import REQUIREMENTS
from unitroot.methods.engine import Engine
from unitroot.results.analyses import SeriesAnalysis
from unitroot.results.cointegration_analysis import CointegrationAnalysis, CointegrationStep
from unitroot.results.group import JohansenResult
from unitroot.results.group_findings import GroupAdjustment, GroupMember

_HEADLINES = {
    "cointegrated": "Cointegrated",
    "cointegrated_with_break": "Cointegrated, with a break",
    "not_cointegrated": "No evidence of cointegration",
    "all_stationary": "Every series is stationary",
    "mixed_orders": "The series have different orders of integration",
    "inconclusive": "Inconclusive",
}
_PAIRWISE = (
    "`pairs` with `overlap: pairwise` tests each pair on all the dates that those two share."
)
_REQUIREMENTS = REQUIREMENTS._replace(to_keep_all=_PAIRWISE)
# With two unit roots the tests reject far too often, so this chance of them bars a relation.
_MAYBE_TWICE = 0.25


def _of_the_changes(tests: RelationTests, ids: Sequence[str]) -> Relation:
    """A stationary sum of the levels would make the same sum of the changes stationary."""
    system, orders = tests.system(ids), dict.fromkeys(ids, 2)
    twice = f"{subject(ids)} has two unit roots"
    if not system.reject:
        reasons = (
            f"{twice}, and not even their changes are found to be cointegrated, so nor are they.",
            "Difference them twice.",
        )
        return Relation("not_cointegrated", reasons, [system], orders, rank=0)
    reasons = (
        f"{twice}. Their changes may be cointegrated, but these tests cannot tell whether the "
        "levels are.",
        "Raise `difference` by 1 to analyse the changes.",
    )
    return Relation("inconclusive", reasons, [system], orders)


def _aside(stationary: Sequence[str], twice: Sequence[str]) -> list[str]:
    sentences = [f"{subject(stationary)} is stationary by itself."] if stationary else []
    return sentences + ([f"{subject(twice)} has two unit roots."] if twice else [])


def _mixed(
    stationary: Sequence[str],
    walks: Sequence[str],
    twice: Sequence[str],
    systems: Sequence[JohansenResult] = (),
) -> Relation:
    """At most one member has exactly one unit root."""
    reasons = _aside(stationary, twice)
    reasons += [f"{subject(walks)} has a unit root."] if walks else []
    reasons += [
        "Only series of one order can be cointegrated. Difference each as often as it has unit "
        "roots before modelling them together."
    ]
    orders = dict.fromkeys(stationary, 0) | dict.fromkeys(walks, 1) | dict.fromkeys(twice, 2)
    return Relation("mixed_orders", reasons, systems, orders, rank=0)


def _all_stationary(system: JohansenResult) -> Relation:
    reasons = (
        "Every series is stationary by itself, so any sum of them is too, and there is no "
        "cointegration to look for.",
        NO_DIFFERENCE,
    )
    agreeing = [system] if system.estimated_rank == len(system.ids) else []
    return Relation("all_stationary", reasons, agreeing, dict.fromkeys(system.ids, 0), rank=0)


def _one_walk(
    footing: Footing, system: JohansenResult, walk: str, twice: Sequence[str]
) -> Relation:
    stationary = [name for name in system.ids if name != walk]
    rank, apart = system.estimated_rank, _aside(stationary, twice)
    if rank == len(system.ids) or chances(footing.roster.analyses[walk]).unit_root < 0.5:
        doubt = f"Whether {named([walk])} is stationary too is unclear."
        orders = dict.fromkeys(stationary, 0)
        return Relation("inconclusive", (*apart, doubt, MORE_DATA), [system], orders)
    if rank and not system.stationary_ids:
        doubt = (
            f"{subject(stationary)} looks stationary alone, yet Johansen's test finds a relation "
            f"with {named([walk])}, which does not."
        )
        return Relation("inconclusive", (doubt, MORE_DATA), [system])
    return _mixed(stationary, [walk], twice, [system] if rank else [])


def _beside(related: Relation, stationary: Sequence[str], twice: Sequence[str]) -> Relation:
    """The relation among the walks, given the members that were set aside."""
    if not stationary and not twice:
        return related
    remedy = "It was set aside, and the others were tested without it."
    return replace(
        related,
        finding="mixed_orders" if related.finding == "not_cointegrated" else related.finding,
        reasons=(*_aside(stationary, twice), *related.reasons),
        orders=dict.fromkeys(stationary, 0) | dict.fromkeys(twice, 2) | dict(related.orders),
        warnings=[warning("stationary_series", "", remedy, stationary)] if stationary else [],
    )


def _of_the_levels(footing: Footing, tests: RelationTests, twice: Sequence[str]) -> Relation:
    count = len(footing.group.ids)
    own = {name: chances(footing.roster.analyses[name]) for name in footing.group.ids}
    rest = [name for name in own if name not in twice]
    firm = [name for name in rest if own[name].stationary >= firm_among(count)]
    suspects = [name for name in rest if own[name].stationary >= suspect_among(count)]
    if len(rest) == 1:
        if firm or not suspects:
            return _mixed(firm, [] if firm else rest, twice)
        doubt = f"Whether {named(rest)} has a unit root is unclear."
        return Relation("inconclusive", (*_aside([], twice), doubt, MORE_DATA))
    system = tests.system(rest)
    stationary = [name for name in suspects if name in firm or name in system.stationary_ids]
    walks = [name for name in rest if name not in stationary]
    if not walks:
        return _mixed(stationary, [], twice) if twice else _all_stationary(system)
    if len(walks) == 1:
        return _one_walk(footing, system, walks[0], twice)
    system = tests.system(walks) if stationary else system
    leaning = [name for name in walks if own[name].stationary >= 0.5]
    leanings = Leanings(leaning, [name for name in leaning if name in suspects])
    related = relate(tests, system, leanings, footing.transform)
    if related.fit and (smooth := [w for w in walks if own[w].two_unit_roots > _MAYBE_TWICE]):
        doubt = (
            f"The tests find a stationary spread, but {named(smooth)} may have two unit roots, "
            "and they would then find one far too often."
        )
        related = Relation("inconclusive", (doubt, MORE_DATA), related.rests_on)
    return _beside(related, stationary, twice)


def _account(footing: Footing) -> tuple[Relation, RelationTests]:
    ids, analyses = footing.group.ids, footing.roster.analyses
    twice = [name for name in ids if analyses[name].order_of_integration == 2]
    unsure = [name for name in twice if chances(analyses[name]).two_unit_roots < suspect_among(2)]
    tests = RelationTests(footing, differences=int(len(twice) == len(ids)))
    if len(twice) == len(ids):
        account = _of_the_changes(tests, ids)
    else:
        account = _of_the_levels(footing, tests, twice)
        # Those with two unit roots may be related among themselves, or have only one.
        smooth = any(
            chances(analyses[name]).two_unit_roots > _MAYBE_TWICE
            for name in ids
            if name not in twice
        )
        if account.finding == "mixed_orders" and twice and (unsure or smooth):
            doubt = (
                f"{subject(twice)} seems to have two unit roots, which these tests do not allow "
                "for, and whether the others have as many is unclear."
            )
            advice = "Raise `difference` by 1 to analyse the changes too."
            account = Relation("inconclusive", (doubt, advice), account.rests_on)
    bootstrapped = [
        GroupAdjustment(
            code="bootstrap_used",
            message="The size of the changes shifts, or the series are short for their dynamics, "
            "so Johansen's p-values come from a bootstrap.",
            ids=result.ids,
        )
        for result in account.rests_on
        if isinstance(result, JohansenResult) and result.inference.method == "bootstrap"
    ]
    warnings = (*twice_integrated(twice), *account.warnings)
    return replace(account, adjustments=bootstrapped, warnings=warnings), tests


class CointegrationProcedure(GroupProcedure[CointegrationAnalysis]):
    def checked(self, given: Sequence[Member], options: GroupAnalysisOptions) -> list[Member]:
        if len(given) > (most := REQUIREMENTS.most_members):
            raise UnitRootError(
                "invalid_request",
                f"A system takes at most {most} series, and {len(given):,} were given. Send fewer, "
                "or screen them two at a time with `pairs`; with `overlap: pairwise`, a short "
                "series then shortens no other.",
                ("series",),
            )
        return looks.checked(given, options, most)

    def tests_cost(self, lengths: Sequence[int], options: GroupAnalysisOptions) -> float:
        return tests_cost(Shape(sorted(lengths)[-2], 0, len(lengths)), options.level)

    def conclude(
        self,
        engine: Engine,
        members: Sequence[Member],
        alone: Sequence[SeriesAnalysis],
        options: GroupAnalysisOptions,
    ) -> CointegrationAnalysis:
        roster = roster_of(engine, members, alone, options, enough=math.inf)
        footing = footing_of(engine, roster, options, _REQUIREMENTS)
        account, tests = _account(footing)
        fit = account.fit
        return CointegrationAnalysis(
            **shared_fields(footing, account, _HEADLINES[account.finding], _PAIRWISE),
            rank=account.rank,
            vectors=fit.vectors[: account.rank] if fit else (),
            formula=formula(fit, footing.transform) if fit else None,
            spread=fit.spread if fit else None,
            shift=account.shift,
            members=tuple(GroupMember(**own) for own in member_fields(footing, account)),
            steps=tuple(
                CointegrationStep(question=question, decisive=account.needs(result), result=result)
                for question, result in tests.asked
            ),
        )


COINTEGRATION = CointegrationProcedure()
