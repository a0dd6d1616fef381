"""The autoregression that describes a calm history, and the paths that could come of it."""

import math

import numpy as np

from unitroot.data.sample import Shape
from unitroot.errors import UnitRootError
from unitroot.inference.sieve import stabilized
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.draws import arma_filter
from unitroot.parts.lags import LagRule, LagSearch, lag_rule
from unitroot.parts.regression import Regression

_NONE = np.empty(0)


def history_lags(nobs: int) -> LagRule:
    return lag_rule(LagSearch("bic"), Shape(nobs), 0)


def fit_history(block: Floats, rule: LagRule) -> Regression:
    """The ADF regression, without terms, of each row's history."""
    return rule.regress(np.ascontiguousarray(block[:, : rule.nobs]), 0)


class Autoregression:
    """That of one series around zero, with its root held below 1."""

    def __init__(self, history: Floats, caution: float = 0.0) -> None:
        """`caution` raises the root by so many standard errors. Raises if the fit is exact."""
        fit = fit_history(history[np.newaxis], history_lags(len(history)))
        if not math.isfinite(fit.tau[0]):
            raise UnitRootError(
                "deterministic_series",
                "The history is fitted exactly by its lags, trend and seasons, so nothing says how "
                "far later values may stray. Check that it is not a formula or mostly one value.",
                ("series",),
            )
        lags = int(fit.lags[0])
        # Least squares falls short of the root by about this much.
        root = float(fit.root[0] + (1 + 3 * fit.root[0]) / len(history))
        root = min(root + caution * float(fit.standard_error[0]), 1 - 1 / len(history))
        changes = fit.coefficients[0, 1 : 1 + lags]
        self._coefficients = stabilized(np.diff([-root, *changes, 0.0]))[0]
        errors = fit.residuals()[0, lags:]
        self.errors: Floats = errors - errors.mean()
        """The one-step errors, up to the history's last value."""

    def shocks(self, picks: Integers) -> Floats:
        """The errors at these distances from the end, so that several series share their dates."""
        return self.errors[::-1].take(picks, mode="wrap")

    def paths(self, shocks: Floats) -> Floats:
        """From zero."""
        return arma_filter(shocks, self._coefficients, _NONE)
