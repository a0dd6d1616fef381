"""The seasons of one series: which periods it has, whether their pattern holds still, how strong
it is, and the series without it."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from scipy.special import fdtrc, gammaincc

from unitroot.data.patterns import SeasonMeans, Waves, harmonics, takes_means
from unitroot.data.periods import SHORTEST, Spectrum
from unitroot.kernels.compiler import Floats
from unitroot.kernels.decomposition import decompose
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.patterns import less_waves

_MOST_PERIODS = 3
# A shorter series has no room for a second cycle that is worth the search.
_ROOM_FOR_SEVERAL = 150
# With this many cycles, a long whole period gets every harmonic, which is a mean for each season.
_CYCLES_FOR_MEANS = 6
_FEWEST_CYCLES_TO_EVOLVE = 4


@lru_cache(maxsize=256)
def _short_means(period: int, nobs: int) -> SeasonMeans:
    return SeasonMeans(period, nobs)


def _means(period: int, nobs: int) -> SeasonMeans:
    return _short_means(period, nobs) if nobs <= 5000 else SeasonMeans(period, nobs)


def _first_autocorrelation(values: Floats) -> float:
    """Around a linear trend; 0 if nothing is left around it."""
    rest = ols_detrend(values[np.newaxis], 2)[0]
    root = float(rest[1:].dot(rest[:-1]) / rest.dot(rest))
    return root if math.isfinite(root) else 0.0


def _without_means(values: Floats, period: int) -> Floats:
    # Fitted to the changes, which a wandering or curving level does not disturb.
    adjusted = values.copy()
    changes = _means(period, len(values) - 1).removed((values[1:] - values[:-1])[np.newaxis])
    adjusted[1:] = values[0] + changes[0].cumsum()
    adjusted += (values[:period] - adjusted[:period]).sum() / period
    return adjusted


def _without_waves(values: Floats, period: float) -> Floats:
    """By generalised least squares, with only the harmonics that stand out: the others would
    take up the series' own slow movements."""
    frequencies = np.array(harmonics(period))
    if len(values) >= SHORTEST:
        spectrum = Spectrum(values)
        frequencies = frequencies[
            [j == 0 or spectrum.peaks_at(period / (j + 1)) for j in range(len(frequencies))]
        ]
    block = values[np.newaxis]
    root = _first_autocorrelation(Waves(frequencies.tolist(), len(values)).removed(block)[0])
    filtered = block[:, 1:] - root * block[:, :-1]
    cosines, sines = Waves(frequencies.tolist(), len(values) - 1).weights(filtered).reshape(-1, 2).T
    amplitudes = (cosines - 1j * sines) / (np.exp(1j * frequencies) - root)
    weights = np.column_stack([amplitudes.real, -amplitudes.imag]).reshape(1, -1)
    adjusted: Floats = less_waves(block, frequencies, weights)[0]
    return adjusted


def has_means(period: float, nobs: int) -> bool:
    """Whether a pattern is fitted by a mean for each season, and not by waves."""
    return takes_means(period) or (period == round(period) and nobs >= _CYCLES_FOR_MEANS * period)


def without_fixed_patterns(values: Floats, periods: Sequence[float]) -> Floats:
    for period in periods:
        if has_means(period, len(values)):
            values = _without_means(values, round(period))
        else:
            values = _without_waves(values, period)
    return values


def pattern_p_value(values: Floats, period: float) -> float:
    """That of no pattern at all, at a period that was known beforehand.

    A jagged pattern shows in the F ratio of the seasons' means, and a smooth one in its first wave.
    """
    root = _first_autocorrelation(without_fixed_patterns(values, [period]))
    filtered = (values[1:] - root * values[:-1])[np.newaxis]
    count, plain = filtered.shape[1], ols_detrend(filtered, 2)
    fits: list[SeasonMeans | Waves] = [_means(round(period), count)] if takes_means(period) else []
    if period > 12 or not fits:
        fits.append(Waves(harmonics(period, 1), count))
    p_values = []
    for fit in fits:
        rest, spare = ols_detrend(fit.removed(filtered), 2)[0], count - fit.size - 3
        ratio = (plain[0].dot(plain[0]) / rest.dot(rest) - 1) * spare / fit.size
        # An exact fit comes out as NaN.
        p_values.append(
            0.0 if math.isnan(ratio) else float(fdtrc(fit.size, max(spare, 1), max(ratio, 0)))
        )
    return min(p_values) * len(fits)


@lru_cache(maxsize=1024)
def _stability_null(cycles: int, period: int) -> tuple[Floats, float, float]:
    """Each harmonic's degrees of freedom, and the mean and variance of their weighted sum."""
    weights = np.full(period // 2, 2.0)
    weights[-1] -= period % 2 == 0
    eigenvalues = 1 / (2 * np.sin(np.pi * np.arange(1, cycles) / (2 * cycles))) ** 2
    variances = 2 * eigenvalues.var() * weights**2 / (weights * (cycles - 1) + 2)
    return weights, eigenvalues.mean() * weights.sum(), variances.sum()


def stability_p_value(values: Floats, period: int) -> float:
    """That of a pattern that holds still: Canova and Hansen's (1995) idea, cycle by cycle.

    Each harmonic's size in each cycle is a short series of its own, whose partial sums grow if it
    wanders. Its own variance scales them, so autocorrelation within a cycle does no harm, and the
    null has moments in closed form at any period.
    """
    cycles = (len(values) - 1) // period
    if cycles < _FEWEST_CYCLES_TO_EVOLVE:
        return 1.0
    changes = (values[1:] - values[:-1])[-cycles * period :].reshape(cycles, period)
    sizes = np.fft.rfft(changes - changes.sum(axis=0) / cycles)[:, 1:]
    ratios = (np.abs(sizes.cumsum(axis=0)) ** 2).sum(axis=0) / (
        (np.abs(sizes) ** 2).sum(axis=0) + 1e-24
    )
    weights, mean, variance = _stability_null(cycles, period)
    return float(gammaincc(mean**2 / variance, ratios.dot(weights) * mean / variance))


def split_off_season(values: Floats, period: float) -> tuple[Floats, float]:
    """The series less its STL season, and that season's strength (Wang, Smith and Hyndman 2006)."""
    seasonal, trend = decompose(values, round(period))
    both, remainder = ols_detrend(np.array([values - trend, values - trend - seasonal]), 1)
    unexplained = float(remainder.dot(remainder) / both.dot(both))
    exact = float(math.isfinite(both[0]))
    return values - seasonal, exact if math.isnan(unexplained) else max(1 - unexplained, 0.0)


def find_periods(
    values: Floats, known: Sequence[float] = (), calendar: Sequence[float] = ()
) -> list[float]:
    """The periods beyond the `known` ones. Those of the `calendar` need less evidence."""
    periods = list(known)
    room = _MOST_PERIODS if len(values) >= _ROOM_FOR_SEVERAL else int(len(values) >= SHORTEST)
    for _ in range(room - len(known)):
        spectrum = Spectrum(without_fixed_patterns(values, periods))
        new = (cycle for cycle in calendar if cycle not in periods and len(values) > 2 * cycle)
        found = next((cycle for cycle in new if spectrum.supports(cycle)), None)
        found = found or spectrum.best(periods)
        if found is None or found in periods:
            break
        # A cycle of 12 on top of one of 4 or 6 is one pattern, but a week on top of a day is two.
        periods = [p for p in periods if p in known or not (found <= 4 * p and found % p == 0)]
        periods.append(found)
    return sorted(periods[len(known) :])
