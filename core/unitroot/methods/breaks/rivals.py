"""Whether a broken trend fits a series better than the accounts that pass for one.

A walk under noise has stretches that look like levels, and a volatile stretch looks like a break.
So the models are compared by BIC, with each error weighted by the volatility at its time.
"""

import math
from collections.abc import Sequence

import numpy as np

from unitroot.inference.runner import Run
from unitroot.kernels.compiler import Floats
from unitroot.kernels.draws import accumulate
from unitroot.models import Notice

# The leads in BIC that a break needs. They are large because its date was searched for.
_OVER_AUTOREGRESSION, _OVER_NOISY_WALK = 14, 20
# Which of a constant, a trend, the step, the ramp and the last value each model has.
_UNBROKEN = np.array([[1, 0, 0, 0, 1], [1, 1, 0, 0, 1]])
_BROKEN = np.array(
    [[1, *terms, lag] for terms in ((0, 1, 0), (1, 1, 0), (1, 0, 1), (1, 1, 1)) for lag in (0, 1)]
)
# The share of a shock that the next change undoes, from a plain walk to noise around a line.
_REVERSALS = (0.0, 0.3, 0.5, 0.62, 0.72, 0.8, 0.88, 0.95)
# Twice the log-likelihood that a second variance must gain: about its 1% point over all dates.
_CLEAR_SHIFT = 12
_SHORTEST_REGIME = 8
# Below this share of the total, a sum of squares from cross-products is rounding.
_RESOLUTION = 1e-13


def step_and_ramp(nobs: int, after: int) -> Floats:
    """They start after this many observations."""
    since = np.maximum(np.arange(1.0 - after, nobs + 1 - after), 0) / nobs
    return np.array([np.sign(since), since])


def _weights(errors: Floats) -> Floats:
    """One over the errors' spread, on either side of a clear shift in it."""
    count, squares = len(errors), errors**2
    if count < 2 * _SHORTEST_REGIME:
        return np.ones(count)
    # The errors at the break itself are no sign of volatility.
    squares = np.minimum(squares, np.partition(squares, -3)[-3])
    before = np.arange(_SHORTEST_REGIME, count - _SHORTEST_REGIME + 1)
    early = squares.cumsum()[before - 1] / before
    late = squares[::-1].cumsum()[count - before - 1] / (count - before)
    deviances = before * np.log(early) + (count - before) * np.log(late)
    best = int(deviances.argmin())
    if not _CLEAR_SHIFT < count * np.log(squares.mean()) - deviances[best] < math.inf:
        return np.ones(count)
    variances: Floats = np.where(np.arange(count) < before[best], early[best], late[best])
    return variances**-0.5


def _least_bic(products: Floats, parameters: Floats | int, count: int) -> float:
    """Of some regressions, each given by its cross-products with the response last."""
    left = np.linalg.det(products) / np.linalg.det(products[:, :-1, :-1])
    left = np.fmax(left, _RESOLUTION * products[:, -1, -1])
    # By the degrees of freedom of the largest model, or short series would often seem to break.
    freedom = count - _BROKEN.shape[1]
    return float(np.min(freedom * np.log(left) + parameters * math.log(count)))


def _of_regressions(rows: Floats, models: Floats) -> float:
    kept = np.column_stack([models, np.ones(len(models))])[:, np.newaxis]
    # A term that a model lacks becomes one that is orthogonal to everything.
    products = (rows @ rows.T) * kept * kept.transpose(0, 2, 1) + np.eye(len(rows)) * (1 - kept)
    return _least_bic(products, models.sum(axis=1), rows.shape[1])


def _of_noisy_walks(changes: Floats, weights: Floats) -> float:
    """MA(1) changes, by regression on the shock before the first and on a drift."""
    block, starts = np.array([np.zeros_like(changes), np.ones_like(changes), changes]), np.eye(3)[0]
    products = np.empty((len(_REVERSALS), 3, 3))
    for product, reversal in zip(products, _REVERSALS, strict=True):
        rows = accumulate(block, reversal, starts) * weights
        product[:] = rows @ rows.T
    products[0, 0, 0] = 1.0  # A plain walk has forgotten that shock.
    return _least_bic(products, 3, len(changes))


@np.errstate(all="ignore")
def outdoes_rivals(values: Floats, after: int) -> bool:
    """For a break after this many observations."""
    y, count = (values - values.mean()) / values.std(), len(values) - 1
    terms = np.vstack([step_and_ramp(count, 0), step_and_ramp(count, after - 1), y[:-1]])
    weights = _weights(y[1:] - np.linalg.lstsq(terms.T, y[1:], rcond=None)[0] @ terms)
    rows = np.vstack([terms, y[1:]]) * weights
    broken = _of_regressions(rows, _BROKEN)
    return (
        _of_regressions(rows, _UNBROKEN) - broken > _OVER_AUTOREGRESSION
        and _of_noisy_walks(np.diff(y), weights) - broken > _OVER_NOISY_WALK
    )


def warnings_despite_breaks(run: Run, dates: Sequence[int]) -> tuple[Notice, ...]:
    """Noise around a broken trend has the autocorrelations of a walk with a negative moving
    average. So that warning goes where a break is clearly the better account."""
    notices: tuple[Notice, ...] = run.fields["warnings"]
    others = tuple(notice for notice in notices if notice.code != "negative_moving_average")
    values = run.series.sample.values[0]
    is_explained = others != notices and any(outdoes_rivals(values, after) for after in dates)
    return others if is_explained else notices
