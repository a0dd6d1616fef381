"""Signs that a series broke once, which every unit root test mistakes for persistence."""

import math
from typing import NamedTuple

import numpy as np

from unitroot.analysis.inquiry import Inquiry
from unitroot.data.oddities import starts_far
from unitroot.data.series import Series
from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats
from unitroot.kernels.detrending import ols_detrend
from unitroot.models import Notice
from unitroot.parts.regression import Regression
from unitroot.results.analysis import Event

_BREAK_LEVEL = 0.025
# Well above the 1% point of the largest Wald statistic over dates for two terms (Andrews 1993).
_CLEAR_WALD = 22
# One change must be this many typical ones, and this share of all variation, to be a jump.
_JUMP_SIZE, _JUMP_SHARE = 9, 0.15


class Account(NamedTuple):
    """What the verdict leaves out."""

    event: Event
    notice: Notice
    sentence: str = ""
    """For the start of the summary, if this is the better account of the series."""


def _event(code: str, series: Series, first: int, last: int | None = None) -> Event:
    return Event(code=code, first=series.position(first), last=series.position(last or first))


def _where(series: Series, index: int) -> str:
    date = series.date(index)
    return f"position {series.position(index)}" if date is None else date[:40]


def _break_wald(values: Floats, after: int) -> float:
    """The Wald statistic of a new level and slope in a first-order autoregression with a trend."""
    since = np.maximum(np.arange(2.0 - after, values.shape[1] + 1 - after), 0) / values.shape[1]
    levels, no_lags = ols_detrend(values, 2), np.zeros(1, np.int64)
    broken = Regression(levels, 2, no_lags, np.array([[np.sign(since), since]]))
    ratio = Regression(levels, 2, no_lags).rss.item() / broken.rss.item()
    return len(since) * (ratio - 1) if math.isfinite(ratio) else 0.0


def _trend_break(inquiry: Inquiry, series: Series) -> Account | None:
    question = "Is there a unit root, allowing for one break?"
    try:
        zivot_andrews = inquiry.ask(question, series, 0, "zivot-andrews", break_in="both")
    except UnitRootError:
        return None  # This check is an extra: the verdict stands without it.
    if (p_value := zivot_andrews.p_value) > 0.5:
        return None
    after = series.index(zivot_andrews.details()["first_after_break"])
    wald = _break_wald(series.sample.values, after)
    # That test rejects for any stationary series, so the break must be clear in itself too.
    is_clear = p_value <= _BREAK_LEVEL and wald > _CLEAR_WALD
    # A large break inflates the test's lags and so costs it power: then less is asked of it.
    is_large = wald > max(2 * _CLEAR_WALD, series.nobs / 4)
    if not (is_clear or is_large):
        return None
    message = (
        f"The series looks stationary around a level or trend that breaks near "
        f"{_where(series, after)}. A break mimics a unit root: analyse each side on its own."
    )
    return Account(_event("break", series, after), Notice(code="likely_break", message=message))


def _jump(series: Series) -> Account | None:
    values = series.sample.values[0]
    changes = values[1:] - values[:-1]
    # Medians are dear, and a jump stands out from the mean too.
    squares = (changes - (values[-1] - values[0]) / len(changes)) ** 2
    if squares.max() < 0.8 * _JUMP_SHARE * squares.sum():
        return None
    sizes = np.abs(changes - np.median(changes))
    largest = int(sizes.argmax())
    is_outlier = sizes[largest] > _JUMP_SIZE * np.median(sizes) > 0
    if not is_outlier or sizes[largest] ** 2 < _JUMP_SHARE * (sizes**2).sum():
        return None
    message = (
        f"The series jumps at {_where(series, largest + 1)}, by far more than it moves "
        "elsewhere. Check for a break or an error in the data, and analyse each side on its own."
    )
    event = _event("jump", series, largest + 1)
    return Account(event, Notice(code="likely_break", message=message))


def other_account(inquiry: Inquiry, series: Series, order: int) -> Account | None:
    """`series` has had its spikes and seasons taken out."""
    # The way back from a far start bends like a broken trend.
    if order == 0 and starts_far(series.sample.values, 1):
        return None
    return (_trend_break(inquiry, series) if order < 2 else None) or _jump(series)
