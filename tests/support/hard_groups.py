"""Groups that mislead the plain tests, each drawn afresh, with the findings that are right.

A kind takes a generator, from which it also draws its own lengths, sizes and periods.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.signal import lfilter

import unitroot


class Kind(NamedTuple):
    name: str
    analyze: Callable
    draw: Callable[[np.random.Generator], pd.DataFrame]
    right: tuple[str, ...]


KINDS: dict[str, Kind] = {}


def kind(analyze, *right):
    def register(draw):
        KINDS[draw.__name__] = Kind(draw.__doc__, analyze, draw, right)
        return draw

    return register


def pair_kind(*right):
    return kind(unitroot.analyze_cointegration, *right)


def panel_kind(*right):
    return kind(unitroot.analyze_panel, *right)


def autoregressions(rng, count, nobs, root=1.0):
    """(count, nobs). A stationary one has forgotten its start."""
    return lfilter([1], [1, -root], rng.standard_normal((count, nobs + 50)))[:, 50:]


def framed(rows, frequency=None):
    frame = pd.DataFrame(np.transpose(rows), columns=[f"s{place}" for place in range(len(rows))])
    if frequency:
        frame.index = pd.date_range("2001-01-01", periods=len(frame), freq=frequency)
    return frame


def pair(rng, nobs=200, root=0.7):
    (walk,), (spread,) = autoregressions(rng, 1, nobs), autoregressions(rng, 1, nobs, root)
    return np.array([walk + spread, walk])


def waves(rng, count, nobs, period, size):
    phases = rng.uniform(0, 2 * np.pi, (count, 1))
    sizes = size * rng.uniform(0.8, 1.2, (count, 1))
    return sizes * np.sin(2 * np.pi * np.arange(nobs) / period + phases)


def patterns(rng, count, nobs, period, size):
    return np.tile(size * rng.standard_normal((count, period)), nobs // period + 1)[:, :nobs]


def with_factor(rng, rows, root=1.0):
    return rows + rng.uniform(0.5, 2, (len(rows), 1)) * autoregressions(rng, 1, len(rows[0]), root)


def staggered(rows):
    """The units start in four different years."""
    for place, row in enumerate(rows):
        row[: place % 4 * 12] = np.nan
    return framed(rows, "QS")


@pair_kind("cointegrated")
def plain_pair(rng):
    """A pair whose spread has root 0.7, T = 200"""
    return framed(pair(rng))


@panel_kind("unit_roots")
def daily_waves(rng):
    """Twenty walks of 120 hours, each with a daily wave"""
    rows = autoregressions(rng, 20, 120) + waves(rng, 20, 120, 24, 10)
    return framed(rows, rng.choice(["h", None]))


@panel_kind("unit_roots")
def one_bad_reading(rng):
    """Fifteen walks near 80, one reading recorded as 0"""
    rows = 80 + autoregressions(rng, 15, nobs := rng.choice([60, 100, 200]))
    rows[rng.integers(15), rng.integers(nobs)] = 0
    return framed(rows)


@pair_kind("not_cointegrated")
def twice_integrated(rng):
    """Two unrelated series with two unit roots"""
    return framed(autoregressions(rng, 2, rng.choice([100, 200])).cumsum(axis=1))


@pair_kind("cointegrated_with_break")
def shifted_spread(rng):
    """A pair whose spread shifts once, by ten of its shocks"""
    rows = pair(rng, nobs := rng.choice([200, 400]), rng.choice([0.5, 0.7]))
    rows[0, int(nobs * rng.uniform(0.25, 0.75)) :] += rng.choice([-10, 10])
    return framed(rows)


@pair_kind("not_cointegrated")
def quarterly_walks(rng):
    """Two or three unrelated walks with quarterly patterns"""
    count, nobs = rng.choice([2, 3]), rng.choice([80, 160])
    rows = autoregressions(rng, count, nobs) + patterns(rng, count, nobs, 4, 3)
    return framed(rows, rng.choice(["QS", None]))


@pair_kind("mixed_orders")
def walk_and_noise(rng):
    """A walk beside white noise, or beside a root of 0.5"""
    nobs = rng.choice([100, 200])
    noise = autoregressions(rng, 1, nobs, rng.choice([0, 0.5]))
    return framed([*autoregressions(rng, 1, nobs), *noise])


@pair_kind("all_stationary")
def two_stationary(rng):
    """Two stationary series, with roots up to 0.7"""
    return framed(autoregressions(rng, 2, rng.choice([100, 200]), rng.choice([0, 0.5, 0.7])))


def _listed_last_month(rng, rows):
    prices = 50 * np.exp(0.01 * np.vstack([rows, autoregressions(rng, 1, rows.shape[1])]))
    prices[-1, :-21] = np.nan
    return framed(prices, "B")


@pair_kind("cointegrated")
def late_listing_beside_a_pair(rng):
    """A pair of long price series, a third, and one listed last month"""
    return _listed_last_month(rng, np.vstack([pair(rng, 500), autoregressions(rng, 1, 500)]))


@panel_kind("unit_roots")
def late_listing_in_a_panel(rng):
    """Fifteen long price series, and one listed last month"""
    return _listed_last_month(rng, autoregressions(rng, 15, 500))


@panel_kind("unit_roots")
def staggered_walks(rng):
    """Twelve walks with a common factor, which start in different years"""
    return staggered(with_factor(rng, autoregressions(rng, 12, 100)))


@panel_kind("all_stationary", "some_stationary")
def staggered_stationary(rng):
    """The same with roots of 0.7"""
    return staggered(with_factor(rng, autoregressions(rng, 12, 100, 0.7), 0.7))


@pair_kind("cointegrated")
def growing_prices(rng):
    """Two prices that grow tenfold in 6,000 days, tied in logarithms"""
    return framed(20 * np.exp(0.01 * pair(rng, 6000, 0.95) + np.linspace(0, np.log(10), 6000)))


@pair_kind("not_cointegrated")
def unrelated_walks(rng):
    """Two to four unrelated walks, with or without drift"""
    rows = autoregressions(rng, rng.choice([2, 3, 4]), nobs := rng.choice([100, 200]))
    return framed(rows + rng.choice([0, 0.3]) * np.arange(nobs))


@pair_kind("cointegrated")
def seasonal_spiky_pair(rng):
    """A pair with monthly patterns and a bad reading"""
    rows = 80 + pair(rng, 240) + patterns(rng, 2, 240, 12, 3)
    rows[rng.integers(2), rng.integers(240)] = 0
    return framed(rows, "MS")


@panel_kind("some_stationary")
def a_few_stationary(rng):
    """Twenty series of 100 values, of which four have root 0.5"""
    return framed([*autoregressions(rng, 4, 100, 0.5), *autoregressions(rng, 16, 100)])


@panel_kind("all_stationary")
def all_stationary(rng):
    """Twenty series of 100 values with root 0.5"""
    return framed(autoregressions(rng, 20, 100, 0.5))


@panel_kind("unit_roots")
def one_shared_walk(rng):
    """Ten series that are one walk plus stationary parts"""
    return framed(with_factor(rng, autoregressions(rng, 10, 100, 0.5)))
