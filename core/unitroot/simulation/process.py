"""The series that a power study draws: y = slope·t + u, with u = ρ·u₋₁ + v, seasons and breaks."""

import math
from itertools import pairwise
from typing import Annotated, Literal, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator
from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.errors import UnitRootError
from unitroot.inference.nulls import draw_covariates
from unitroot.kernels.compiler import Floats
from unitroot.kernels.draws import accumulate, arma_filter, garch_filter, normals
from unitroot.kernels.vectors import rescale
from unitroot.models import Input
from unitroot.simulation.events import Break, ExplosiveStretch, accumulate_through
from unitroot.simulation.seasons import SeasonalRoots, Seasons

Innovations = TypeAliasType("Innovations", Literal["normal", "t", "chi2"])
Initial = TypeAliasType("Initial", Literal["fixed", "observed", "stationary"])
_Coefficients = Annotated[list[Annotated[float, Field(ge=-1e3, le=1e3)]], Field(max_length=60)]
_Moderate = Annotated[float, Field(ge=-1e6, le=1e6)]
_EVENTS = Field(max_length=20, exclude_if=lambda events: events is None)

# Before the sample starts, the errors run until their starting values have faded to this.
_FORGOTTEN = 1e-3
_MOST_PERSISTENT = 0.999


def _refusal(field: str, detail: str) -> UnitRootError:
    return UnitRootError("invalid_request", detail, (field,))


class Garch(Input):
    """ε = √h·η, with h = omega + alpha·ε²₋₁ + beta·h₋₁."""

    omega: Annotated[float, Field(ge=1e-12, le=1e12)]
    """The constant of the variance."""
    alpha: Annotated[float, Field(ge=0, lt=1)]
    """The weight of the last squared error."""
    beta: Annotated[float, Field(ge=0, lt=1)]
    """The weight of the last variance."""

    @model_validator(mode="after")
    def _refuse_infinite_variance(self) -> Self:
        if self.alpha + self.beta > _MOST_PERSISTENT:
            raise _refusal("beta", f"`alpha` + `beta` must be at most {_MOST_PERSISTENT}.")
        return self


class VarianceBreak(Input):
    """One change in the size of the errors."""

    fraction: Annotated[float, Field(gt=0, lt=1)]
    """The share of the sample before the break."""
    ratio: Annotated[float, Field(ge=1e-3, le=1e3)]
    """The standard deviation after the break over that before."""


class Errors(NamedTuple):
    """The draws that all values of ρ share."""

    before: Floats
    """v before the sample."""
    values: Floats
    """v in the sample."""
    distant: Floats
    """One normal draw a row, for the shocks that came earlier still."""
    covariates: Floats | None


