"""The seasons of a power study's process, and the roots that make a test's null true."""

import math
from typing import Annotated, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

from unitroot.errors import UnitRootError
from unitroot.inference.procedure import Procedure
from unitroot.kernels.compiler import Floats
from unitroot.kernels.draws import arma_filter
from unitroot.kernels.seasonal_algebra import accumulate_seasons
from unitroot.methods.seasonal.seasons import FrequencySpec, SeasonalSpec
from unitroot.models import Input

_Pattern = Annotated[list[Annotated[float, Field(ge=-1e6, le=1e6)]], Field(max_length=10_000)]


class SeasonalRoots(NamedTuple):
    """The factor 1 − Φ·Lˢ, which has a root at each harmonic from 0 to s/2, with a Φ of their own
    for some harmonics."""

    period: int = 1
    common: float = 0.0
    exceptions: tuple[tuple[int, float], ...] = ()

    @property
    def exist(self) -> bool:
        return bool(self.common or self.exceptions)

    def at(self, harmonic: int) -> float:
        return dict(self.exceptions).get(harmonic, self.common)

    def having(self, harmonic: int, root: float) -> "SeasonalRoots":
        roots = dict(self.exceptions) | {harmonic: root}
        differing = sorted(item for item in roots.items() if item[1] != self.common)
        return self._replace(exceptions=tuple(differing))

    def _autoregression(self, harmonic: int, root: float) -> Floats:
        modulus = root ** (1 / self.period)
        real = modulus * math.cos(2 * math.pi * harmonic / self.period)
        is_real = harmonic in (0, self.period / 2)
        return np.array([real] if is_real else [2 * real, -(modulus**2)])

    def applied(self, errors: Floats) -> Floats:
        """The errors divided by the factor, from zeros."""
        if self.common:
            errors = errors.copy()
            accumulate_seasons(errors, self.period, self.common)
        for harmonic, root in self.exceptions:
            cancelled = -self._autoregression(harmonic, self.common)
            errors = arma_filter(errors, self._autoregression(harmonic, root), cancelled)
        return errors


class Seasons(Input):
    """A fixed seasonal pattern, seasonal roots, or both."""

    period: Annotated[int, Field(ge=2, le=10**6)]
    """The observations in one cycle, s. A seasonal test without a `period` gets this one."""
    pattern: _Pattern | None = None
    """One value for each season, added to y in turn from its first value."""
    root: Annotated[float, Field(ge=0, le=1)] = 0.0
    """Φ in (1 − ρ·L)(1 − Φ·Lˢ)u = v: the share of a shock that is left after one cycle. With
    Φ = 1, ρ = 0 is the null of `hegy` and ρ = 1 that of `ocsb`."""
    harmonic: Annotated[int, Field(ge=1, le=10**6)] | None = None
    """Keeps only the roots of 1 − Φ·Lˢ at this many cycles a period, at most s/2. Absent: all of
    them, with the one at frequency zero."""

    @property
    def roots(self) -> SeasonalRoots:
        if self.harmonic is None:
            return SeasonalRoots(self.period, self.root)
        return SeasonalRoots(self.period).having(self.harmonic, self.root)

    @model_validator(mode="after")
    def _refuse_contradictions(self) -> Self:
        if self.pattern is not None and len(self.pattern) != self.period:
            detail = f"`pattern` has {len(self.pattern)} values, and needs {self.period}."
            raise UnitRootError("invalid_request", detail, ("pattern",))
        if self.harmonic is not None and not self.root:
            detail = "`harmonic` has no effect unless `root` is above 0."
            raise UnitRootError("invalid_request", detail, ("harmonic",))
        if (self.harmonic or 0) > self.period // 2:
            detail = f"With a period of {self.period}, `harmonic` is at most {self.period // 2}."
            raise UnitRootError("invalid_request", detail, ("harmonic",))
        return self


class Roots(NamedTuple):
    """All the autoregressive roots of u."""

    rho: float
    seasonal: SeasonalRoots

    def under_the_null_of(self, procedure: Procedure) -> "Roots":
        """These roots, with those that the test is about set to what its null says."""
        root, form = float(procedure.hypothesis != "stationary"), procedure.form_name
        spec = procedure.spec
        if not isinstance(spec, SeasonalSpec) or form == "zero":
            return self._at_frequency_zero(root)
        period = spec.seasons
        seasonal = self.seasonal._replace(period=period)
        if isinstance(spec, FrequencySpec) and form in ("pair", "pi"):
            harmonic = spec.harmonic or period // 2
            return Roots(self.rho, seasonal.having(harmonic, root))
        everywhere = SeasonalRoots(period, root)
        # The nulls of `ocsb` and `canova-hansen` are Φ = 1 and Φ = 0, whole.
        if form in (None, "joint"):
            return Roots(self.rho, everywhere)
        joint = Roots(self.rho, everywhere.having(0, seasonal.at(0)))
        return joint._at_frequency_zero(root) if form == "all" else joint

    def _at_frequency_zero(self, root: float) -> "Roots":
        """1 − Φ·Lˢ has a root there too. A null has one unit root there or none, never two."""
        seasonal, other = self.seasonal, self.seasonal.at(0) ** (1 / self.seasonal.period)
        if not root:
            return Roots(0.0, seasonal.having(0, 0.0) if other == 1 else seasonal)
        if other > max(self.rho, 0):
            return Roots(self.rho, seasonal.having(0, 1.0))
        return Roots(1.0, seasonal.having(0, 0.0) if other == 1 else seasonal)
