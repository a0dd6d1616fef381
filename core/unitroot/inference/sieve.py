"""Wild bootstraps from fitted autoregressions, with a unit root and without."""

import math
from typing import Self

import numpy as np

from unitroot import costs
from unitroot.data.sample import Sample, Shape, exact_fit
from unitroot.kernels.compiler import Floats
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.draws import arma_filter, normals, sieve_walks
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
    """A shock for each change, and the coefficients β that give the changes their memory
    (Cavaliere and Taylor 2009)."""

    def __init__(self, shocks: Floats, lag_coefficients: Floats) -> None:
        self._shocks = np.concatenate([[_first_size(shocks)], shocks])
        self._lag_coefficients, self.notices = stabilized(lag_coefficients)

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


class StationarySieve:
    """The ADF regression as an autoregression in levels, with its root held at or below
    1 − 1/√T, so that a walk is compared with series that do return."""

    def __init__(self, series: Floats, terms: int) -> None:
        nobs = self._nobs = series.shape[1]
        fit = lag_rule(LagSearch("bic"), Shape(nobs), terms).regress(
            ols_detrend(series, terms), terms
        )
        lags, root = int(fit.lags[0]), float(fit.root[0])
        if not math.isfinite(root):
            raise exact_fit(Sample(series))
        # Least squares falls short of the root by about this much.
        root += (terms + (2 + terms) * root) / nobs
        bound = 1 - 1 / math.sqrt(nobs)
        changes = fit.coefficients[0, 1 : 1 + lags]
        coefficients = np.diff([-min(root, bound), *changes, 0.0])
        self._coefficients = stabilized(coefficients)[0]
        residuals = fit.residuals()[0, lags:]
        # Run in for three times the memory, at the volatility of the start.
        run_in = lags + 1 + math.ceil(3 / (1 - bound))
        self._shocks = np.concatenate([np.full(run_in, _first_size(residuals)), residuals])

    def draw(self, rng: np.random.Generator, rows: int) -> Sample:
        shocks = normals(rng, rows, len(self._shocks), 0.0) * self._shocks
        series = arma_filter(shocks, self._coefficients, _NONE)[:, -self._nobs :].copy()
        rescale(series, True)
        return Sample(series)


def _first_size(shocks: Floats) -> float:
    return float(np.sqrt(np.mean(shocks[: schwert(len(shocks))] ** 2)))


def sieve_cost(nobs: int) -> float:
    return costs.passes(nobs, 3 + schwert(nobs) / 4)


def stabilized(lag_coefficients: Floats) -> tuple[Floats, list[Notice]]:
    """Explosive draws would not be series with one unit root, so pull all the roots in."""
    if not np.abs(lag_coefficients).sum() >= 1:
        return lag_coefficients, []
    largest = np.abs(np.roots([1, *-lag_coefficients])).max()
    if largest < 1:
        return lag_coefficients, []
    powers = np.arange(1, len(lag_coefficients) + 1)
    return lag_coefficients * (_LARGEST_ROOT / largest) ** powers, [_EXPLOSIVE]
