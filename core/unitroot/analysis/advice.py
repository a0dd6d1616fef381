"""From what was found to what to do, for a seasonal ARIMA and in words."""

from unitroot.analysis.order import Order
from unitroot.data.patterns import takes_means
from unitroot.data.series import Series
from unitroot.results.analysis import AnalysisAdjustment, Arima, Seasonality, Verdict

# R's forecast asks for 0.64 of the strength alone. Here the pattern has passed a test as well.
_WORTH_A_DIFFERENCE = 0.5
# A seasonal difference takes out one unit root too. A second, plain one is kept for series with
# this many cycles whose seasonal differences still have this autocorrelation.
_MANY_CYCLES, _STILL_PERSISTENT = 10, 0.68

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
_DIFFERENCING = {1: "difference it once", 2: "difference it twice"}


def finding_of(found: Order) -> Verdict:
    if found.order:
        return "unit_root" if found.order == 1 else "two_unit_roots"
    return "trend_stationary" if found.has_trend else "stationary"


def _stays_persistent(series: Series, period: int) -> bool:
    values = series.sample.values[0]
    if len(values) < _MANY_CYCLES * period:
        return False
    changes = values[period:] - values[:-period]
    changes -= changes.sum() / len(changes)
    return bool(changes[1:].dot(changes[:-1]) > _STILL_PERSISTENT * changes.dot(changes))


def arima_for(series: Series, order: int, seasonality: Seasonality | None) -> Arima:
    """`series` still has its seasons."""
    if seasonality is None or not takes_means(seasonality.period):
        return Arima(differences=order, seasonal_differences=0, period=1)
    period = round(seasonality.period)
    if seasonality.pattern == "none" or seasonality.strength <= _WORTH_A_DIFFERENCE:
        return Arima(differences=order, seasonal_differences=0, period=period)
    differences = int(order == 2 or (order == 1 and _stays_persistent(series, period)))
    return Arima(differences=differences, seasonal_differences=1, period=period)


def listed(words: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _of_the_seasons(seasonality: Seasonality | None) -> str:
    if seasonality is None or not seasonality.periods():
        return ""
    kind = "an evolving" if seasonality.pattern == "evolving" else "a fixed"
    lengths = listed([f"{period:g}" for period in seasonality.periods()])
    return f"The series has {kind} seasonal pattern, which repeats every {lengths} observations. "


def _actions(found: Order, seasonality: Seasonality | None, arima: Arima) -> list[str]:
    periods, actions = list(seasonality.periods()) if seasonality else [], []
    if arima.seasonal_differences:
        actions.append(f"take a seasonal difference at lag {periods.pop(0):g}")
    elif seasonality and seasonality.pattern == "evolving":
        actions.append(f"allow for seasonal autocorrelation at lag {periods.pop(0):g}")
    for period in periods:
        terms = "seasonal dummies" if takes_means(period) else "Fourier terms"
        actions.append(f"fit {terms} for the period {period:g}")
    if arima.differences:
        actions.append(_DIFFERENCING[arima.differences])
    elif found.has_trend and not arima.seasonal_differences:
        actions.append("detrend it")
    return actions


def summarize(
    found: Order,
    seasonality: Seasonality | None,
    arima: Arima,
    adjustments: list[AnalysisAdjustment],
    needs_logarithms: bool,
) -> str:
    """What was done and found, ending with what to do."""
    seasons, done = _of_the_seasons(seasonality), {each.code: each for each in adjustments}
    opening = "Logarithms were taken. " if "logarithms_taken" in done else ""
    actions = ["take logarithms"] if needs_logarithms else []
    if spikes := done.get("outliers_replaced"):
        count = len(spikes.positions)
        opening += "1 spike was set aside. " if count == 1 else f"{count} spikes were set aside. "
        actions.insert(0, "fill in the spike" if count == 1 else "fill in the spikes")
    action = listed([*actions, *_actions(found, seasonality, arima)] or ["leave it alone"])
    statement, guess = _WORDING[finding_of(found)]
    subject = "Apart from that, it" if seasons else "The series"
    if found.doubt is None:
        return f"{opening}{seasons}{subject} {statement}. Before modelling it, {action}."
    return (
        f"{opening}{seasons}The evidence is inconclusive, because {found.doubt}. "
        f"The series is most likely {guess}, so {action}."
    )
