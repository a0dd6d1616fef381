"""The sieve wild bootstrap of a series with a unit root (Cavaliere and Taylor 2009)."""

from typing import Self

import numpy as np

from unitroot import costs
from unitroot.data.sample import Sample, Shape
from unitroot.kernels.compiler import Floats
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.draws import arma_filter, sieve_walks
from unitroot.kernels.vectors import rescale
from unitroot.models import Notice
from unitroot.parts.lags import LagSearch, lag_rule, schwert

_LARGEST_ROOT = 0.99
_NONE = np.empty(0)

_EXPLOSIVE = Notice(
    code="explosive_sieve",
    message="The autoregression fitted to the differences is explosive or nearly so, and was "
    "shrunk for the bootstrap. The series may have a second unit root: test its differences.",
)


class Sieve:
    """A shock for each change, and the coefficients β that give the changes their memory."""

    def __init__(self, shocks: Floats, lag_coefficients: Floats) -> None:
        start = np.sqrt(np.mean(shocks[: schwert(len(shocks))] ** 2))
        self._shocks = np.concatenate([[start], shocks])
        self._lag_coefficients, self.notices = _stabilized(lag_coefficients)

    @classmethod
    def of_changes(cls, series: Floats, terms: int) -> Self:
        return cls(ols_detrend(np.diff(series), terms - 1)[0], _NONE)

    @classmethod
    def fitted(cls, series: Floats, terms: int) -> Self:
        """From the ADF regression with `maic` lags."""
        detrended = ols_detrend(series, terms)
        rule = lag_rule(LagSearch("maic"), Shape(series.shape[1]), terms)
        regression = rule.regress(detrended, terms)
        lags = max(int(regression.lags[0]), 0)
        shocks, coefficients = regression.residuals()[0], regression.coefficients[0, 1 : 1 + lags]
        # The regression has no residuals for the first changes: take earlier lags as zero.
        early = arma_filter(np.diff(detrended[:, : lags + 1]), _NONE, -coefficients)[0]
        shocks[:lags] = early - regression.gamma * detrended[0, :lags]
        return cls(shocks, coefficients)

    def draw(self, rng: np.random.Generator, rows: int) -> Sample:
        walks = sieve_walks(rng, rows, self._shocks, self._lag_coefficients)
        rescale(walks, True)
        return Sample(walks)


def sieve_cost(nobs: int) -> float:
    return costs.passes(nobs, 3 + schwert(nobs) / 4)


def _stabilized(lag_coefficients: Floats) -> tuple[Floats, list[Notice]]:
    """Explosive draws would not be series with one unit root, so pull all the roots in."""
    if not np.abs(lag_coefficients).sum() >= 1:
        return lag_coefficients, []
    largest = np.abs(np.roots([1, *-lag_coefficients])).max()
    if largest < 1:
        return lag_coefficients, []
    powers = np.arange(1, len(lag_coefficients) + 1)
    return lag_coefficients * (_LARGEST_ROOT / largest) ** powers, [_EXPLOSIVE]
