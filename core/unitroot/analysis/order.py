"""Whether the tests bear out the likeliest order, and so make it a firm verdict.

They test from two unit roots down (Dickey and Pantula 1987), with KPSS as a second opinion.
"""

from unitroot.analysis.counts import departures
from unitroot.analysis.inquiry import Inquiry, Subject
from unitroot.analysis.model import Model
from unitroot.errors import UnitRootError

# The probabilities withdraw a verdict that they give less than three to one.
_FIRM = 0.75
_FINDINGS = ("no unit root", "a unit root", "two unit roots")


def _of_the_changes(inquiry: Inquiry, model: Model) -> int | str | None:
    """Order 2, or a doubt; `None` if they are stationary."""
    changes = Subject(model.remainder.differenced(1), 1, "c")
    if inquiry.unit_root(changes).reject:
        return None
    if inquiry.stationarity(changes).reject:
        return 2
    return "the tests reject neither a unit root nor stationarity in its changes"


def _of_the_level(inquiry: Inquiry, model: Model) -> int | str:
    """Order 0 or 1, or a doubt."""
    level = Subject(model.remainder, 0, "ct" if model.has_trend else "c", len(model.shifts.indices))
    rejects = inquiry.unit_root(level).reject
    # KPSS takes a slow return to the mean, or the way back from a far start, for a unit root.
    if rejects and (level.features.is_persistent or level.starts_far):
        return 0
    if rejects != inquiry.stationarity(level).reject:
        return 0 if rejects else 1
    which = "both a unit root and" if rejects else "neither a unit root nor"
    return f"the tests reject {which} stationarity in its level"


def _finding(inquiry: Inquiry, model: Model) -> int | str:
    of_changes = _of_the_changes(inquiry, model)
    if of_changes is not None and model.order == 2:
        return of_changes
    of_level = _of_the_level(inquiry, model)
    return of_level if of_changes is None else of_changes


def doubt_about(inquiry: Inquiry, model: Model) -> str | None:
    """Why the likeliest order is not firm, if it is not."""
    if model.evidence is None:
        count = departures(model.seasons.adjusted) or departures(model.series.sample.values[0])
        few = f"only {count} of its" if count else "few of its"
        return (
            f"{few} {model.series.nobs:,} values differ from the rest, which is too little to test"
        )
    try:
        finding = _finding(inquiry, model)
    except UnitRootError:
        if not (len(model.shifts.indices) or model.evidence.features.intermittent):
            raise
        inquiry.answers.clear()
        return "what is left of it is fitted exactly, which is too little to test"
    if isinstance(finding, str):
        return finding
    if finding == model.order and model.probabilities[finding] >= _FIRM:
        return None
    chance = model.probabilities[finding]
    share = f"only {chance:.0%}" if chance >= 0.01 else "under 1%"
    return f"the tests find {_FINDINGS[finding]}, which is true of {share} of series like it"
