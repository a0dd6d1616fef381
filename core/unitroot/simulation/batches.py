"""Many series by many tests, with p-values adjusted across the series."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from itertools import product
from typing import Annotated, Any, Literal, Self, TypeVar

import numpy as np
from pydantic import Field, model_validator
from typing_extensions import TypeAliasType

from unitroot.data.arrays import Values, as_floats
from unitroot.data.dates import read_calendar
from unitroot.data.sample import Outcome, Shape
from unitroot.data.series import MIN_LENGTH, OneSeriesOptions, Series, prepare
from unitroot.errors import UnitRootError
from unitroot.inference.fields import Period
from unitroot.inference.options import BootstrapOptions
from unitroot.inference.runner import Brief, Runner
from unitroot.inference.spec import Spec
from unitroot.interrupt import checkpoint
from unitroot.kernels.compiler import Floats
from unitroot.methods.catalogue import TESTS, AnySpec, lacks_period, with_period, with_positions
from unitroot.methods.engine import Engine, Runners
from unitroot.models import Failure, Input, Notice
from unitroot.results.batch import BatchResult, BatchRow
from unitroot.results.compact import CompactBatchResult, CompactRow
from unitroot.results.test import TestResult
from unitroot.simulation.blocks import Answer, Ask, Blocks

Adjustment = TypeAliasType("Adjustment", Literal["none", "holm", "bh"])

_Row = TypeVar("_Row", BatchRow, CompactRow)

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

    @cached_property
    def _read(self) -> tuple[Any, int]:
        values = self.values
        if not isinstance(values, list):
            is_column = getattr(values, "ndim", 0) or isinstance(values, tuple)
            return values, len(values) if is_column else 0
        try:
            floats, is_complete = as_floats(values, ())
        except UnitRootError:  # `prepare` raises it again, for the series' own row.
            return values, 0
        return floats, len(floats) if is_complete else int((~np.isnan(floats)).sum())

    def numbers(self) -> Any:
        """`values`, of which a list is converted only once."""
        return self._read[0]

    def shape(self, differences: int) -> Shape:
        """The shape that the series has once prepared, if it is fit to test."""
        _, present = self._read
        return Shape(max(present - differences, MIN_LENGTH), len(self.covariates or ()))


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
        return [spec.replace(period=spec.given_period() or period) for spec in self.tests]

    @model_validator(mode="after")
    def _refuse_a_period_that_a_test_cannot_take(self) -> Self:
        _ = self.specs
        return self

    def _with_positions(self, item: BatchSeries) -> tuple[Spec, ...]:
        specs = list(self.specs)
        for index, spec in enumerate(specs):
            if TESTS[spec.test].resolve_dates:
                with suppress(UnitRootError):  # Reported in the series' own row.
                    specs[index] = with_positions(spec, prepare(item.numbers(), self, item.dates))
        return tuple(specs)

    def _shapes(self) -> list[_Kind]:
        reads_dates = any(map(lacks_period, self.specs))
        names_dates = any(TESTS[spec.test].resolve_dates for spec in self.specs)
        return [
            (
                item.shape(self.difference),
                read_calendar(item.dates).periods if reads_dates and item.dates else (),
                self._with_positions(item) if names_dates and item.dates else None,
            )
            for item in self.series
        ]

    def _prices(self, engine: Engine, kind: _Kind, count: int, tables: dict[str, float]) -> float:
        """The seconds for one series of this shape. Adds the tables it needs to `tables`."""
        seconds, (shape, periods, resolved) = 0.0, kind
        for spec in resolved or self.specs:
            own = shape if TESTS[spec.test].takes_covariates else Shape(shape.nobs)
            try:
                judge = engine.runner(with_period(spec, periods), own).judge
            except UnitRootError:
                continue  # Reported in the series' own row, at no cost.
            seconds += judge.cost
            for table, _ in judge.tables.plan.blend:
                most, cost = (
                    table.cost * len(table.nodes),
                    table.cost * min(count, len(table.nodes)),
                )
                tables[table.name] = min(tables.get(table.name, 0.0) + cost, most)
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

    def _answers(
        self, engine: Engine, part: Iterable[int], ask: Ask[Answer]
    ) -> Iterator[tuple[str, int, Answer | UnitRootError]]:
        """The id, the test's index and the answer, for each series and test in turn."""
        tests = [
            # A bad covariate must not fail the tests that use none.
            (Runners(engine, spec), (TESTS[spec.test].takes_covariates, self._spike_period(spec)))
            for spec in self.specs
        ]
        blocks, ids = Blocks(ask), []
        for index in part:
            checkpoint()
            item, prepared = self.series[index], dict[tuple[bool, float | None], Series]()
            ids.append(item.id)
            for runners, way in tests:
                try:
                    if way not in prepared:
                        covariates = item.covariates if way[0] else None
                        prepared[way] = prepare(
                            item.numbers(), self, item.dates, covariates, way[1]
                        )
                    runner = runners.of(prepared[way])
                except UnitRootError as error:
                    blocks.add_error(error)
                else:
                    blocks.add(runner, prepared[way])
        for (name, index), answer in zip(
            product(ids, range(len(tests))), blocks.answers(), strict=True
        ):
            yield name, index, answer

    def _spike_period(self, spec: Spec) -> float | None:
        return spec.given_period() if self.outliers == "replace" else None

    def run_part(self, engine: Engine, part: Iterable[int]) -> list[BatchRow]:
        return [_row(*answer) for answer in self._answers(engine, part, _result_without_draws)]

    def _adjusted(self, rows: list[_Row]) -> tuple[list[_Row], list[Notice]]:
        if self.adjust == "none":
            return rows, []
        rows, notices = list(rows), []
        for index, spec in enumerate(self.tests):
            answered = {
                position: p_value
                for position in range(index, len(rows), len(self.tests))
                if (p_value := rows[position].adjusted_p_value) is not None
            }
            adjusted = adjust_p_values(np.array(list(answered.values())), self.adjust)
            for position, value in zip(answered, adjusted.tolist(), strict=True):
                rows[position] = rows[position].model_copy(update={"adjusted_p_value": value})
            if isinstance(spec, BootstrapOptions) and spec.may_bootstrap:
                notices += _too_few_draws(index, spec, len(answered))
        return rows, notices

    def finish(self, rows: list[BatchRow]) -> BatchResult:
        """Adjust the p-values of all the parts' rows, given in order."""
        rows, notices = self._adjusted(rows)
        return BatchResult(results=rows, warnings=notices)

    def run(self, engine: Engine) -> BatchResult:
        return self.finish(self.run_part(engine, range(len(self.series))))

    def run_compact(self, engine: Engine) -> CompactBatchResult:
        answers = self._answers(engine, range(len(self.series)), Runner.run_briefly)
        levels = [spec.level for spec in self.specs]
        rows, notices = self._adjusted(
            [_compact_row(name, index, answer, levels[index]) for name, index, answer in answers]
        )
        return CompactBatchResult(results=rows, warnings=notices)


