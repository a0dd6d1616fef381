"""What a table is asked for with, and the batches that answer it."""

from collections.abc import Iterable
from functools import cached_property
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from unitroot.data.series import Difference, Missing, Outliers, Transform
from unitroot.errors import UnitRootError
from unitroot.inference.fields import AdfTrend, Period
from unitroot.inference.spec import Spec
from unitroot.methods.catalogue import AnySpec
from unitroot.methods.engine import Engine
from unitroot.methods.univariate.adf import AdfSpec
from unitroot.methods.univariate.kpss import KpssSpec
from unitroot.methods.univariate.pp import PpSpec
from unitroot.models import Input
from unitroot.results.batch import BatchRow
from unitroot.results.paper_table import TableCell, TableResult
from unitroot.results.test import TestResult
from unitroot.simulation.batch_series import BatchSeries, WithSharedDates
from unitroot.simulation.batches import Batch
from unitroot.simulation.paper_table.note import STARS, described, note
from unitroot.simulation.paper_table.order import order_of

# A cell's share of the note, and writing it into a workbook, the dearest of the formats.
_SECONDS_A_CELL = 3e-4


class TableOptions(Input):
    """How a table's series are treated and tested."""

    differences: Annotated[list[Difference], Field(min_length=1, max_length=3)] | None = None
    """How many times each series is differenced, for each block of columns. Absent: 0 and 1."""
    trend: AdfTrend | None = None
    """The `trend` of every test that has that option and does not give its own. It applies to the
    differences too."""
    period: Period | None = None
    """The `period` of every test that does not give its own."""
    missing: Missing = "trim"
    """What is done with missing values, as for a single test."""
    transform: Transform = "none"
    """What is applied to each series before any differencing, as for a single test."""
    outliers: Outliers = "keep"
    """`replace` fills in isolated spikes from their neighbours and names them; `keep` warns."""


class TableRequest(WithSharedDates, TableOptions):
    """Series, and the tests to run on their levels and differences."""

    series: Annotated[list[BatchSeries], Field(min_length=1)]
    """The series, one a row of the table. One that cannot be tested leaves its cells marked."""
    tests: Annotated[list[AnySpec], Field(min_length=1, max_length=20)] | None = None
    """The tests, each with its options. Absent: `adf`, `pp` and `kpss`."""

    def given_specs(self) -> list[Spec]:
        return self.tests or [AdfSpec(), PpSpec(), KpssSpec()]

    @cached_property
    def specs(self) -> list[Spec]:
        """`tests`, with the table's `trend`."""
        return [self._with_trend(spec) for spec in self.given_specs()]

    def _with_trend(self, spec: Spec) -> Spec:
        trends = spec.choices("trend")
        if self.trend is None or not trends or "trend" in spec.model_fields_set:
            return spec
        if self.trend not in trends:
            raise UnitRootError(
                "invalid_request",
                f"`{spec.test}` has no `trend: {self.trend}`. Give it one of its own "
                f"({', '.join(trends)}), or leave it out of `tests`.",
                ("trend",),
            )
        return spec.replace(trend=self.trend)

    @cached_property
    def batches(self) -> dict[int, Batch]:
        """One for each difference."""
        shared: dict[str, Any] = {
            name: value for name, value in self if name in Batch.model_fields
        } | {"tests": self.specs}
        return {
            difference: Batch.parse(shared | {"difference": difference})
            for difference in sorted(set(self.differences or (0, 1)))
        }

    @model_validator(mode="after")
    def _refuse_what_a_batch_would(self) -> Self:
        _ = self.batches
        return self

    def cell_count(self) -> int:
        return len(self.series) * len(self.specs) * len(self.batches)

    def cost(self, engine: Engine) -> float:
        """The estimated seconds of one core, in any format."""
        testing = sum(batch.cost(engine) for batch in self.batches.values())
        return testing + _SECONDS_A_CELL * self.cell_count()

    def run(self, engine: Engine, places: Iterable[int] | None = None) -> TableResult:
        """`places` counts off all the series, for a caller who shows progress."""
        cells, rows, answers = [], [], [list[TestResult]() for _ in self.specs]
        for place in range(len(self.series)) if places is None else places:
            results = {difference: list[TestResult]() for difference in self.batches}
            for difference, batch in self.batches.items():
                for row in batch.run_part(engine, [place]):
                    cells.append(_cell(row, difference))
                    if row.result:
                        results[difference].append(row.result)
                        answers[row.test_index].append(row.result)
            rows.append(order_of(self.series[place].id, results))
        tests = described(self.specs, answers)
        return TableResult(
            cells=tuple(cells),
            series=tuple(rows),
            tests=tuple(tests),
            differences=tuple(self.batches),
            note=note(tests, answers, rows, dict(self)),
        )


def _cell(row: BatchRow, difference: int) -> TableCell:
    place: dict[str, Any] = {"id": row.id, "test_index": row.test_index, "difference": difference}
    if (result := row.result) is None:
        return TableCell(**place, error=row.error)
    return TableCell(
        **place,
        statistic=result.statistic,
        p_value=result.p_value,
        lags=result.lags,
        bandwidth=result.bandwidth,
        stars=next((stars for level, stars in STARS if result.p_value <= level), ""),
        nobs=result.nobs,
        warnings=result.warnings,
    )
