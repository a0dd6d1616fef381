"""Other accounts of a series, which unit root tests mistake for persistence: a break, a bubble."""

import math
from typing import NamedTuple

import numpy as np

from unitroot.analysis.inquiry import Inquiry
from unitroot.data.diagnostics import features_of
from unitroot.data.series import Series
from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats
from unitroot.kernels.detrending import ols_detrend
from unitroot.methods.breaks.perron import PerronSpec
from unitroot.methods.breaks.rivals import outdoes_rivals, step_and_ramp
from unitroot.methods.bubbles.stretch import explosive_stretch
from unitroot.methods.catalogue import procedure_for
from unitroot.models import Notice
from unitroot.parts.regression import Regression
from unitroot.results.analysis import Event

_BREAK_LEVEL = 0.05
# Above the 1% point of the largest Wald statistic over dates for two terms (Andrews 1993).
_CLEAR_WALD, _LARGE_WALD = 18, 30
# The 5% point of Zivot and Andrews (1992) rather than Perron's, as the date was searched for.
_CLEAR_RETURN = -5.08
# One change must be this many typical ones, and this share of all variation, to be a jump.
_JUMP_SIZE, _JUMP_SHARE = 9, 0.15
# And this many of the changes nearby on either side, lest a volatile stretch pass for one.
_NEARBY, _NEARBY_SIZE = 6, 4


class Rival(NamedTuple):
    """Another account of the series, which the verdict leaves out."""

    event: Event
    notice: Notice
    sentence: str = ""
    """For the start of the summary, if this is the better account of the series."""
    unexplained: float = math.inf
    """The share of the changes' variation that such an account leaves."""


def _event(code: str, series: Series, first: int, last: int | None = None) -> Event:
    return Event(code=code, first=series.position(first), last=series.position(last or first))


def _where(series: Series, index: int) -> str:
    date = series.date(index)
    return f"position {series.position(index)}" if date is None else date[:40]


def _squares_left(values: Floats, after: int) -> tuple[float, float]:
    """By a first-order autoregression with a trend: without a new level and slope, and with."""
    levels, no_lags = ols_detrend(values, 2), np.zeros(1, np.int64)
    dummies = step_and_ramp(values.shape[1], after)[np.newaxis, :, 1:].copy()
    return Regression(levels, 2, no_lags).rss.item(), Regression(
        levels, 2, no_lags, dummies
    ).rss.item()


def _best_date(values: Floats, near: int) -> int:
    """By least squares on the series itself, since Zivot-Andrews tends to date a break early."""
    nobs, levels = values.shape[1], ols_detrend(values, 2)[0]

    def explained(after: int) -> float:
        step, ramp = ols_detrend(step_and_ramp(nobs, after), 2)
        ramp -= step * (step @ ramp) / (step @ step)
        return float((step @ levels) ** 2 / (step @ step) + (ramp @ levels) ** 2 / (ramp @ ramp))

    return max(range(max(near - 2, 3), min(near + 2, nobs - 3) + 1), key=explained)


def _returns_to_its_trend(series: Series, after: int) -> bool:
    """Zivot-Andrews also rejects for a walk that jumps. Perron's regression does not."""
    spec = PerronSpec(break_after=after, break_in="both", lag_method="bic")
    outcome = procedure_for(spec, series.sample.shape).evaluate(series.sample)
    return bool(outcome.statistics[None].item() < _CLEAR_RETURN)


