"""Series whose order of integration is known. docs/analysis.md describes them in words."""

import math
from typing import NamedTuple

import numpy as np
from scipy.signal import lfilter

_ORDERS = (0.45, 0.47, 0.08)
# So short a series is mostly yearly, and few yearly ones are stationary.
_ORDERS_IF_SHORT = (0.22, 0.68, 0.1)
_BURN_IN = 100


class Draw(NamedTuple):
    values: np.ndarray
    order: int
    shifts: tuple[int, ...] = ()
    """The first position after each shift in the level."""


def _length(rng, shortest, longest):
    return round(math.exp(rng.uniform(math.log(shortest), math.log(longest))))


def _sign(rng, count=None):
    return rng.choice([-1, 1], count)


def _shocks(rng, nobs):
    count = _BURN_IN + nobs
    shocks = rng.standard_t(4, count) / 2**0.5 if rng.random() < 0.2 else rng.standard_normal(count)
    kind = rng.random()
    if kind < 0.15:
        shocks[_BURN_IN + int(rng.uniform(0.15, 0.85) * nobs) :] *= rng.uniform(2, 5) ** _sign(rng)
    elif kind < 0.3:
        shocks *= np.exp(lfilter([0.12], [1, -0.95], rng.standard_normal(count)))
    return shocks / shocks[_BURN_IN:].std()


def _term(rng, lowest=-0.6, highest=0.6):
    return rng.uniform(lowest, highest) if rng.random() < 0.4 else 0.0


def _with_shifts(rng, values, spread, count, sizes, margin):
    nobs = len(values)
    places = np.arange(max(round(margin * nobs), 3), nobs - max(round(margin * nobs), 3) + 1)
    shifts = np.sort(rng.choice(places, min(count, len(places)), replace=False))
    for first in shifts:
        values[first:] += _sign(rng) * rng.uniform(*sizes) * spread
    return tuple(shifts.tolist())


def _integrated(rng, errors, order, root, far_starts):
    """The series, and the spread by which its shifts are measured."""
    if order:
        values = errors[_BURN_IN:].cumsum()
        return values.cumsum() if order == 2 else values, errors[_BURN_IN:].std()
    values = lfilter([1], [1, -root], errors)[_BURN_IN:]
    spread = values.std()
    if rng.random() < far_starts:
        values += _sign(rng) * rng.uniform(3, 10) * spread * root ** np.arange(len(values))
    return values, spread


def _slope(rng, order):
    return _sign(rng) * (rng.uniform(0.1, 0.8) if order else rng.uniform(0.02, 0.3))


def broad(rng, nobs=None):
    """Series without seasons or spikes, of 25 to 250 values unless `nobs` is given."""
    nobs, order = nobs or _length(rng, 25, 250), int(rng.choice(3, p=_ORDERS))
    errors = lfilter([1, _term(rng)], [1, -_term(rng)], _shocks(rng, nobs))
    values, spread = _integrated(rng, errors, order, rng.uniform(0, 0.9), 0.1)
    if rng.random() < 1 / 3:
        values += _slope(rng, order) * np.arange(nobs)
    count = int(rng.integers(1, 3)) if rng.random() < 0.2 else 0
    return Draw(values, order, _with_shifts(rng, values, spread, count, (2.5, 6), 0.1))


def _seasons(rng, nobs, period):
    kind = rng.random()
    if kind < 0.3:
        return rng.uniform(1, 5) * np.sin(2 * np.pi * np.arange(nobs) / period + rng.uniform(0, 7))
    if kind < 0.6:
        return np.resize(rng.uniform(0.5, 4) * rng.standard_normal(period), nobs)
    shocks = rng.uniform(0.2, 1.2) * rng.standard_normal(nobs + 3 * period)
    return lfilter([1], [1] * period, shocks)[3 * period :]


def wider(rng, nobs=None):
    """Shorter and longer series, with stronger terms, cycles, seasons and spikes."""
    nobs = nobs or _length(rng, 10, 1500)
    order = int(rng.choice(3, p=_ORDERS if nobs >= 25 else _ORDERS_IF_SHORT))
    errors = lfilter([1, _term(rng, -0.8, 0.8)], [1, -_term(rng, -0.6, 0.8)], _shocks(rng, nobs))
    root = rng.uniform(0, max(0.9, 1 - 25 / nobs))
    if order < 2 and rng.random() < 0.1:
        modulus, angle = rng.uniform(0.7, 0.95), 2 * np.pi / rng.uniform(5, 25)
        errors = lfilter([1], [1, -2 * modulus * np.cos(angle), modulus**2], _shocks(rng, nobs))
        errors, root = errors / errors.std(), 0.0
    values, spread = _integrated(rng, errors, order, root, 0.3)
    period = int(rng.choice([4, 7, 12]))
    if nobs >= 5 * period and rng.random() < 0.4:
        if order == 1 and rng.random() < 0.2:
            values = lfilter([1], [1, *[0] * (period - 1), -1], errors)[_BURN_IN:]
        else:
            values += _seasons(rng, nobs, period)
    if rng.random() < 1 / 3:
        values += _slope(rng, order) * rng.choice([1, 5]) * np.arange(nobs)
    count = int(rng.integers(1, 2 + min(nobs // 60, 5))) if rng.random() < 0.2 else 0
    shifts = _with_shifts(rng, values, spread, count, (2, 10), 0)
    if rng.random() < 0.15:
        spikes = rng.choice(nobs, rng.integers(1, 2 + min(nobs // 40, 4)), replace=False)
        values[spikes] += _sign(rng, len(spikes)) * rng.uniform(6, 15, len(spikes)) * spread
    return Draw(values, order, shifts)


def counts(rng):
    """Sales with many zeros, and now and then a large order. A third have a wandering rate."""
    nobs, order = _length(rng, 25, 750), int(rng.random() < 1 / 3)
    swings = lfilter([1], [1, -1 if order else -rng.uniform(0, 0.8)], rng.standard_normal(nobs))
    size = rng.uniform(1, 2) if order else rng.uniform(0, 0.6)
    rate = math.exp(rng.uniform(-3, 0.3)) * np.exp(size * (swings - swings.mean()) / swings.std())
    values = rng.poisson(rate).astype(float)
    if rng.random() < 0.3:
        values[rng.random(nobs) < 0.015] += rng.integers(20, 500)
    return Draw(values, order)


def noisy_walk(rng):
    """A walk that is seen through noise, as many measured levels are."""
    nobs = _length(rng, 80, 300)
    values = lfilter([1, -rng.uniform(0.6, 0.8)], [1, -1], _shocks(rng, nobs))[_BURN_IN:]
    return Draw(values + (rng.random() < 1 / 3) * _slope(rng, 0) * np.arange(nobs), 1)


def population(rng):
    """What the probabilities are fitted to."""
    return (broad, wider, noisy_walk, counts)[rng.choice(4, p=(0.63, 0.24, 0.09, 0.04))](rng)
