"""Critical values for the caller's own design, with their Monte Carlo errors."""

import math
from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from unitroot.errors import UnitRootError
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables.simulate import block_sizes
from unitroot.kernels.compiler import Floats
from unitroot.methods.catalogue import ALL_TESTS, SeriesOrGroupSpec, procedure_for
from unitroot.methods.engine import Engine
from unitroot.results.studies import Quantile, QuantilesResult
from unitroot.simulation.histogram import Bins, Histogram
from unitroot.simulation.null_model import NullModel
from unitroot.simulation.study import Replications, Study

_Probability = Annotated[float, Field(gt=0, lt=1)]
_FEWEST_BEYOND = 5
_STATISTIC = "statistic"


class CriticalValuesStudy(NullModel, Study):
    """Quantiles of a statistic under its null: Gaussian random walks, or white noise."""

    bins: ClassVar[Bins] = Bins(8)

    kind: Literal["critical_values"] = "critical_values"
    test: SeriesOrGroupSpec
    """The test and its options."""
    probabilities: Annotated[list[_Probability], Field(min_length=1, max_length=1000)] | None = None
    """The quantiles wanted. Absent: those of the 1%, 5% and 10% critical values."""
    replications: Replications = 100_000

    def _procedure(self) -> Procedure:
        return procedure_for(self.test, self.shape_for(self.test))

    def _probabilities(self) -> list[float]:
        usual = {
            "lower": [0.01, 0.05, 0.1],
            "upper": [0.9, 0.95, 0.99],
            "both": [0.005, 0.025, 0.05, 0.95, 0.975, 0.995],
        }
        return self.probabilities or usual[self._procedure().tail]

    def _true_nuisance(self) -> float | None:
        nuisance = ALL_TESTS[self.test.test].null_for(self.test).nuisance
        if nuisance and not nuisance.nodes:
            if self.rho_squared not in (None, 1.0):
                raise UnitRootError(
                    "invalid_request",
                    f"`{self.test.test}` is simulated on Gaussian errors, where ρ² is 1. "
                    "For other errors, run a power study at ρ = 1.",
                    ("rho_squared",),
                )
            return self.model_copy(update={"rho_squared": 1.0}).nuisance_for(self.test)
        return self.nuisance_for(self.test)

    def replication_cost(self) -> float:
        return self._procedure().replication_cost()

    def simulate(
        self, rng: np.random.Generator, replications: int, engine: Engine
    ) -> Iterator[tuple[str, Floats]]:
        procedure, nuisance = self._procedure(), self._true_nuisance()
        for rows in block_sizes(replications, procedure.shape.size):
            outcome = procedure.evaluate(procedure.draw(rng, rows, nuisance))
            yield _STATISTIC, outcome.statistics[procedure.form]

    def summarize(self, counted: dict[str, Histogram]) -> QuantilesResult:
        histogram, quantiles = counted[_STATISTIC], []
        if not histogram.total:
            raise UnitRootError(
                "deterministic_series", "Every simulated series was fitted exactly. Use fewer lags."
            )
        for probability in self._probabilities():
            # Two standard errors of the rank on either side span four of the quantile.
            slack = 2 * math.sqrt(probability * (1 - probability) / histogram.total)
            spread = histogram.quantile(probability + slack) - histogram.quantile(
                probability - slack
            )
            value = histogram.quantile(probability)
            quantiles.append(
                Quantile(probability=probability, value=value, standard_error=spread / 4)
            )
        return QuantilesResult(
            quantiles=quantiles,
            replications=self.replications,
            seed=self.known_seed,
            warnings=self.unanswered(counted, "are left out"),
        )

    @model_validator(mode="after")
    def _refuse_what_cannot_be_simulated(self) -> Self:
        if self.test.inference != "finite_sample":
            raise UnitRootError(
                "invalid_request",
                "This study simulates the statistic at `nobs`, so `inference` has no effect. "
                "Leave it out.",
                ("test", "inference"),
            )
        self.check_series_count(self.test)
        self._true_nuisance()
        try:
            self._procedure()
        except UnitRootError as error:
            raise error.under("test") from None
        rarest = min(min(p, 1 - p) for p in self._probabilities())
        if rarest * self.replications < _FEWEST_BEYOND - 1e-6:
            raise UnitRootError(
                "invalid_request",
                f"A quantile {rarest:.3g} from the end needs at least "
                f"{_FEWEST_BEYOND / rarest:.6g} replications. Raise `replications`.",
                ("replications",),
            )
        return self
