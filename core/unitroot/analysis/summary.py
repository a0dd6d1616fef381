"""The account in words: what was done and found, ending with what to do."""

from unitroot.analysis.advice import Advice
from unitroot.analysis.cleaning import Cleaned
from unitroot.analysis.events import moves
from unitroot.analysis.model import Model
from unitroot.data.members import in_words
from unitroot.results.findings import Cycle, Event, Seasonality, Verdict

# For each finding: what the series does, and the same as a guess.
_WORDING = {
    "stationary": ("is stationary: it keeps returning to a constant mean", "stationary"),
    "trend_stationary": (
        "is stationary around a linear trend, to which it keeps returning",
        "stationary around a trend",
    ),
    "unit_root": (
        "has a unit root: shocks to its level last, while its changes are stationary",
        "integrated of order one",
    ),
    "two_unit_roots": (
        "has two unit roots: even its changes wander without returning to a mean",
        "integrated of order two",
    ),
}


def finding_of(model: Model) -> Verdict:
    if model.order:
        return "unit_root" if model.order == 1 else "two_unit_roots"
    return "trend_stationary" if model.has_trend else "stationary"


def _of_the_values(cleaned: Cleaned) -> str:
    said = ""
    if cleaned.took_logarithms:
        said += (
            "The series moves in proportion to its level, so what follows is of its logarithms. "
        )
    if count := len(cleaned.series.replaced or ()):
        said += "1 spike was set aside. " if count == 1 else f"{count} spikes were set aside. "
    if cleaned.excess is not None:
        said += "The series is intermittent: it is often zero, and its large values are data. "
    return said


def _of_the_seasons(seasonality: Seasonality | None, cycle: Cycle | None) -> str:
    said = ""
    if seasonality and seasonality.periods():
        kind = "an evolving" if seasonality.pattern == "evolving" else "a fixed"
        lengths = in_words([f"{period:g}" for period in seasonality.periods()])
        said = (
            f"The series has {kind} seasonal pattern, which repeats every {lengths} observations. "
        )
    if cycle:
        said += (
            f"{'It also' if said else 'The series'} swings in cycles of about {cycle.length:g} "
            "observations, which vary in length and so are no seasons. "
        )
    return said


def action(advice: Advice, model: Model) -> str:
    """What to do, as the summary ends."""
    actions = [words for step in advice.remedies if (words := step.words())]
    if advice.arima.differences == 2:
        actions[-2:] = ["difference it twice"]
    if model.seasons.evolves and not advice.arima.seasonal_differences:
        actions.insert(0, f"allow for seasonal autocorrelation at lag {advice.arima.period}")
    said = in_words(actions or ["leave it alone"])
    if advice.arima.differences > model.order:
        return f"{said}; a model without regressors needs one difference for that, as `arima` says"
    return said


def summarize(
    cleaned: Cleaned,
    model: Model,
    doubt: str | None,
    events: list[Event],
    cycle: Cycle | None,
    advice: Advice,
) -> str:
    seasons = _of_the_seasons(model.seasons.seasonality, cycle)
    opening, to_do = _of_the_values(cleaned) + seasons, action(advice, model)
    statement, guess = _WORDING[finding_of(model)]
    if len(model.shifts.indices):
        shifts = "a shift" if len(events) == 1 else f"{len(events):,} shifts"
        trend = "a trend and " if model.has_trend else ""
        guess = f"stationary around {trend}{shifts} in its level, {moves(events)}"
        statement = f"is {guess}"
    if doubt is None:
        subject = "Apart from that, it" if seasons else "The series"
        return f"{opening}{subject} {statement}. Before modelling it, {to_do}."
    chance = min(model.probabilities[model.order], 0.99)
    return (
        f"{opening}The evidence is inconclusive, because {doubt}. "
        f"The series is most likely ({chance:.0%}) {guess}, so {to_do}."
    )