class Process(Input):
    """How the series are drawn: y = slope·t + u, u = ρ·u₋₁ + v, with ARMA errors v."""

    ar: _Coefficients = Field(default_factory=list)
    """The autoregressive coefficients of v, which must be stationary."""
    ma: _Coefficients = Field(default_factory=list)
    """The moving-average coefficients: v = ε + ma₁·ε₋₁ + …"""
    garch: Garch | None = None
    """Makes the variance of ε follow a GARCH(1, 1)."""
    innovations: Innovations = "normal"
    """The distribution of the innovations, scaled to mean 0 and variance 1."""
    df: Annotated[float, Field(ge=0.1, le=1e6)] | None = None
    """The degrees of freedom of `t` (above 2) or `chi2`."""
    variance_break: VarianceBreak | None = None
    """Makes the size of ε change once."""
    slope: _Moderate = 0.0
    """The linear trend per observation."""
    covariate_r_squared: Annotated[float, Field(ge=0, lt=1)] = 0.0
    """The share of the innovations' variance explained by the one covariate that `cadf` and
    `elliott-jansson` are given."""
    initial: Initial = "fixed"
    """`fixed`: u₀ = `initial_value`. `observed`: u₁ = 0. `stationary`: u₀ has `kappa` times the
    stationary variance, or is 0 at ρ ≥ 1."""
    initial_value: _Moderate | None = None
    """u₀ when `initial` is `fixed`. Absent: 0."""
    kappa: Annotated[float, Field(ge=0, le=1e6)] | None = None
    """The factor on the variance when `initial` is `stationary`. Absent: 1."""
    seasons: Annotated[Seasons | None, Field(exclude_if=lambda seasons: seasons is None)] = None
    """Adds a fixed seasonal pattern to y, or seasonal roots to u."""
    breaks: Annotated[list[Break] | None, _EVENTS] = None
    """Changes in the level or the slope of y."""
    explosive: Annotated[list[ExplosiveStretch] | None, _EVENTS] = None
    """Stretches in which u is explosive, in order."""

    @property
    def seasonal_roots(self) -> SeasonalRoots:
        return self.seasons.roots if self.seasons else SeasonalRoots()

    def _ar_persistence(self) -> float:
        return float(np.abs(np.roots([1.0, *(-a for a in self.ar)])).max(initial=0.0))

    def burn_in(self) -> int:
        garch = self.garch.alpha + self.garch.beta if self.garch else 0.0
        persistence = max(self._ar_persistence(), garch)
        fading = math.ceil(math.log(_FORGOTTEN) / math.log(persistence)) if persistence else 0
        return fading + len(self.ar) + len(self.ma)

    def _innovations(self, rng: np.random.Generator, rows: int, length: int) -> Floats:
        if self.df is None:
            return normals(rng, rows, length, 0.0)
        if self.innovations == "t":
            return rng.standard_t(self.df, (rows, length)) * math.sqrt(1 - 2 / self.df)
        return (rng.chisquare(self.df, (rows, length)) - self.df) / math.sqrt(2 * self.df)

    def _coloured(self, shocks: Floats) -> Floats:
        if not self.ar and not self.ma:
            return shocks
        return arma_filter(shocks, np.array(self.ar, float), np.array(self.ma, float))

    def draw_errors(
        self, rng: np.random.Generator, rows: int, nobs: int, burn_in: int, with_covariate: bool
    ) -> Errors:
        shocks = self._innovations(rng, rows, burn_in + nobs)
        distant = rng.standard_normal(rows)
        covariates = None
        if with_covariate:
            covariates = draw_covariates(rng, shocks[:, burn_in:], 1, self.covariate_r_squared)
        if self.garch:
            shocks = garch_filter(shocks, self.garch.omega, self.garch.alpha, self.garch.beta)
        if self.variance_break:
            shocks[:, burn_in + int(self.variance_break.fraction * nobs) :] *= (
                self.variance_break.ratio
            )
        errors = self._coloured(shocks)
        before, values = errors[:, :burn_in], np.ascontiguousarray(errors[:, burn_in:])
        return Errors(before, values, distant, covariates)

    def _stationary_start(self, errors: Errors, rho: float) -> Floats:
        """u₀ = Σ ρʲ·v₋ⱼ, so that it is correlated with the first errors as any later u is."""
        burn_in = errors.before.shape[1]
        powers = rho ** np.arange(burn_in, -1, -1.0)
        impulse = np.zeros((1, burn_in + 1))
        impulse[0, 0] = 1.0
        # From here back, a shock's weight in u₀ shrinks by ρ a step.
        weight = (self._coloured(impulse)[0] * powers).sum()
        garch = self.garch
        variance = garch.omega / (1 - garch.alpha - garch.beta) if garch else 1.0
        distant = weight * math.sqrt(variance / (1 - rho**2)) * errors.distant
        start: Floats = (errors.before * powers[1:]).sum(axis=1) + distant
        return start * math.sqrt(1.0 if self.kappa is None else self.kappa)

    def series(self, errors: Errors, rho: float, seasonal: SeasonalRoots | None = None) -> Floats:
        """`seasonal` takes the place of the process's own seasonal roots."""
        values = errors.values
        starts = np.full(len(values), self.initial_value or 0.0)
        if self.initial == "stationary" and rho < 1:
            starts = self._stationary_start(errors, rho)
        if self.initial == "observed":
            values = values.copy()
            values[:, 0] = 0.0
        values = (seasonal or self.seasonal_roots).applied(values)
        if self.explosive:
            series = accumulate_through(self.explosive, values, rho, starts)
        else:
            series = accumulate(values, rho, starts)
        if self.breaks:
            series += sum(each.shift(series.shape[1]) for each in self.breaks)
        if self.slope:
            series += self.slope * np.arange(1, series.shape[1] + 1)
        if self.seasons and self.seasons.pattern:
            series += np.resize(self.seasons.pattern, series.shape[1])
        rescale(series, True)
        return series

    def drawing_cost(self, nobs: int, with_covariate: bool) -> float:
        length = self.burn_in() + nobs
        filters = 2.5 * bool(self.garch) + 0.3 * len(self.ma) + len(self.ar) + 3 * bool(self.ar)
        slower_draws = {"normal": 0, "t": 35, "chi2": 22}[self.innovations]
        normal = costs.normal_draws(length + nobs * with_covariate)
        return normal + costs.passes(length, filters + slower_draws)

    def series_cost(self, nobs: int) -> float:
        """What `series` costs, at one set of roots."""
        events = bool(self.breaks) + 2 * bool(self.explosive)
        return costs.passes(nobs, (5.5 if self.seasons else 1.5) + events)

    @model_validator(mode="after")
    def _refuse_contradictions(self) -> Self:
        if (self.innovations == "normal") != (self.df is None):
            raise _refusal("df", "`df` goes with `innovations` `t` or `chi2`, and they need it.")
        if self.innovations == "t" and self.df is not None and self.df <= 2:
            raise _refusal("df", "`df` must be above 2, or `t` errors have no variance.")
        for name, initial in (("initial_value", "fixed"), ("kappa", "stationary")):
            if getattr(self, name) is not None and self.initial != initial:
                raise _refusal(name, f"`{name}` has no effect unless `initial` is `{initial}`.")
        if self.initial == "stationary" and self.seasonal_roots.exist:
            raise _refusal("initial", "Seasonal roots start from zeros. Leave `initial` out.")
        if any(later.start < earlier.end for earlier, later in pairwise(self.explosive or ())):
            raise _refusal("explosive", "Each explosive stretch must start after the last ends.")
        if self._ar_persistence() > _MOST_PERSISTENT:
            raise _refusal(
                "ar",
                f"`ar` must be stationary, with inverse roots of at most {_MOST_PERSISTENT}. "
                "Put the largest root in `rho` or `c`.",
            )
        return self
