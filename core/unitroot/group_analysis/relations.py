"""Whether members that each have one unit root are tied together, and how."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from unitroot.data.members import named, quoted
from unitroot.data.wordings import SHORT
from unitroot.group_analysis.account import MORE_DATA, Account, p_value_of, subject
from unitroot.group_analysis.footing import STRONG
from unitroot.group_analysis.relation_tests import Regressions, RelationTests
from unitroot.results.group import CointegrationResult, JohansenResult
from unitroot.results.group_findings import RelationBreak
from unitroot.results.report import counted, number
from unitroot.results.spread import Spread

# The best date narrows even a spread that never shifts, though seldom by this factor.
_REAL_SHIFT = 1.4
# The search for a shift is a second chance to reject, so it gets only this share of the level.
_SECOND_CHANCE = 0.5
_MODEL_THE_CHANGES = "Model their changes: a regression of the levels would be spurious."


@dataclass(frozen=True)
class Relation(Account):
    rank: int | None = None
    """Absent if the finding does not settle it."""
    fit: CointegrationResult | None = None
    """The result that has the weights and the spread of a relation that was found."""
    shift: RelationBreak | None = None


class Leanings(NamedTuple):
    """The members whose own analyses lean to stationarity, without settling it."""

    leaning: Sequence[str]
    suspects: Sequence[str]
    """Those that lean far."""

    @property
    def could_fake_a_relation(self) -> bool:
        """Johansen's vectors tell one stationary member from a relation, but not two."""
        return bool(self.suspects) and len(self.leaning) > 1


def _spread_of(fit: CointegrationResult) -> Spread:
    assert fit.spread is not None
    return fit.spread


def formula(fit: CointegrationResult, transform: str) -> str:
    """The first spread, such as "log `a` − 0.98 × log `b`"."""
    function = "" if transform == "none" else f"{transform} "
    (first, _), *others = fit.vectors[0].items()
    terms = (
        f" {'−' if weight < 0 else '+'} {number(abs(weight))} × {function}{quoted(name)}"
        for name, weight in others
    )
    return f"{function}{quoted(first)}{''.join(terms)}"


def _described(fit: CointegrationResult, transform: str, which: str = "The") -> str:
    spread = _spread_of(fit)
    life, side = spread.half_life.estimate, "below" if spread.z_score < 0 else "above"
    closes = "too slowly to measure" if life is None else f"in about {life:,.1f} observations"
    return (
        f"{which} spread, {formula(fit, transform)}, closes half of a gap {closes}, and now stands "
        f"{abs(spread.z_score):.1f} standard deviations {side} its usual level."
    )


def _when(fit: CointegrationResult) -> str:
    position, date = fit.details["first_after_break"], fit.details["first_after_break_date"]
    return f"position {position}" if date is None else str(date)[:40]


def _with_a_break(walks: Sequence[str], shifting: Regressions, transform: str) -> Relation:
    fit = shifting.best[0]
    shift = RelationBreak(
        position=fit.details["first_after_break"],
        date=fit.details["first_after_break_date"],
        size=fit.details["shift"],
    )
    reasons = (
        f"{named(walks)} are cointegrated, in a relation whose level shifts by "
        f"{shift.size:+.3g} at {_when(fit)} (Gregory-Hansen, {p_value_of(fit)}).",
        _described(fit, transform),
        "Measure the spread from its new level, which holds only until it shifts again.",
    )
    orders = dict.fromkeys(walks, 1)
    return Relation(
        "cointegrated_with_break", reasons, shifting.best, orders, rank=1, fit=fit, shift=shift
    )


def _votes(system: JohansenResult, steady: Regressions) -> str:
    weaker = max(steady.best, key=lambda result: result.p_value)
    chance = p_value_of(weaker.model_copy(update={"p_value": steady.p_value}))
    return f"Johansen, {p_value_of(system)}; Engle-Granger each way, {chance}"


def _cointegrated(system: JohansenResult, steady: Regressions, transform: str) -> Relation:
    walks = system.ids
    rank = min(system.estimated_rank, len(walks) - 1)
    reasons = [
        f"{named(walks)} are cointegrated, with {counted(rank, 'stationary spread')} "
        f"({_votes(system, steady)})."
    ]
    if rank < system.estimated_rank:
        reasons.append(
            "Johansen's last test rejects too, which would make every series stationary; "
            "their own analyses do not bear that out."
        )
    reasons += [
        _described(system, transform, "The" if rank == 1 else "The first"),
        "Model their changes together with the last value of each spread (error correction).",
    ]
    orders = dict.fromkeys(walks, 1)
    return Relation("cointegrated", reasons, (system, *steady.best), orders, rank=rank, fit=system)


def _doubt(system: JohansenResult, steady: Regressions, leanings: Leanings) -> str | None:
    """What keeps the plain tests from a finding, either way."""
    level, is_full = system.level, system.estimated_rank == len(system.ids)
    if leanings.could_fake_a_relation or (leanings.suspects and not system.reject):
        return (
            f"{subject(leanings.suspects)} may well be stationary by itself, and the tests presume "
            "a unit root in each series."
        )
    if is_full and leanings.leaning:
        return "Johansen's test finds every series stationary, and their own analyses do not."
    if system.stationary_ids and not is_full:
        return (
            f"What Johansen's test finds stationary is {named(system.stationary_ids)} alone, which "
            "is no relation among the series."
        )
    if system.reject != (steady.p_value <= level) and system.p_value > STRONG * level:
        return f"The tests disagree on a stationary spread ({_votes(system, steady)})."
    if not system.reject and system.nobs < SHORT:
        return f"No spread is found stationary, but {system.nobs} values would seldom show one."
    return None


def _is_shifted(tests: RelationTests, shifting: Regressions, level: float) -> bool:
    if shifting.p_value > _SECOND_CHANCE * level:
        return False
    if any(notice.code == "misplaced_break" for fit in shifting.best for notice in fit.warnings):
        return False
    return max(map(tests.narrowing, shifting.best)) >= _REAL_SHIFT


def relate(
    tests: RelationTests, system: JohansenResult, leanings: Leanings, transform: str
) -> Relation:
    """`system` is the test of the members that are taken to have one unit root."""
    walks, level = system.ids, system.level
    steady, shifting = tests.steady(walks), tests.shifting(walks)
    if shifting and not leanings.could_fake_a_relation and _is_shifted(tests, shifting, level):
        return _with_a_break(walks, shifting, transform)
    plain = (system, *steady.best)
    if doubt := _doubt(system, steady, leanings):
        return Relation("inconclusive", (doubt, MORE_DATA), plain)
    if system.reject:
        return _cointegrated(system, steady, transform)
    if shifting and min(fit.p_value for fit in shifting.best) <= STRONG * level * 2 / len(walks):
        fit = min(shifting.best, key=lambda fit: fit.p_value)
        doubt = (
            f"No steady spread is found ({_votes(system, steady)}). One passes for stationary if "
            f"it may shift at {_when(fit)}, but the shift itself is not clear."
        )
        advice = "Analyse the stretches before and after it."
        return Relation("inconclusive", (doubt, advice), (*plain, *shifting.best))
    reason = (
        f"No stationary spread is found among {named(walks)} ({_votes(system, steady)}), so the "
        "best fit may wander as the series do."
    )
    orders = dict.fromkeys(walks, 1)
    return Relation("not_cointegrated", (reason, _MODEL_THE_CHANGES), plain, orders, rank=0)
