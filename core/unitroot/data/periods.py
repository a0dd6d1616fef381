"""Finding the length of a cycle in the periodogram, with a controlled rate of false alarms.

A smooth cycle is one high ordinate, at any frequency. A jagged one spreads over the harmonics of
a whole period, none of which need stand out alone. Each kind of search has half of the allowance.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import gammaincc

from unitroot.data.patterns import LONGEST_WITH_MEANS, Waves
from unitroot.kernels.compiler import Floats
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.spectrum import harmonic_sums, surprises, whitened

FALSE_ALARMS = 0.01
SHORTEST = 20
_TAPERED = 0.06
# With fewer, a cycle cannot be told from a series that happens to wander up and down.
_FEWEST_CYCLES = 2.7
_LONGEST_JAGGED, _MOST_MULTIPLES = 400, 31
# Up to this, a whole period is a likelier account of a wave than the wave's own odd length.
_SHORT = 12
# −ln of the p-value that is enough when no search was made.
_KNOWN_BEFOREHAND = 5.3
# A padded periodogram has this many chances to peak for each Fourier frequency.
_CHANCES = 3.0
# Only to choose among lengths that the data cannot tell apart.
ROUND_LENGTHS = (24, 48, 52, 60, 96, 144, 168, 288, 336, 365.25, 672, 1440, 2016, 8766)


class Cycle(NamedTuple):
    period: float
    evidence: float
    """−ln of the p-value, allowing for all the periods that were tried."""


def _gamma_evidence(sums: Floats, shapes: Floats) -> Floats:
    """−ln P(Gamma(shape) > sum); by Chernoff's bound where the probability underflows."""
    tails = gammaincc(shapes, sums)
    if tails.min() > 0:
        return np.asarray(-np.log(tails))
    bounds = sums - shapes - shapes * np.log(np.maximum(sums / shapes, 1))
    return np.where(tails > 0, -np.log(np.maximum(tails, 1e-320)), np.maximum(bounds, 745))


@lru_cache(maxsize=256)
def _whole_periods(longest: int) -> tuple[Floats, Floats]:
    """The candidates, and −ln of their shares of the allowance, which go as 1/period."""
    periods = np.arange(2.0, longest + 1)
    return periods, np.log(2 * periods * (1 / periods).sum())


def _taper(count: int) -> Floats:
    """Fades the ends, whose mismatch would leak into every ordinate alike."""
    position = np.arange(0.5, count)
    weights: Floats = (np.minimum(position, position[::-1]) / (_TAPERED * count)).clip(max=1)
    return weights


