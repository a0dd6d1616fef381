"""Signs that a series broke once, which every unit root test mistakes for persistence."""

import numpy as np

from unitroot.data.series import Series
from unitroot.kernels.compiler import Floats
from unitroot.kernels.detrending import ols_detrend
from unitroot.models import Notice
from unitroot.results.test import TestResult

_BREAK_LEVEL = 0.025
# Well above the 1% point of the largest Wald statistic over dates for two terms (Andrews 1993).
_CLEAR_WALD = 22
# One change must be this many typical ones, and this share of all variation, to be a jump.
_JUMP_SIZE, _JUMP_SHARE = 9, 0.15


def _where(series: Series, index: int) -> str:
    date = series.date(index)
    return f"position {series.position(index)}" if date is None else date[:40]


def _unexplained(columns: Floats) -> float:
    """The sum of squares of the last row that the others leave."""
    products = columns @ columns.T
    slopes = np.linalg.lstsq(products[:-1, :-1], products[:-1, -1])[0]
    return float(products[-1, -1] - slopes @ products[:-1, -1])


def _break_wald(values: Floats, after: int) -> float:
    """The Wald statistic of a new level and slope in a first-order autoregression with a trend."""
    since = np.arange(2.0 - after, len(values) + 1 - after).clip(0)
    columns = ols_detrend(np.array([since > 0, since, values[:-1], values[1:]]), 2)
    if not np.isfinite(columns).all():
        return 0.0
    columns /= np.linalg.norm(columns, axis=1, keepdims=True)
    return len(since) * (_unexplained(columns[2:]) / max(_unexplained(columns), 1e-15) - 1)


def trend_break(series: Series, zivot_andrews: TestResult) -> Notice | None:
    after = series.index(zivot_andrews.details["first_after_break"])
    wald, p_value = _break_wald(series.sample.values[0], after), zivot_andrews.p_value
    # That test rejects for any stationary series, so the break must be clear in itself too.
    is_clear = p_value <= _BREAK_LEVEL and wald > _CLEAR_WALD
    # A large break inflates the test's lags and so costs it power: then less is asked of it.
    is_large = p_value <= 0.5 and wald > max(2 * _CLEAR_WALD, series.nobs / 4)
    if not (is_clear or is_large):
        return None
    return Notice(
        code="likely_break",
        message=f"The series looks stationary around a level or trend that breaks near "
        f"{_where(series, after)}. A break mimics a unit root: analyse each side on its own.",
    )


def jump(series: Series) -> Notice | None:
    changes = np.diff(series.sample.values[0])
    sizes = np.abs(changes - np.median(changes))
    largest = int(sizes.argmax())
    is_outlier = sizes[largest] > _JUMP_SIZE * np.median(sizes) > 0
    if not is_outlier or sizes[largest] ** 2 < _JUMP_SHARE * (sizes**2).sum():
        return None
    return Notice(
        code="likely_break",
        message=f"The series jumps at {_where(series, largest + 1)}, by far more than it moves "
        "elsewhere. Check for a break or an error in the data, and analyse each side on its own.",
    )
