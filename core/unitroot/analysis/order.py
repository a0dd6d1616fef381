"""Testing from two unit roots down (Dickey and Pantula 1987), with KPSS as a second opinion."""

from typing import NamedTuple

from unitroot.analysis.inquiry import Answer, Inquiry, Subject
from unitroot.analysis.seasonal import Seasons
from unitroot.data.sample import exact_fit
from unitroot.kernels.vectors import is_constant

# A t-ratio beyond this, two-sided 1%, is evidence of a drift or a trend.
_TREND_T = 2.58
# Less is asked of a trend without which the series would not be stationary.
_NEEDED_TREND_T = 1.5
# Trying both a constant and a trend multiplies the chance of a false rejection by about 1/this.
_SHARE_OF_LEVEL = 0.6
# A p-value below this share of the level outweighs a mere rejection by the opposite test.
_OVERWHELMING = 0.1
# KPSS seldom objects when a walk is rejected by chance, so a firm verdict needs this share too.
_FIRM = 0.2
# Without a verdict, stationarity is the better guess only if the unit root's p-value is this low.
_LEANING = 0.1
# Past this length, a series that is worth leaving undifferenced shows it ever more plainly.
_LEANING_FALLS_FROM = 100
# Changes that keep this share of the one before count as evidence of a second unit root.
_PERSISTENT_CHANGES = 0.7
# A cycle of lags costs so much power that the test with them need only lean to stationarity.
_LEANING_WITH_A_CYCLE_OF_LAGS = 0.12


class Order(NamedTuple):
    order: int
    has_trend: bool = False
    doubt: str | None = None
    """Why the evidence is inconclusive, if it is."""
    around_trend: bool = False
    """Whether the tests that decided allowed for a trend."""


class _Judgement(NamedTuple):
    is_stationary: bool
    doubt: str | None = None


def _judge(unit_root: Answer, kpss: Answer, subject: Subject, level: float) -> _Judgement:
    where = "in its changes" if subject.differences else "in its level"
    leaning = _LEANING * min(_LEANING_FALLS_FROM / subject.series.nobs, 1) ** 2
    if unit_root.reject and not kpss.reject and unit_root.p_value > _FIRM * level:
        doubt = f"a unit root {where} is only narrowly rejected"
        return _Judgement(unit_root.p_value <= leaning, doubt)
    if unit_root.reject != kpss.reject:
        return _Judgement(unit_root.reject)
    clear = _OVERWHELMING * level
    if unit_root.reject and unit_root.p_value <= clear:
        if kpss.p_value > clear or subject.features.is_persistent:
            return _Judgement(is_stationary=True)
        return _Judgement(True, f"the tests reject both a unit root and stationarity {where}")
    leans_stationary = unit_root.p_value <= min(leaning, kpss.p_value / 4)
    which = "both a unit root and" if kpss.reject else "neither a unit root nor"
    return _Judgement(leans_stationary, f"the tests reject {which} stationarity {where}")


def _changes(inquiry: Inquiry, changes: Subject) -> _Judgement:
    """A second difference needs evidence for it: a weak test's failure to reject is none."""
    unit_root, kpss = inquiry.unit_root(changes, inquiry.level), inquiry.stationarity(changes)
    leans_stationary, doubt = _judge(unit_root, kpss, changes, inquiry.level)
    persists = changes.features.root > _PERSISTENT_CHANGES
    has_evidence = not unit_root.reject and (kpss.reject or persists)
    return _Judgement(leans_stationary or not has_evidence, doubt)


def _despite_seasonal_roots(inquiry: Inquiry, seasons: Seasons, trend: str) -> bool:
    """Taking out a pattern that evolves leaves noise, behind which a unit root can hide. With a
    cycle of lags, as in the test of Hylleberg, Engle, Granger and Yoo, it cannot."""
    if seasons.steady is None or seasons.seasonality is None:
        return True
    question = "Is there a unit root in the series, allowing for seasonal ones?"
    lags = round(seasons.seasonality.period) - 1
    options = {"trend": trend, "lags": lags, "inference": "asymptotic"}
    answer = inquiry.ask(question, seasons.steady, 0, "weighted-symmetric", **options)
    return answer.p_value <= max(_LEANING_WITH_A_CYCLE_OF_LAGS, inquiry.level)


def _levels(inquiry: Inquiry, seasons: Seasons) -> Order:
    flat = Subject(seasons.adjusted, 0, "c")
    drifts = abs(flat.features.drift_t) > _TREND_T
    level = inquiry.level if drifts else max(round(inquiry.level * _SHARE_OF_LEVEL, 6), 0.001)
    subject = Subject(seasons.adjusted, 0, "ct")
    unit_root = inquiry.unit_root(subject, level)
    around_mean = inquiry.unit_root(flat, level) if flat.starts_far or not drifts else None
    # The way back from a far start looks like a drift, and KPSS takes it for a unit root.
    if around_mean and flat.starts_far and around_mean.p_value <= _OVERWHELMING * inquiry.level:
        return Order(0)
    if around_mean and not drifts:
        fits_better = unit_root.reject or unit_root.p_value < around_mean.p_value
        bar = _TREND_T if around_mean.reject else _NEEDED_TREND_T
        if not (fits_better and flat.features.trend_t > bar):
            subject, unit_root = flat, around_mean
    kpss, trends = inquiry.stationarity(subject), subject is not flat
    is_disputed = unit_root.reject and kpss.p_value <= 2 * inquiry.level
    if is_disputed and subject.reverses and "negative_moving_average" not in inquiry.remedied:
        unit_root = inquiry.despite_moving_average(subject, level)
    is_stationary, doubt = _judge(unit_root, kpss, subject, inquiry.level)
    might_be = is_stationary or unit_root.reject
    if might_be and not _despite_seasonal_roots(inquiry, seasons, subject.trend):
        is_stationary = False
        doubt = None if kpss.reject else "seasonal unit roots leave too little to go on"
    return Order(int(not is_stationary), trends if is_stationary else drifts, doubt, trends)


def find_order(inquiry: Inquiry, seasons: Seasons) -> Order:
    changes = seasons.adjusted.differenced(1)
    if is_constant(changes.sample.values[0]):
        raise exact_fit(changes.sample)
    is_stationary, doubt = _changes(inquiry, Subject(changes, 1, "c"))
    if not is_stationary:
        return Order(2, doubt=doubt)
    found = _levels(inquiry, seasons)
    return found._replace(doubt=found.doubt or doubt) if found.order else found