class Spectrum:
    """The periodogram of a series' changes, as the surprise of each ordinate."""

    def __init__(self, values: Floats) -> None:
        self._values, self._count = values, len(values) - 1
        changes = values[1:] - values[:-1]
        padding = 8 if self._count < 20_000 else 4 if self._count < 200_000 else 2
        # Zeros up to a length that transforms quickly.
        self._bins = _smooth_number(self._count) // 2
        tapered = (changes - changes.sum() / self._count) * _taper(self._count)
        transform = np.fft.rfft(tapered, 2 * self._bins * padding)
        power = transform.real**2 + transform.imag**2
        # The floor keeps an exactly periodic series finite.
        power += 1e-12 * power.max() + 1e-300
        neighbours = min(max(self._bins // 2, 24), 60)
        self._scores = surprises(whitened(power, padding), padding, 16, neighbours)
        self._padding = padding

    def evidence(self, periods: Floats) -> Floats:
        """−ln of the p-value of each whole period, had it been the only one tried."""
        sums, shapes = harmonic_sums(self._scores, periods)
        # Harmonics that lie close together share the error of one median.
        overlap = 1 + (shapes - 1).clip(0) / self._bins
        return _gamma_evidence(sums / overlap, shapes / overlap)

    def _score_at(self, period: float) -> float:
        return float(self._scores[round(2 * (len(self._scores) - 1) / period)])

    def peaks_at(self, period: float) -> bool:
        """Whether a wave of a length that was known beforehand stands out."""
        return self._score_at(period) > _KNOWN_BEFOREHAND

    def supports(self, period: float) -> bool:
        """The same for a cycle of any shape."""
        if self.peaks_at(period):
            return True
        return (
            period == round(period)
            and self.evidence(np.array([period], float))[0] > _KNOWN_BEFOREHAND
        )

    def has_overtones(self, period: int) -> bool:
        """Whether the harmonics past a whole period's first stand out by themselves."""
        sums, shapes = harmonic_sums(self._scores, np.array([float(period)]))
        further = _gamma_evidence((sums - self._score_at(period)).clip(0), shapes - 1)
        return bool(further[0] > _KNOWN_BEFOREHAND)

    def _jagged(self, multiples_of: int = 1) -> Cycle:
        most = _LONGEST_JAGGED if multiples_of == 1 else _MOST_MULTIPLES
        longest = min(int(self._count / _FEWEST_CYCLES / multiples_of), most)
        if longest < 2:
            return Cycle(1, 0.0)
        periods, penalties = _whole_periods(longest)
        evidence = self.evidence(periods * multiples_of) - penalties
        best = int(evidence.argmax())
        return Cycle(int(periods[best]) * multiples_of, float(evidence[best]))

    def _smooth(self) -> Cycle:
        size = 2 * (len(self._scores) - 1)
        first = math.ceil(_FEWEST_CYCLES * size / self._count)
        # The last bin is left to the whole period 2.
        peak = first + int(self._scores[first : -self._padding].argmax())
        # Half of the allowance is spread evenly over frequencies, and half over their logarithms.
        share = 0.5 / self._bins + 0.5 * self._padding / (peak * math.log(self._bins / 2))
        return Cycle(size / peak, float(self._scores[peak]) + math.log(share / (2 * _CHANCES)))

    def _cycles_off(self, period: float, of: float) -> float:
        """How far a wave is from the nearest harmonic of a period, in cycles over the sample."""
        return abs(self._count / period - max(round(of / period), 1) * self._count / of)

    def _period_of_peak(self, period: float) -> float:
        """By least squares, and whole or round if the data allow it."""
        # In cycles over the sample. A pattern that evolves peaks up to a third of one away.
        slack = max(3 * math.sqrt(3 / self._score_at(period)) / math.pi / 2, 1 / 3)
        whole = round(period)
        is_sharp = period**2 * slack / self._count < 0.5 and whole <= LONGEST_WITH_MEANS
        if is_sharp and abs(self._count / period - self._count / whole) < slack:
            return whole
        for short in range(math.ceil(1.5 * period), _SHORT + 1):
            if self._cycles_off(period, short) < slack:
                return short
        return _fitted_period(self._values, period, slack)

    def _simplest(self, period: int) -> int:
        """A short period that carries a long one's evidence, as a day does a week's."""
        if period <= 2 * _SHORT:
            return period
        periods = np.array([*range(2, period // 3), period], float)
        sums, shapes = harmonic_sums(self._scores, periods)
        evidence = _gamma_evidence(sums, shapes)[:-1]
        best = int(evidence.argmax())
        is_dense = sums[best] / shapes[best] > 2 * sums[-1] / shapes[-1]
        return best + 2 if is_dense and evidence[best] > 2 * _KNOWN_BEFOREHAND else period

    def _completed(self, period: int) -> int:
        """A short multiple whose further harmonics stand out too, as 12's may beside 6's."""
        if 2 * period > _SHORT:
            return period
        sums, shapes = harmonic_sums(self._scores, np.arange(period, _SHORT + 1.0, period))
        further = _gamma_evidence(sums[1:] - sums[0], shapes[1:] - shapes[0])
        fits = (further.argmax() + 2) * period * _FEWEST_CYCLES <= self._count
        return (int(further.argmax()) + 2) * period if fits and further.max() > 6 else period

    def best(self, removed: Sequence[float] = ()) -> float | None:
        """The most evident period, if noise would seldom give one as evident.

        Once some are `removed`, their traces do not count, and a jagged cycle must be a multiple.
        """
        base = next((round(period) for period in removed if period == round(period)), 1)
        jagged, smooth = self._jagged(base), self._smooth()
        if any(self._cycles_off(smooth.period, period) < _FEWEST_CYCLES for period in removed):
            smooth = Cycle(1, 0.0)
        # An evolving pattern leaves power beside each harmonic, but none at a longer cycle.
        if (
            removed
            and jagged.evidence > 0
            and not (self.peaks_at(jagged.period) or self.peaks_at(max(jagged.period / 2, 2)))
        ):
            jagged = Cycle(1, 0.0)
        # A short series gives a rough background, so it must show more.
        if max(jagged.evidence, smooth.evidence) < 40 / self._count - math.log(FALSE_ALARMS):
            return None
        if jagged.evidence >= smooth.evidence:
            period: float = jagged.period if removed else self._simplest(round(jagged.period))
        else:
            period = self._period_of_peak(smooth.period)
        return self._completed(round(period)) if period == round(period) else period


@lru_cache(maxsize=1024)
def _smooth_number(least: int) -> int:
    """The least even number from here on with no prime factor above 5."""
    from scipy.fft import next_fast_len

    return 2 * int(next_fast_len((least + 1) // 2, real=True))


def _fitted_period(values: Floats, period: float, slack: float) -> float:
    from scipy.optimize import minimize_scalar

    count = len(values) - 1

    def residuals(series: Floats, cycles: float) -> Floats:
        waves = Waves([2 * math.pi * cycles / count], len(series))
        left: Floats = np.nan_to_num(ols_detrend(waves.removed(series[np.newaxis]), 2)[0])
        return left

    rest = residuals(values, count / period)
    filtered = values[1:] - values[:-1] * (rest[1:] @ rest[:-1] / max(float(rest @ rest), 1e-300))

    def deviance(cycles: float) -> float:
        left = residuals(filtered, cycles)
        return count * math.log(max(float(left @ left), 1e-300))

    near = count / period
    fit = minimize_scalar(deviance, bounds=(near - 0.5, near + 0.5), options={"xatol": 1e-4})
    period = count / float(fit.x)
    round_length = min(ROUND_LENGTHS, key=lambda length: abs(length - period))
    if abs(count / round_length - fit.x) < 0.5 and deviance(count / round_length) < fit.fun + 7:
        return round_length
    if period <= LONGEST_WITH_MEANS and abs(count / round(period) - fit.x) < slack:
        return round(period)
    # Enough decimals to keep the phase over the sample.
    return round(period, max(0, math.ceil(math.log10(100 * count / period**2))))


def find_period(values: Floats) -> float | None:
    return Spectrum(values).best() if len(values) >= SHORTEST else None