def _result_without_draws(runner: Runner, series: Series, outcome: Outcome | None) -> TestResult:
    result = runner.run(series, outcome)
    # The draws of a large batch would fill the memory.
    return result.with_null(None) if result.inference.method == "bootstrap" else result


def _row(name: str, index: int, answer: TestResult | UnitRootError) -> BatchRow:
    if isinstance(answer, UnitRootError):
        return BatchRow(id=name, test_index=index, error=Failure.of(answer))
    return BatchRow(id=name, test_index=index, result=answer, adjusted_p_value=answer.p_value)


def _compact_row(name: str, index: int, answer: Brief | UnitRootError, level: float) -> CompactRow:
    if isinstance(answer, UnitRootError):
        return CompactRow(id=name, test_index=index, error=Failure.of(answer))
    return CompactRow(
        id=name,
        test_index=index,
        statistic=answer.statistic,
        p_value=answer.p_value,
        adjusted_p_value=answer.p_value,
        reject=answer.p_value <= level,
        lags=answer.lags,
        bandwidth=answer.bandwidth,
        warnings=tuple([notice.code for notice in answer.warnings]),
    )


def _too_few_draws(index: int, spec: BootstrapOptions, count: int) -> list[Notice]:
    draws = spec.replications
    smallest = spec.least_bootstrap_p_value * count
    if smallest <= spec.level:
        return []
    needed = int(np.ceil((draws + 1) * smallest / spec.level))
    message = (
        f"Test {index} has {draws} bootstrap draws, too few for one series to be "
        f"rejected on its own after adjusting across {count}. Raise `replications` to {needed}."
    )
    return [Notice(code="too_few_replications", message=message)]
