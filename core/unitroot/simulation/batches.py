"""Many series by many tests, with p-values adjusted across the series."""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator
from typing_extensions import TypeAliasType

from unitroot.data.arrays import Values
from unitroot.data.dates import read_calendar
from unitroot.data.sample import Shape
from unitroot.data.series import MIN_LENGTH, OneSeriesOptions, prepare
from unitroot.errors import UnitRootError
from unitroot.inference.spec import Spec
from unitroot.interrupt import checkpoint
from unitroot.kernels.compiler import Floats
from unitroot.methods.catalogue import TESTS, AnySpec, lacks_period, with_period, with_positions
from unitroot.methods.engine import Engine
from unitroot.methods.fields import Period
from unitroot.models import Failure, Input, Notice
from unitroot.results.batch import BatchResult, BatchRow

Adjustment = TypeAliasType("Adjustment", Literal["none", "holm", "bh"])

_PART_SECONDS = 1.0
# Keeps a part's results to a few megabytes.
_PART_ROWS = 2000

# All that the cost of a series depends on: its shape, the periods of its dates, and the tests with
# the dates that they name as positions, if they name any.
_Kind = tuple[Shape, tuple[float, ...], tuple[Spec, ...] | None]


class BatchSeries(Input):
    """One series of a batch."""

    id: Annotated[str, Field(max_length=1000)]
    """The caller's name for the series, returned with its results."""
    values: Values
    """Numbers, oldest first; null is a missing value."""
    dates: Annotated[list[str], Field(fail_fast=True)] | None = None
    """One label for each value, used to name positions."""
    covariates: list[Values] | None = None
    """Stationary series aligned with `values`, for the tests that take covariates."""

    def shape(self, differences: int) -> Shape:
        """The shape that the series has once prepared, if it is fit to test."""
        values, count = self.values, len(self.covariates or ())
        if isinstance(values, list):
            present = len(values) - values.count(None)
        else:
            present = len(values) if getattr(values, "ndim", 0) or isinstance(values, tuple) else 0
        return Shape(max(present - differences, MIN_LENGTH), count)


def adjust_p_values(p_values: Floats, method: Adjustment) -> Floats:
    """By Holm (1979), or by Benjamini and Hochberg (1995)."""
    if method == "none":
        return p_values
    order, count = np.argsort(p_values), len(p_values)
    ranks, adjusted = np.arange(1, count + 1), np.empty(count)
    if method == "holm":
        adjusted[order] = np.maximum.accumulate(p_values[order] * (count + 1 - ranks))
    else:
        adjusted[order] = np.minimum.accumulate((p_values[order] * count / ranks)[::-1])[::-1]
    return np.minimum(adjusted, 1.0)


