"""How often tests reject, for series with chosen roots and errors."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from unitroot.data.sample import Sample
from unitroot.errors import UnitRootError
from unitroot.inference.procedure import Procedure
from unitroot.inference.spec import Spec
from unitroot.inference.tables.plan import plan_tables
from unitroot.inference.tables.simulate import block_sizes
from unitroot.kernels.compiler import Floats
from unitroot.methods.catalogue import TESTS, AnySpec, procedure_for, with_period
from unitroot.methods.engine import Engine
from unitroot.models import Level, Notice
from unitroot.results.studies import PowerResult, PowerRow
from unitroot.simulation.decisions import pivots, rejections
from unitroot.simulation.histogram import Histogram
from unitroot.simulation.null_model import Length
from unitroot.simulation.process import Errors, Process
from unitroot.simulation.rejection import binomial_error, size_adjusted_power
from unitroot.simulation.seasons import Roots
from unitroot.simulation.study import Study

_Roots = Annotated[list[float], Field(min_length=1, max_length=200)]
# A series that grows by more than e to this power has lost its errors to rounding.
_MOST_GROWTH = 20
_MOST_CELLS = 1000
_NULL = "null"


class PowerStudy(Study):
    """Rejection rates of some tests, all on the same draws."""

    kind: Literal["power"] = "power"
    tests: Annotated[list[AnySpec], Field(min_length=1, max_length=100)]
    """The tests, each with its options."""
    nobs: Length
    """The length of the series."""
    rho: _Roots | None = None
    """The autoregressive roots to try, above −1. Give this or `c`."""
    c: _Roots | None = None
    """The roots as ρ = 1 + c/T."""
    process: Process = Field(default_factory=Process)
    """How the series are drawn. Absent: Gaussian errors from u₀ = 0."""
    level: Level | None = None
    """The significance level of every test. Absent: each test's own `level`."""
    size_adjusted: bool = False
    """Decide by the critical values of this very process under the null (ρ = 1, or 0 for `kpss`;
    a seasonal test sets the seasonal roots instead), rather than by each test's own `inference`."""

    def _roots(self) -> list[tuple[float, float]]:
        """Each root as (ρ, c)."""
        if self.c is not None:
            return [(1 + c / self.nobs, c) for c in self.c]
        return [(rho, round((rho - 1) * self.nobs, 9)) for rho in self.rho or ()]

    def _procedure(self, spec: Spec) -> Procedure:
        periods = (self.process.seasons.period,) if self.process.seasons else ()
        at_level = with_period(spec, periods).replace(level=self.level or spec.level)
        return procedure_for(at_level, TESTS[spec.test].shape(self.nobs))

    def _procedures(self) -> list[Procedure]:
        return [self._procedure(spec) for spec in self.tests]

    def _nulls(self, index: int, procedure: Procedure) -> list[tuple[str, Roots]]:
        """For each row of a test, the name of its null's histogram and the null's roots."""
        seasonal = self.process.seasonal_roots
        nulls = [Roots(rho, seasonal).under_the_null_of(procedure) for rho, _ in self._roots()]
        if len(set(nulls)) == 1:
            return [(f"{index}:{_NULL}", null) for null in nulls]
        return [(f"{index}:{_NULL}:{nulls.index(null)}", null) for null in nulls]

    @property
    def _with_covariate(self) -> bool:
        return any(TESTS[spec.test].takes_covariates for spec in self.tests)

    def replication_cost(self) -> float:
        one_root, nulls = self.process.series_cost(self.nobs), 0
        for index, procedure in enumerate(self._procedures()):
            one_root += procedure.cost() + procedure.bootstrap_cost()
            if self.size_adjusted:
                nulls = max(nulls, len(set(self._nulls(index, procedure))))
        drawing = self.process.drawing_cost(self.nobs, self._with_covariate)
        adjusting = drawing + nulls * one_root if self.size_adjusted else 0.0
        return drawing + len(self._roots()) * one_root + adjusting

    def _samples(self, process: Process, errors: Errors, roots: Roots) -> list[Sample]:
        """The same series, as each test takes them."""
        series = process.series(errors, *roots)
        return [
            Sample(series, errors.covariates)
            if TESTS[spec.test].takes_covariates and errors.covariates is not None
            else Sample(series)
            for spec in self.tests
        ]

    def simulate(
        self, rng: np.random.Generator, replications: int, engine: Engine
    ) -> Iterator[tuple[str, Floats]]:
        procedures, burn_in = self._procedures(), self.process.burn_in()
        # Bootstraps draw from a stream of their own, so that adding one changes no series.
        resampling = np.random.Generator(np.random.SFC64(rng.integers(2**63)))
        measures = [
            partial(pivots, procedure)
            if self.size_adjusted
            else partial(rejections, engine.tables(procedure.spec, procedure.shape), resampling)
            for procedure in procedures
        ]
        seasonal = self.process.seasonal_roots
        # No test's null has a bubble, while some allow for breaks.
        calm = self.process.model_copy(update={"explosive": None})
        tested_under: dict[Roots, list[tuple[int, str]]] = defaultdict(list)
        for index, procedure in enumerate(procedures if self.size_adjusted else []):
            for name, null in dict(self._nulls(index, procedure)).items():
                tested_under[null].append((index, name))
        for rows in block_sizes(replications, burn_in + self.nobs):
            errors = self.process.draw_errors(rng, rows, self.nobs, burn_in, self._with_covariate)
            for position, (rho, _) in enumerate(self._roots()):
                samples = self._samples(self.process, errors, Roots(rho, seasonal))
                for index, sample in enumerate(samples):
                    yield f"{index}:{position}", measures[index](sample)
            if self.size_adjusted:
                errors = self.process.draw_errors(
                    rng, rows, self.nobs, burn_in, self._with_covariate
                )
                for null, tested in tested_under.items():
                    samples = self._samples(calm, errors, null)
                    for index, name in tested:
                        yield name, measures[index](samples[index])

    def summarize(self, counted: dict[str, Histogram]) -> PowerResult:
        procedures, rows = self._procedures(), []
        nulls = [self._nulls(index, procedure) for index, procedure in enumerate(procedures)]
        for (index, procedure), (position, (rho, c)) in product(
            enumerate(procedures), enumerate(self._roots())
        ):
            cell = counted[f"{index}:{position}"]
            if self.size_adjusted:
                null = counted[nulls[index][position][0]]
                rate, error = size_adjusted_power(
                    null, cell, procedure.spec.level, procedure.tail, self.replications
                )
            else:
                rate = (cell.total - cell.count_below(0.5)) / self.replications
                error = binomial_error(rate, self.replications)
            rows.append(
                PowerRow(test_index=index, rho=rho, c=c, rejection_rate=rate, standard_error=error)
            )
        notices = self.unanswered(counted, "count as not rejected") + self._table_notices()
        return PowerResult(
            rows=rows, replications=self.replications, seed=self.known_seed, warnings=notices
        )

    def _table_notices(self) -> list[Notice]:
        return [
            Notice(code=notice.code, message=f"Test {index}: {notice.message}")
            for index, procedure in enumerate([] if self.size_adjusted else self._procedures())
            for notice in plan_tables(procedure).notices
        ]

    @model_validator(mode="after")
    def _refuse_bad_roots(self) -> Self:
        if (self.rho is None) == (self.c is None):
            raise UnitRootError("invalid_request", "Give either `rho` or `c`, not both.", ("rho",))
        name, highest = "rho" if self.c is None else "c", math.exp(_MOST_GROWTH / self.nobs)
        for position, (rho, _) in enumerate(self._roots()):
            if not -1 < rho <= highest:
                raise UnitRootError(
                    "invalid_request",
                    f"At this length, ρ must be above −1 and at most {highest:.6g}, but `{name}` "
                    f"gives {rho:.6g}.",
                    (name, position),
                )
        if len(self._roots()) * len(self.tests) > _MOST_CELLS:
            raise UnitRootError(
                "invalid_request",
                f"A study has at most {_MOST_CELLS} pairs of a test and a root. Split it.",
                (name,),
            )
        return self

    @model_validator(mode="after")
    def _refuse_bad_stretches(self) -> Self:
        growth = self.nobs * math.log(max(1.0, *(rho for rho, _ in self._roots())))
        for index, stretch in enumerate(self.process.explosive or ()):
            growth += (own := stretch.growth(self.nobs))
            if not own or growth > _MOST_GROWTH:
                raise UnitRootError(
                    "invalid_request",
                    "At this length, an explosive stretch must hold an observation, and all of "
                    f"them may grow u by a factor of at most e^{_MOST_GROWTH}. Change its length "
                    "or its `root`.",
                    ("process", "explosive", index),
                )
            growth -= own * stretch.collapse
        return self

    @model_validator(mode="after")
    def _refuse_bad_tests(self) -> Self:
        for index, spec in enumerate(self.tests):
            try:
                self._check(spec)
            except UnitRootError as error:
                raise error.under("tests", index) from None
        return self

    def _check(self, spec: Spec) -> None:
        if self.level and spec.level not in (self.level, Spec.model_fields["level"].default):
            raise UnitRootError(
                "invalid_request",
                f"The test's `level` contradicts the study's, {self.level}. Leave one out.",
                ("level",),
            )
        if self.size_adjusted and spec.may_bootstrap:
            raise UnitRootError(
                "invalid_request",
                "A bootstrap has no effect when `size_adjusted` is set. Leave one out.",
                ("inference",),
            )
        procedure, seasonal = self._procedure(spec), self.process.seasonal_roots
        differs = procedure.test.needs_period and procedure.spec.given_period() != seasonal.period
        if self.size_adjusted and seasonal.exist and differs:
            raise UnitRootError(
                "invalid_request",
                f"`size_adjusted` moves the seasonal roots, whose period is {seasonal.period}, "
                "so the test needs the same one. Leave its `period` out.",
                ("period",),
            )
