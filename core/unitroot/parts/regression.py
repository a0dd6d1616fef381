"""The Dickey-Fuller regression over a block of series, with names for what the kernels return."""

import numpy as np

from unitroot.data.sample import Form, Outcome
from unitroot.kernels import dickey_fuller
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.dickey_fuller import NO_EXTRAS


class Regression:
    """Δyₜ on yₜ₋₁ (γ), `lags` lagged changes (β), `terms` deterministic terms and `extras`."""

    def __init__(
        self, block: Floats, terms: int, lags: Integers, extras: Floats = NO_EXTRAS, skip: int = 0
    ) -> None:
        self._design = (block, terms, lags, extras, skip)
        self._summaries, self.coefficients = dickey_fuller.fit(*self._design)
        self.lags = lags

    @property
    def tau(self) -> Floats:
        """The t-ratio of γ."""
        return self._summaries[0, :]

    @property
    def gamma(self) -> Floats:
        return self._summaries[1, :]

    @property
    def lag_sum(self) -> Floats:
        """Σβ"""
        return self._summaries[2, :]

    @property
    def rss(self) -> Floats:
        return self._summaries[3, :]

    @property
    def count(self) -> Floats:
        """n, the observations used."""
        return self._summaries[4, :]

    @property
    def variance(self) -> Floats:
        """s², corrected for degrees of freedom."""
        return self._summaries[5, :]

    @property
    def standard_error(self) -> Floats:
        """That of γ."""
        return self._summaries[6, :]

    @property
    def root(self) -> Floats:
        """1 + γ"""
        return self._summaries[7, :]

    @property
    def normalized_bias(self) -> Floats:
        """nγ/(1 − Σβ)"""
        return self._summaries[8, :]

    @property
    def long_run_variance(self) -> Floats:
        """(RSS/n)/(1 − Σβ)²"""
        return self._summaries[9, :]

    def residuals(self) -> Floats:
        """Lined up with Δy, and zero before the first observation used."""
        return dickey_fuller.residuals(*self._design, self.coefficients)

    def outcome(self, statistics: dict[Form, Floats], **details: Floats) -> Outcome:
        return Outcome(statistics, self.count, self.lags, None, {"rho": self.root, **details})


def first_order_regression(ols: Floats, terms: int) -> Regression:
    """y on yₜ₋₁ and the deterministic terms."""
    return Regression(ols, terms, np.zeros(len(ols), np.int64))
