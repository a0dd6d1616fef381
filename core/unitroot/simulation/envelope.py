"""The most power that any test can have: at each c, that of the test tuned to c."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from unitroot import costs
from unitroot.errors import UnitRootError
from unitroot.inference.fields import OptionalTrendField
from unitroot.inference.tables.simulate import block_sizes
from unitroot.kernels.compiler import Floats
from unitroot.kernels.detrending import gls_detrend
from unitroot.kernels.draws import accumulate, normals
from unitroot.methods.engine import Engine
from unitroot.models import Level
from unitroot.parts.detrending import first_weight
from unitroot.parts.statistic import TERMS
from unitroot.results.studies import EnvelopeResult, EnvelopeRow
from unitroot.simulation.histogram import Histogram
from unitroot.simulation.null_model import Length
from unitroot.simulation.rejection import size_adjusted_power
from unitroot.simulation.study import Replications, Study

# Nearer to zero the statistic is a difference of equal sums, and power is the level.
_NEGLIGIBLE = 1e-4


class EnvelopeStudy(Study):
    """The Gaussian power envelope (Elliott, Rothenberg and Stock 1996), and its extensions to an
    uncertain start, a covariate and a known error density."""

    kind: Literal["power_envelope"] = "power_envelope"
    trend: OptionalTrendField = "c"
    c: Annotated[list[Annotated[float, Field(le=0)]], Field(min_length=1, max_length=200)]
    """The alternatives ρ = 1 + c/T, above −2T and at most 0."""
    kappa: Annotated[float, Field(ge=0, le=1e6)] = 0.0
    """The variance of u₀ over the stationary variance."""
    r_squared: Annotated[float, Field(ge=0, le=0.999)] = 0.0
    """The share of the errors' variance that a covariate of known mean explains."""
    fisher_information: Annotated[float, Field(ge=1, le=1000)] = 1.0
    """The Fisher information for location of the known, standardized density of the errors (of
    what the covariate leaves of them); 1 is Gaussian."""
    level: Level = 0.05
    """The significance level."""
    nobs: Length = 500
    """The length of the series."""
    replications: Replications = 50_000

    @property
    def _unexplained(self) -> float:
        """A known density acts like a covariate with 1 − R² = 1/I (Haldrup and Jansson 2005)."""
        return (1 - self.r_squared) / self.fisher_information

    def replication_cost(self) -> float:
        streams = 1 if self._unexplained == 1 else 2
        one_root = costs.passes(self.nobs, 3.5 * streams**2)
        return 2 * streams * costs.normal_draws(self.nobs) + len(self.c) * one_root

    def _draw(self, rng: np.random.Generator, rows: int) -> tuple[Floats, Floats | None]:
        """The errors, and the part of them that the test can see."""
        errors = normals(rng, rows, self.nobs, 0.0)
        if self._unexplained == 1:
            return errors, None
        seen = math.sqrt(1 - self._unexplained) * normals(rng, rows, self.nobs, 0.0)
        return math.sqrt(self._unexplained) * errors + seen, seen

    def _statistic(self, series: Floats, seen: Floats | None, root: float) -> Floats:
        """The point-optimal statistic without a variance correction: T·(S(a)/S(1) − a)."""
        weights = {root: first_weight(root, self.kappa / self._unexplained), 1.0: 1.0}
        starts, squares = np.zeros(len(series)), []
        for candidate, weight in weights.items():
            # Quasi-differencing then leaves the errors less their visible part.
            unseen = series if seen is None else series - accumulate(seen, candidate, starts)
            squares.append(gls_detrend(unseen, TERMS[self.trend], candidate, weight)[1])
        statistic: Floats = self.nobs * (squares[0] / squares[1] - root)
        return statistic

    def simulate(
        self, rng: np.random.Generator, replications: int, engine: Engine
    ) -> Iterator[tuple[str, Floats]]:
        for rows in block_sizes(replications, self.nobs):
            null_errors, null_seen = self._draw(rng, rows)
            walks = accumulate(null_errors, 1.0, np.zeros(rows))
            errors, seen = self._draw(rng, rows)
            starts = rng.standard_normal(rows)
            for position, c in enumerate(self.c):
                if c < -_NEGLIGIBLE:
                    root = 1 + c / self.nobs
                    series = accumulate(
                        errors, root, starts * math.sqrt(self.kappa / (1 - root**2))
                    )
                    yield f"null:{position}", self._statistic(walks, null_seen, root)
                    yield f"local:{position}", self._statistic(series, seen, root)

    def summarize(self, counted: dict[str, Histogram]) -> EnvelopeResult:
        rows = []
        for position, c in enumerate(self.c):
            power, error = self.level, 0.0
            if c < -_NEGLIGIBLE:
                null, local = counted[f"null:{position}"], counted[f"local:{position}"]
                power, error = size_adjusted_power(
                    null, local, self.level, "lower", self.replications
                )
            rows.append(EnvelopeRow(c=c, power=power, standard_error=error))
        return EnvelopeResult(
            rows=rows, replications=self.replications, seed=self.known_seed, warnings=[]
        )

    @model_validator(mode="after")
    def _refuse_what_has_no_envelope(self) -> Self:
        if min(self.c) <= -2 * self.nobs:
            raise UnitRootError(
                "invalid_request", f"`c` must be above −2T, which is {-2 * self.nobs} here.", ("c",)
            )
        if self.kappa and self.trend == "n":
            raise UnitRootError(
                "invalid_request",
                "With `trend: n` the null starts from zero, so a random start would give itself "
                "away in the first value. Use `kappa` with `c` or `ct`.",
                ("kappa",),
            )
        return self
