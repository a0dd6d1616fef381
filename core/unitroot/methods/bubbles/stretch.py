"""The clearest explosive stretch: the peak of `gsadf`, checked against what passes for a bubble.

Each check takes the place of a bootstrap or a table that the analysis has no time for.
"""

import math
from typing import NamedTuple

import numpy as np

from unitroot.kernels.compiler import Floats
from unitroot.methods.bubbles.findings import peak_of, sign_agreement
from unitroot.methods.bubbles.windows import Windows, default_window, largest

# Longer series are thinned to this, which leaves a walk a walk and keeps the work linear.
_LONGEST, _SHORTEST = 250, 20
# About the 1% point of `gsadf`, at any length between those.
_CLEAR_TAU = 2.6
_CLEAR_ROBUST_T = 3.0
# Changes more autocorrelated than this come of a second unit root.
_MOST_MOMENTUM = 0.65
# The 10% point of the largest value of a Brownian bridge.
_UNSTEADY = 1.22
# Of a stretch: two dates, a constant, a root and a collapse.
_PARAMETERS = 5
# The median distance between two standard normal draws.
_MEDIAN_GAP = 0.954


class Stretch(NamedTuple):
    first: int
    last: int
    """Indices of the series, both inside the stretch."""
    unexplained: float
    """The share of the changes' variation that is left, once it and one collapse are fitted."""


def _centred(values: Floats) -> Floats:
    centred: Floats = values - values.mean()
    return centred


def _starts(y: Floats, window: int) -> tuple[int, int]:
    """Of the windows that end with y: where that of the largest τ starts, and the index from which
    an explosive root, after a walk, fits best. The first takes in some of the calm before."""
    levels, changes = y[-2::-1] - y[-1], np.diff(y)[::-1]
    counts = np.arange(1, len(y))

    def products(left: Floats, right: Floats) -> Floats:
        return np.cumsum(left * right) - np.cumsum(left) * np.cumsum(right) / counts

    spread, cross = products(levels, levels), products(levels, changes)
    left = products(changes, changes) - cross**2 / spread
    taus = np.nan_to_num(cross * np.sqrt((counts - 2) / (spread * left)), posinf=0)
    gains = np.where(taus > 0, np.cumsum(changes**2) - left, 0)
    return len(y) - window - int(taus[window - 2 :].argmax()), len(y) - 1 - int(gains.argmax())


def _step(changes: Floats) -> int:
    """How many of the changes come before the step that fits them best."""
    before = np.arange(1, len(changes))
    gains = np.cumsum(_centred(changes))[:-1] ** 2 / (before * (len(changes) - before))
    return 1 + int(gains.argmax())


def _is_steady(changes: Floats) -> bool:
    """Whether they have one mean, as after a mere change of drift."""
    if len(changes) < 3:
        return False
    spread = np.median(np.abs(np.diff(changes))) / _MEDIAN_GAP
    widest = np.abs(np.cumsum(_centred(changes))).max()
    return bool(widest < _UNSTEADY * spread * math.sqrt(len(changes)))


def _fit(y: Floats) -> tuple[Floats, float]:
    """The errors of Δy on its level, and the level's t-ratio by White's HC3 variance."""
    level, changes = _centred(y[:-1]), _centred(np.diff(y))
    errors = changes - level * (level @ changes) / (level @ level)
    weighted = level * errors / (1 - 1 / len(level) - level**2 / (level @ level))
    return errors, float(level @ changes / np.linalg.norm(weighted))


def _stretch(values: Floats) -> Stretch | None:
    moves = np.diff(values)
    # A steady drift makes false bubbles. A short bubble hardly moves the median change.
    drift = np.partition(moves, len(moves) // 2)[len(moves) // 2]
    y = values - drift * np.arange(len(values))
    windows = Windows(len(y), default_window(len(y)), lags=0)
    path = windows.largest_taus(y[np.newaxis], windows.ends)
    if not (tau := largest(path).item()) > _CLEAR_TAU:
        return None
    last, changes = peak_of(path[0], len(y)) - 1, moves - drift
    first, onset = _starts(y[: last + 1], windows.shortest)
    errors, robust_t = _fit(y[first : last + 1])
    outside = np.concatenate([changes[:first], changes[last:]])
    left = errors @ errors + np.sort(outside**2)[:-1].sum()
    calm = outside if 3 * len(outside) > len(y) else errors
    step = first + _step(changes[first:last])
    speeds_up = abs(moves[step:last].mean()) > abs(moves[first:step].mean())
    # A shift in volatility makes false bubbles too, and so does a change of drift.
    if not (robust_t > _CLEAR_ROBUST_T and speeds_up) or _is_steady(changes[step:]):
        return None
    throughout = _fit(values)[0]
    if throughout @ throughout < left:
        onset, last, calm, left = 0, len(y) - 1, throughout, throughout @ throughout
    momentum = max(math.sin(math.pi / 2 * sign_agreement(calm)), 0.0)
    if momentum > _MOST_MOMENTUM or tau * math.sqrt((1 - momentum) / (1 + momentum)) < _CLEAR_TAU:
        return None
    return Stretch(onset, last, float(left / np.sum(_centred(changes) ** 2)))


def _grows_steadily(values: Floats, stretch: Stretch) -> bool:
    """Whether a walk in the logarithms has the better BIC."""
    if values.min() <= 0:
        return False
    logarithms, nobs = np.log(values), len(values)
    is_whole = (stretch.first, stretch.last) == (0, nobs - 1)
    unexplained = stretch.unexplained * nobs ** ((1 if is_whole else _PARAMETERS) / nobs)
    in_logarithms = np.diff(logarithms).var() * np.exp(2 * logarithms[1:].mean())
    return bool(in_logarithms < unexplained * np.diff(values).var())


@np.errstate(all="ignore")
def explosive_stretch(values: Floats) -> Stretch | None:
    """The clearest one, if there is any."""
    step = math.ceil(len(values) / _LONGEST)
    skipped = (len(values) - 1) % step
    thinned = values[skipped::step]
    found = _stretch(thinned) if len(values) >= _SHORTEST else None
    if found and _grows_steadily(thinned, found):
        found = _stretch(np.log(thinned))
    if found is None:
        return None
    return found._replace(first=skipped + step * found.first, last=skipped + step * found.last)
