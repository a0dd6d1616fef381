"""Three estimates of d from a series' lowest m Fourier frequencies."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from unitroot import costs
from unitroot.inference.tables.simulate import block_sizes
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.vectors import ROUNDING_ERROR
from unitroot.kernels.whittle import STENCIL, filtered_sums, local_whittle, lowest_minima

LOWEST, HIGHEST = -1.0, 2.2
FEWEST_FREQUENCIES = 4

Complexes = NDArray[np.complex128]

_WINDOW_ERRORS = 2.576
# Past this m·T or this T, Fourier transforms beat an inner product for each frequency.
_MOST_DIRECT_PRODUCTS, _LONGEST_DIRECT = 60_000, 700


def default_bandwidth(nobs: int) -> int:
    return int(nobs**0.65)


def fractional_filters(orders: Floats, nobs: int) -> Floats:
    """The weights of Δᵈ, one row an order: π₀ = 1 and πₖ = πₖ₋₁·(k − 1 − d)/k."""
    ratios, lags = np.ones((len(orders), nobs)), np.arange(1, nobs)
    ratios[:, 1:] = (lags - 1 - orders[:, np.newaxis]) / lags
    return ratios.cumprod(axis=1)


def filtered(block: Floats, filters: Floats) -> Floats:
    """Each row through its filter, or all through one, with zeros before the start."""
    nobs = block.shape[1]
    padded = 1 << (2 * nobs - 2).bit_length()
    return np.fft.irfft(np.fft.rfft(block, padded) * np.fft.rfft(filters, padded))[:, :nobs]


def _centred(values: Floats) -> Floats:
    centred: Floats = values - values.mean()
    return centred


@dataclass(frozen=True)
class Frequencies:
    """λⱼ = 2πj/T for j = 1…m."""

    nobs: int
    count: int

    @cached_property
    def angles(self) -> Floats:
        return 2 * np.pi * np.arange(1.0, self.count + 1) / self.nobs

    def transform(self, block: Floats) -> Complexes:
        return np.fft.rfft(block)[:, 1 : self.count + 1]

    def periodogram(self, block: Floats) -> Floats:
        """Zero at frequencies that are absent, as seasonal ones are after adjustment. NaN for a
        row that lacks half of them, as only a formula does."""
        ordinates = np.abs(self.transform(block)) ** 2
        ordinates[ordinates <= self.nobs * ROUNDING_ERROR**2] = 0.0
        ordinates[2 * np.count_nonzero(ordinates, axis=1) <= self.count] = np.nan
        return ordinates

    def cost(self) -> float:
        return costs.fourier_transforms(self.nobs) / 4 + costs.passes(self.count, 10)


@dataclass(frozen=True)
class LogPeriodogram:
    """The slope of ln Iⱼ on aⱼ = −2·ln(2·sin(λⱼ/2)) (Geweke and Porter-Hudak 1983)."""

    frequencies: Frequencies

    @cached_property
    def _regressor(self) -> Floats:
        return _centred(-2 * np.log(2 * np.sin(self.frequencies.angles / 2)))

    @property
    def standard_error(self) -> float:
        return math.pi / math.sqrt(6 * (self._regressor**2).sum())

    def estimate(self, ordinates: Floats) -> Floats:
        """Over the frequencies that are present."""
        present = ordinates != 0
        means = (present * self._regressor).sum(axis=1) / present.sum(axis=1)
        regressors = present * (self._regressor - means[:, np.newaxis])
        products = (np.log(np.where(present, ordinates, 1.0)) * regressors).sum(axis=1)
        slopes: Floats = products / (regressors**2).sum(axis=1)
        return slopes


def whittle(ordinates: Floats, angles: Floats, shift: float = 0.0) -> Floats:
    """Minimises ln mean(λⱼ^(2d)·Iⱼ) − 2d·mean(ln λⱼ) (Robinson 1995), for a series that was
    differenced `shift` times."""
    logs = _centred(2 * np.log(angles))
    return shift + local_whittle(ordinates, logs, LOWEST - shift, HIGHEST - shift)


@dataclass(frozen=True)
class ExactWhittle:
    """Minimises ln mean Iⱼ(Δᵈ(x − (1 − w(d))·x₁)) − 2d·mean(ln λⱼ), near a first estimate
    (Shimotsu 2010). w falls from 1 at d = ½ to 0 at d = ¾."""

    frequencies: Frequencies

    @cached_property
    def _tapered_angles(self) -> Floats:
        count, changes = self.frequencies.count, self.frequencies.nobs - 1
        return 2 * np.pi * (np.arange(1, count + 1) + 0.5) / changes

    @cached_property
    def _half_window(self) -> float:
        spread = (_centred(np.log(2 * np.sin(self._tapered_angles / 2))) ** 2).sum()
        return _WINDOW_ERRORS * math.sqrt(3 / (8 * spread))

    @property
    def _step(self) -> float:
        """The objective's terms grow at most like T^(2d), so this keeps about nine digits."""
        return 0.3 / math.log(self.frequencies.nobs)

    @property
    def _node_count(self) -> int:
        return math.ceil(min(2 * self._half_window, HIGHEST - LOWEST) / self._step) + STENCIL

    @property
    def _is_direct(self) -> bool:
        nobs = self.frequencies.nobs
        return nobs <= _LONGEST_DIRECT and nobs * self.frequencies.count <= _MOST_DIRECT_PRODUCTS

    def window(self, block: Floats) -> tuple[Floats, Floats]:
        """Around the estimate from the tapered changes (Hurvich and Chen 2000)."""
        changes = block.shape[1] - 1
        plain = np.fft.fft(np.diff(block))[:, 1 : self.frequencies.count + 2]
        # The taper 1 − exp(2πi(t − ½)/n) takes each frequency less the next one, turned.
        tapered = plain[:, :-1] - np.exp(-1j * np.pi / changes) * plain[:, 1:]
        first = whittle(np.abs(tapered) ** 2, self._tapered_angles, shift=1.0)
        first, half = np.nan_to_num(first), self._half_window
        return np.maximum(first - half, LOWEST), np.minimum(first + half, HIGHEST)

    def estimate(self, block: Floats, lows: Floats, highs: Floats) -> Floats:
        firsts = np.floor(lows / self._step).astype(np.int64) - (STENCIL // 2 - 1)
        sums = self._direct_sums(block, firsts) if self._is_direct else self._sums(block, firsts)
        mean_log = float(np.log(self.frequencies.angles).mean())
        return lowest_minima(sums, self._orders(firsts), self._step, mean_log, lows, highs)

    def _orders(self, nodes: Integers) -> Floats:
        return nodes.astype(np.float64) * self._step

    def _filters(self, nodes: Integers) -> tuple[Floats, Complexes]:
        """Those at these nodes of the lattice, and the transforms of what they make of ones."""
        filters = fractional_filters(self._orders(nodes), self.frequencies.nobs)
        return filters, self.frequencies.transform(filters.cumsum(axis=1))

    def _direct_sums(self, block: Floats, firsts: Integers) -> Floats:
        nobs, count, least = block.shape[1], self._node_count, firsts.min()
        filters, of_ones = self._filters(np.arange(least, firsts.max() + count))
        turns = 2 * np.pi * np.arange(nobs) / nobs
        phases = np.outer(np.arange(1, self.frequencies.count + 1), np.arange(nobs)) % nobs
        waves = np.stack([np.cos(turns)[phases], -np.sin(turns)[phases]], axis=1)
        parts = np.stack([of_ones.real, of_ones.imag], axis=2)
        return filtered_sums(block, waves, filters, parts, firsts - least, count)

    def _sums(self, block: Floats, firsts: Integers) -> Floats:
        """The same by Fourier transforms, for a few pairs of a row and a node at a time."""
        (rows, nobs), count = block.shape, self._node_count
        padded = 1 << (2 * nobs - 2).bit_length()
        spectra, sums, done = np.fft.rfft(block, padded), np.empty((rows, 3, count)), 0
        for size in block_sizes(rows * count, nobs):
            offsets, own = np.divmod(np.arange(done, done := done + size), rows)
            nodes, which = np.unique(firsts[own] + offsets, return_inverse=True)
            filters, of_ones = self._filters(nodes)
            series = np.fft.irfft(spectra[own] * np.fft.rfft(filters, padded)[which])[:, :nobs]
            plain = self.frequencies.transform(series)
            from_start = plain - block[own, :1] * of_ones[which]
            pairs = ((plain, plain), (plain, from_start), (from_start, from_start))
            for index, (left, right) in enumerate(pairs):
                sums[own, index, offsets] = (left * right.conj()).real.sum(axis=1)
        return sums

    def cost(self) -> float:
        nobs, count = self.frequencies.nobs, self.frequencies.count
        node = 1.5 * costs.fourier_transforms(nobs)
        if self._is_direct:
            node = costs.passes(nobs + 60, 0.14 * count)
        searching = costs.passes(round(200 * self._half_window) + 35, 35)
        return self._node_count * node + searching + 3 * self.frequencies.cost()
