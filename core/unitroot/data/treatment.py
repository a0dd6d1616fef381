"""Carrying out an analysis's advice on a series, in the series' own units."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from unitroot.data.arrays import as_floats
from unitroot.data.seasons import without_fixed_patterns
from unitroot.data.spikes import filled_in
from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats, Integers


class Treated(NamedTuple):
    """A series on its way to being stationary."""

    values: Floats
    positions: Integers
    """Where each value stands in the input."""

    @classmethod
    def of(cls, series: Any, fewest: int) -> "Treated":
        values, _ = as_floats(series, ("series",))
        positions = np.flatnonzero(~np.isnan(values))
        if len(positions) < fewest:
            raise UnitRootError(
                "series_too_short",
                f"The series has {len(positions):,} values, and the analysis was of {fewest:,}. "
                "Pass the series that was analysed, with any later values after it.",
                ("series",),
            )
        return cls(values[positions], positions)

    def mended(self, spikes: Sequence[int], period: float) -> "Treated":
        indices = np.flatnonzero(np.isin(self.positions, spikes))
        return self._replace(values=filled_in(self.values, indices, period))

    def in_logarithms(self) -> "Treated":
        if len(bad := self.positions[self.values <= 0]):
            raise UnitRootError(
                "nonpositive_values",
                "The advice is to take logarithms, but the series is zero or negative at "
                f"position {bad[0]}, counting from 0.",
                ("series", int(bad[0])),
            )
        return self._replace(values=np.log(self.values))

    def without_patterns(self, periods: Sequence[float]) -> "Treated":
        if not periods:
            return self
        # The fits expect values of about 1 in size.
        scale = np.abs(self.values).max()
        return self._replace(values=scale * without_fixed_patterns(self.values / scale, periods))

    def differenced(self, times: int, lag: int = 1) -> "Treated":
        values = self.values
        for _ in range(times):
            values = values[lag:] - values[:-lag]
        return Treated(values, self.positions[times * lag :])

    def trend(self) -> Floats:
        line = np.polynomial.Polynomial.fit(self.positions, self.values, 1)
        return np.asarray(line(self.positions))

    def detrended(self) -> "Treated":
        return self._replace(values=self.values - self.trend())

    def padded(self, length: int) -> list[float | None]:
        """Each value at its position in the input, and `None` at the others."""
        entries = np.full(length, None)
        entries[self.positions] = self.values
        return list(entries)
