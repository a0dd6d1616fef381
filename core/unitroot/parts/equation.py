"""A test's regression written out column by column, to show it.

The kernels compute only what a statistic needs, from series that are already detrended. This is
the same regression as a textbook states it, for one series.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from unitroot.interrupt import checkpoint
from unitroot.kernels.compiler import Floats

CONSTANT = "constant"
_POWERS = (CONSTANT, "trend", "trend_squared", "trend_cubed")
_VALUES_AT_ONCE = 500_000


class Column(NamedTuple):
    """Columns line up at their ends, so a lag is the same array without its last values."""

    name: str
    values: Floats
    unit: int | None = 0
    """Whose units it has: the series' (0), a covariate's or a member's (1 on), or none."""

    def lag(self, steps: int) -> "Column":
        if steps == 0:
            return self
        return Column(f"{self.name}(-{steps})", self.values[:-steps], self.unit)

    def lags(self, count: int) -> list["Column"]:
        return [self.lag(steps) for steps in range(1, count + 1)]

    def changes(self) -> "Column":
        return Column(f"d{self.name}", np.diff(self.values), self.unit)


class Fit(NamedTuple):
    estimates: Floats
    standard_errors: Floats
    residuals: Floats
    deviation: float


@dataclass(frozen=True)
class Equation:
    response: Column
    tested: Sequence[Column]
    lagged: Sequence[Column]
    """The response's own past."""
    others: Sequence[Column]
    rows: int
    definition: str = "y is the series as tested."
    cycle: int = 1
    """The period, of a seasonal regression."""
    criterion: str | None = None
    criteria: Mapping[int, float] = field(default_factory=dict)
    """What `criterion` came to at each count of lags that was tried."""

    @property
    def columns(self) -> list[Column]:
        return [*self.tested, *self.lagged, *self.others]

    @property
    def has_constant(self) -> bool:
        return any(column.name == CONSTANT for column in self.columns)

    def where(self, definition: str) -> "Equation":
        return replace(self, definition=definition)

    def _offsets(self, columns: Sequence[Column]) -> Floats:
        """A constant absorbs any level, and taking it off first saves digits."""
        if not self.has_constant:
            return np.zeros(len(columns))
        return np.array([0.0 if one.name == CONSTANT else one.values[-1] for one in columns])

    def _factor(self, columns: Sequence[Column]) -> Floats:
        """R in the QR of the columns less their offsets and the response, by blocks of rows."""
        arrays = [column.values[-self.rows :] for column in (*columns, self.response)]
        offsets, factor = np.append(self._offsets(columns), 0), np.empty((0, len(arrays)))
        step = max(_VALUES_AT_ONCE // len(arrays), 2 * len(arrays))
        for start in range(0, self.rows, step):
            checkpoint()
            block = np.column_stack([values[start : start + step] for values in arrays]) - offsets
            factor = np.asarray(np.linalg.qr(np.vstack([factor, block]), mode="r"))
        return factor

    def fit(self) -> Fit:
        columns = self.columns
        factor, offsets = self._factor(columns), self._offsets(columns)
        inverse = np.linalg.inv(factor[:-1, :-1])
        residuals = self.response.values[-self.rows :].copy()
        for column, offset, slope in zip(columns, offsets, inverse @ factor[:-1, -1], strict=True):
            residuals -= slope * (column.values[-self.rows :] - offset)
        if self.has_constant:
            inverse[[column.name for column in columns].index(CONSTANT)] -= offsets @ inverse
        deviation = abs(factor[-1, -1]) / math.sqrt(self.rows - len(columns))
        errors = deviation * np.linalg.norm(inverse, axis=1)
        return Fit(inverse @ factor[:-1, -1], errors, residuals, deviation)

    def scores(self, method: str, least: int) -> dict[int, float]:
        """The criterion at each count of lags from `least` on, all on these rows."""
        factor = self._factor([*self.others, *self.tested, *self.lagged])
        level, plain = len(self.others), len(self.others) + len(self.tested)
        fits, rows = factor[:, -1], self.rows
        # Entry k: what is left with k lags.
        variances = np.cumsum(fits[::-1] ** 2)[::-1][plain:] / rows
        charged = np.arange(len(variances), dtype=float)
        if method == "t_stat":
            ratios = (fits * np.sign(np.diagonal(factor)))[plain - 1 : -1] / np.sqrt(variances)
            return dict(list(enumerate(ratios.tolist()))[max(least, 1) :])
        if method in ("maic", "mbic"):
            gammas = np.cumsum(np.linalg.inv(factor[:-1, :-1])[level] * fits[:-1])[plain - 1 :]
            charged += (gammas * factor[level, level]) ** 2 / variances
        values = np.log(variances) + _penalty(method, rows) * charged
        return dict(list(enumerate(values.tolist()))[least:])


def _penalty(method: str, rows: int) -> float:
    """What a criterion adds to ln σ² for each coefficient, as in the kernels' `lag_penalty`."""
    heavier = {"bic": math.log(rows), "hq": 2 * math.log(math.log(rows))}
    return heavier.get(method.removeprefix("m"), 2.0) / rows


def polynomial(terms: int, rows: int) -> list[Column]:
    """Time counts the regression's rows from 1, as in statsmodels."""
    time = np.arange(1.0, rows + 1)
    return [Column(name, time**power, None) for power, name in enumerate(_POWERS[:terms])]


def dickey_fuller(
    levels: Column, lags: int, terms: int, extras: Sequence[Column] = (), skip: int = 0
) -> Equation:
    """The regression that `Regression` computes."""
    changes = levels.changes()
    rows = len(changes.values) - max(lags, skip)
    others = [*extras, *polynomial(terms, rows)]
    return Equation(changes, [levels.lag(1)], changes.lags(lags), others, rows)
