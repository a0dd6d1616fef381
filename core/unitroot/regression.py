"""The Dickey-Fuller regression over a block of series, with names for what the kernels return."""

from unitroot.kernels import dickey_fuller
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.dickey_fuller import NO_EXTRAS
from unitroot.sample import Outcome


class _Summary:
    """One row of the kernel's summaries, sliced only when asked for."""

    def __init__(self, index: int) -> None:
        self._index = index

    def __get__(self, regression: "Regression", owner: object) -> Floats:
        return regression.summaries[self._index]  # type: ignore[no-any-return]


class Regression:
    """Δyₜ on yₜ₋₁ (γ), `lags` lagged changes (β), `terms` deterministic terms and `extras`."""

    __slots__ = ("_design", "coefficients", "lags", "summaries")

    tau = _Summary(0)  # The t-ratio of γ.
    gamma = _Summary(1)
    lag_sum = _Summary(2)  # Σβ
    rss = _Summary(3)
    count = _Summary(4)  # n, the observations used.
    variance = _Summary(5)  # s², corrected for degrees of freedom.
    standard_error = _Summary(6)  # That of γ.
    root = _Summary(7)  # 1 + γ
    normalized_bias = _Summary(8)  # nγ/(1 − Σβ)
    long_run_variance = _Summary(9)  # (RSS/n)/(1 − Σβ)²

    def __init__(
        self, block: Floats, terms: int, lags: Integers, extras: Floats = NO_EXTRAS, skip: int = 0
    ) -> None:
        self._design = (block, terms, lags, extras, skip)
        self.summaries, self.coefficients = dickey_fuller.fit(*self._design)
        self.lags = lags

    def residuals(self) -> Floats:
        """Lined up with Δy, and zero before the first observation used."""
        return dickey_fuller.residuals(*self._design, self.coefficients)

    def outcome(self, statistics: dict[str | None, Floats], **details: Floats) -> Outcome:
        return Outcome(statistics, self.count, self.lags, None, {"rho": self.root, **details})