def _trend_break(inquiry: Inquiry, series: Series) -> Rival | None:
    question, values = "Is there a unit root, allowing for one break?", series.sample.values
    try:
        zivot_andrews = inquiry.ask(question, series, 0, "zivot-andrews", break_in="both")
    except UnitRootError:
        return None  # This check is an extra: the verdict stands without it.
    if (p_value := zivot_andrews.p_value) > 0.5:
        return None
    after = series.index(zivot_andrews.details()["first_after_break"])
    plain, broken = _squares_left(values, after)
    wald = (series.nobs - 1) * (plain / broken - 1)
    # That test rejects for any stationary series, so the break must be clear in itself too.
    is_clear = p_value <= _BREAK_LEVEL and wald > _CLEAR_WALD
    # A large break inflates the test's lags and so costs it power: then less is asked of it.
    if not (is_clear or wald > _LARGE_WALD):
        return None
    after = _best_date(values, after)
    if not outdoes_rivals(values[0], after):
        return None
    event, last, first = (
        _event("break", series, after),
        _where(series, after - 1),
        _where(series, after),
    )
    if not _returns_to_its_trend(series, after):
        message = (
            f"The level or trend seems to break between {last} and {first}, though the series may "
            "wander on either side too. Analyse each side on its own."
        )
        return Rival(event, Notice(code="likely_break", message=message))
    finding = f"The series looks stationary around a break at {last}"
    message = (
        f"{finding}: it has a new level or trend from {first} on. A break mimics a unit root: "
        "analyse each side on its own, or fit the break."
    )
    sentence = f"{finding}, which the rest of this summary does not allow for."
    unexplained = broken / ((series.nobs - 1) * np.diff(values[0]).var())
    return Rival(event, Notice(code="likely_break", message=message), sentence, unexplained)


def _explosion(series: Series) -> Rival | None:
    stretch = explosive_stretch(series.sample.values[0])
    if stretch is None:
        return None
    first, last = _where(series, stretch.first), _where(series, stretch.last)
    finding = f"The series looks explosive from about {first} to {last}"
    message = (
        f"{finding}: it moves ever faster away from where it was, and no differencing makes that "
        "stationary. If that is compound growth, take logarithms. Otherwise `gsadf` with "
        "`inference: auto` tests and dates such stretches."
    )
    return Rival(
        _event("explosive", series, stretch.first, stretch.last),
        Notice(code="likely_explosive", message=message),
        f"{finding}, which the rest of this summary does not allow for.",
        stretch.unexplained,
    )


def _excursion(series: Series, first: int, last: int) -> Rival:
    message = (
        f"The series jumps at {_where(series, first)} and is back by {_where(series, last + 1)}. "
        "Such values make any series look stationary, and these were not filled in. Check the data."
    )
    return Rival(_event("jump", series, first, last), Notice(code="outliers", message=message))


def _jump(series: Series) -> Rival | None:
    values = series.sample.values[0]
    changes = values[1:] - values[:-1]
    # Medians are dear, and a jump stands out from the mean too.
    squares = (changes - (values[-1] - values[0]) / len(changes)) ** 2
    if squares.max() < 0.8 * _JUMP_SHARE * squares.sum():
        return None
    changes -= np.median(changes)
    sizes = np.abs(changes)
    largest = int(sizes.argmax())
    is_outlier = sizes[largest] > _JUMP_SIZE * np.median(sizes) > 0
    if not is_outlier or sizes[largest] ** 2 < _JUMP_SHARE * (sizes**2).sum():
        return None
    shares = changes / changes[largest]
    start, end = max(largest - _NEARBY, 0), largest + 1 + _NEARBY
    back = start + int(shares[start:end].argmin())
    is_undone = shares[back] < -0.5
    if is_undone:
        shares[back] = 0.0
    sides = shares[start:largest], shares[largest + 1 : end]
    if any(_NEARBY_SIZE**2 * (side @ side) > len(side) for side in sides):
        return None
    if is_undone:
        return _excursion(series, min(largest, back) + 1, max(largest, back))
    message = (
        f"The series jumps at {_where(series, largest + 1)}, by far more than it moves "
        "elsewhere. Check for a break or an error in the data, and analyse each side on its own."
    )
    event = _event("jump", series, largest + 1)
    return Rival(event, Notice(code="likely_break", message=message))


def other_account(
    inquiry: Inquiry, series: Series, order: int, unlogged: Series | None = None
) -> Rival | None:
    """`series` has had its spikes and seasons taken out. `unlogged` is the series before the
    analysis chose logarithms, which also straighten an explosive root."""
    # The way back from a far start bends like a broken trend.
    if order == 0 and features_of(series, 1).starts_far:
        return None
    broken = _trend_break(inquiry, series) if order < 2 else None
    explosion = _explosion(series) or (_explosion(unlogged) if unlogged else None)
    accounts = [account for account in (explosion, broken) if account]
    return min(accounts, key=lambda account: account.unexplained) if accounts else _jump(series)