class Batch(OneSeriesOptions):
    """Series and the tests to run on each."""

    series: Annotated[list[BatchSeries], Field(min_length=1)]
    """The series, of any lengths. One that cannot be tested fails alone."""
    tests: Annotated[list[AnySpec], Field(min_length=1, max_length=100)]
    """The tests, each with its options."""
    adjust: Adjustment = "none"
    """How each test's p-values are adjusted across the series: by Holm, or by Benjamini and
    Hochberg (`bh`)."""
    period: Annotated[Period | None, Field(exclude_if=lambda period: period is None)] = None
    """The `period` of every test that does not give its own."""

    @cached_property
    def specs(self) -> list[Spec]:
        """`tests`, with the batch's `period`."""
        if self.period is None:
            return self.tests
        period = round(self.period) if self.period.is_integer() else self.period
        return [spec.replace(period=spec.get("period") or period) for spec in self.tests]

    @model_validator(mode="after")
    def _refuse_a_period_that_a_test_cannot_take(self) -> Self:
        _ = self.specs
        return self

    def _placed(self, item: BatchSeries) -> tuple[Spec, ...]:
        specs = list(self.specs)
        for index, spec in enumerate(specs):
            if TESTS[spec.test].placed:
                with suppress(UnitRootError):  # Reported in the series' own row.
                    specs[index] = with_positions(spec, prepare(item.values, self, item.dates))
        return tuple(specs)

    def _shapes(self) -> list[_Kind]:
        reads_dates = any(map(lacks_period, self.specs))
        names_dates = any(TESTS[spec.test].placed for spec in self.specs)
        return [
            (
                item.shape(self.difference),
                read_calendar(item.dates or () if reads_dates else ()).periods,
                self._placed(item) if names_dates and item.dates else None,
            )
            for item in self.series
        ]

    def _prices(self, engine: Engine, kind: _Kind, count: int, tables: dict[str, float]) -> float:
        """The seconds for one series of this shape. Adds the tables it needs to `tables`."""
        seconds, (shape, periods, placed) = 0.0, kind
        for spec in placed or self.specs:
            own = shape if TESTS[spec.test].takes_covariates else Shape(shape.nobs)
            try:
                judge = engine.runner(with_period(spec, periods), own).judge
            except UnitRootError:
                continue  # Reported in the series' own row, at no cost.
            seconds += judge.cost
            for anchor, _ in judge.tables.plan.blend:
                cost = anchor.cost * min(count, anchor.table_count)
                tables[anchor.name] = min(
                    tables.get(anchor.name, 0.0) + cost, anchor.cost * anchor.table_count
                )
        return seconds

    def cost(self, engine: Engine) -> float:
        """The estimated seconds of one core, tables included whether cached or not."""
        tables: dict[str, float] = {}
        shapes = Counter(self._shapes())
        testing = sum(n * self._prices(engine, shape, n, tables) for shape, n in shapes.items())
        return testing + sum(tables.values())

    def parts(self, engine: Engine) -> list[range]:
        """Runs of series that take about a second each."""
        shapes, tables = self._shapes(), dict[str, float]()
        prices: dict[_Kind, float] = {}
        parts, start, seconds, table_seconds = [], 0, 0.0, 0.0
        for index, shape in enumerate(shapes):
            if shape not in prices:
                prices[shape] = self._prices(engine, shape, 1, tables)
                seconds += sum(tables.values()) - table_seconds
                table_seconds = sum(tables.values())
            seconds += prices[shape]
            if seconds >= _PART_SECONDS or (index + 1 - start) * len(self.tests) >= _PART_ROWS:
                parts.append(range(start, index + 1))
                start, seconds = index + 1, 0.0
        return [*parts, range(start, len(shapes))] if start < len(shapes) else parts

    def _rows(self, engine: Engine, item: BatchSeries) -> list[BatchRow]:
        rows, prepared = [], {}
        for index, spec in enumerate(self.specs):
            # A bad covariate must not fail the tests that use none.
            uses = TESTS[spec.test].takes_covariates
            period = spec.get("period") if self.outliers == "replace" else None
            try:
                if (uses, period) not in prepared:
                    covariates = item.covariates if uses else None
                    prepared[uses, period] = prepare(
                        item.values, self, item.dates, covariates, period
                    )
                result = engine.test(prepared[uses, period], spec)
            except UnitRootError as error:
                rows.append(BatchRow(id=item.id, test_index=index, error=Failure.of(error)))
            else:
                if result.inference.method == "bootstrap":
                    result.with_null(None)  # The draws of a large batch would fill the memory.
                rows.append(
                    BatchRow(
                        id=item.id, test_index=index, result=result, adjusted_p_value=result.p_value
                    )
                )
        return rows

    def run_part(self, engine: Engine, part: Iterable[int]) -> list[BatchRow]:
        rows = []
        for index in part:
            checkpoint()
            rows += self._rows(engine, self.series[index])
        return rows

    def finish(self, rows: list[BatchRow]) -> BatchResult:
        """Adjust the p-values of all the parts' rows, given in order."""
        if self.adjust == "none":
            return BatchResult(results=rows, warnings=[])
        rows, notices = list(rows), []
        for index, spec in enumerate(self.tests):
            answered = {
                position: result.p_value
                for position in range(index, len(rows), len(self.tests))
                if (result := rows[position].result) is not None
            }
            adjusted = adjust_p_values(np.array(list(answered.values())), self.adjust)
            for position, value in zip(answered, adjusted.tolist(), strict=True):
                rows[position] = rows[position].model_copy(update={"adjusted_p_value": value})
            if spec.may_bootstrap:
                notices += _too_few_draws(index, spec, len(answered))
        return BatchResult(results=rows, warnings=notices)

    def run(self, engine: Engine) -> BatchResult:
        return self.finish(self.run_part(engine, range(len(self.series))))


def _too_few_draws(index: int, spec: Spec, count: int) -> list[Notice]:
    draws = spec.get("replications")
    smallest = spec.tails() / (draws + 1) * count
    if smallest <= spec.level:
        return []
    needed = int(np.ceil((draws + 1) * smallest / spec.level))
    message = (
        f"Test {index} has {draws} bootstrap draws, too few for one series to be "
        f"rejected on its own after adjusting across {count}. Raise `replications` to {needed}."
    )
    return [Notice(code="too_few_replications", message=message)]
