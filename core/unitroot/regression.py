"""The Dickey-Fuller regression over a block of series, with names for what the kernels return."""

from unitroot.kernels import dickey_fuller
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.dickey_fuller import NO_EXTRAS
from unitroot.sample import Outcome


class Regression:
    """Δyₜ on yₜ₋₁ (γ), `lags` lagged changes (β), `terms` deterministic terms and `extras`."""

    __slots__ = ("_design", "_summary", "coefficients", "lags")

    def __init__(
        self, block: Floats, terms: int, lags: Integers, extras: Floats = NO_EXTRAS, skip: int = 0
    ) -> None:
        self._design = (block, terms, lags, extras, skip)
        self._summary, self.coefficients = dickey_fuller.fit(*self._design)
        self.lags = lags

    @property
    def tau(self) -> Floats:
        """The t-ratio of γ."""
        return self._entry(0)

    @property
    def gamma(self) -> Floats:
        return self._entry(1)

    @property
    def lag_sum(self) -> Floats:
        """Σβ."""
        return self._entry(2)

    @property
    def rss(self) -> Floats:
        return self._entry(3)

    @property
    def count(self) -> Floats:
        """The observations used."""
        return self._entry(4)

    @property
    def variance(self) -> Floats:
        """s², corrected for degrees of freedom."""
        return self._entry(5)

    @property
    def standard_error(self) -> Floats:
        """That of γ."""
        return self._entry(6)

    def _entry(self, index: int) -> Floats:
        entry: Floats = self._summary[index]
        return entry

    def residuals(self) -> Floats:
        """Lined up with Δy, and zero before the first observation used."""
        return dickey_fuller.residuals(*self._design, self.coefficients)

    def long_run_variance(self) -> Floats:
        """The autoregressive estimate of the errors' spectrum at frequency zero."""
        return self.rss / self.count / (1 - self.lag_sum) ** 2

    def outcome(self, statistics: dict[str | None, Floats], **details: Floats) -> Outcome:
        return Outcome(statistics, self.count, self.lags, None, {"rho": 1 + self.gamma, **details})
