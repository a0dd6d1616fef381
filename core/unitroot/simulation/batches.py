"""Many series by many tests, with p-values adjusted across the series."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache, cached_property
from itertools import product
from typing import Annotated, Literal, Self, TypeVar

import numpy as np
from pydantic import Field, model_validator
from typing_extensions import TypeAliasType

from unitroot.data.gaps import FILLING
from unitroot.data.sample import Outcome, Shape
from unitroot.data.series import OneSeriesOptions, Series, prepare
from unitroot.errors import UnitRootError
from unitroot.inference.fields import Period
from unitroot.inference.options import BootstrapOptions
from unitroot.inference.runner import Brief, Runner
from unitroot.inference.spec import Spec
from unitroot.interrupt import checkpoint
from unitroot.kernels.compiler import Floats
from unitroot.methods.catalogue import TESTS, AnySpec, lacks_period, with_period, with_positions
from unitroot.methods.engine import Engine, Runners
from unitroot.models import Failure, Notice
from unitroot.results.batch import BatchResult, BatchRow
from unitroot.results.compact import CompactBatchResult, CompactRow
from unitroot.results.test import TestResult
from unitroot.simulation.batch_series import BatchSeries as BatchSeries
from unitroot.simulation.batch_series import WithSharedDates, calendar_of
from unitroot.simulation.blocks import Answer, Ask, Blocks

Adjustment = TypeAliasType("Adjustment", Literal["none", "holm", "bh"])

_Row = TypeVar("_Row", BatchRow, CompactRow)

_PART_SECONDS = 1.0
# Keeps a part's results to a few megabytes.
_PART_ROWS = 2000

# All that the cost of a series depends on: its shape, the periods of its dates, and the tests with
# its own period and with the dates that they name as positions, if either matters.
_Kind = tuple[Shape, tuple[float, ...], tuple[Spec, ...] | None]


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


class Batch(WithSharedDates, OneSeriesOptions):
    """Series and the tests to run on each."""

    series: Annotated[list[BatchSeries], Field(min_length=1)]
    """The series, of any lengths. One that cannot be tested fails alone."""
    tests: Annotated[list[AnySpec], Field(min_length=1, max_length=100)]
    """The tests, each with its options."""
    adjust: Adjustment = "none"
    """How each test's p-values are adjusted across the series: by Holm, or by Benjamini and
    Hochberg (`bh`)."""
    period: Annotated[Period | None, Field(exclude_if=lambda period: period is None)] = None
    """The `period` of every test that does not give its own, for the series that have none."""

    def _with_period(self, spec: Spec, period: float | None) -> Spec:
        if (period := period or self.period) is None or spec.given_period():
            return spec
        return spec.replace(period=round(period) if period.is_integer() else period)

    @cached_property
    def specs(self) -> list[Spec]:
        """`tests`, with the batch's `period`."""
        return [self._with_period(spec, None) for spec in self.tests]

    @model_validator(mode="after")
    def _refuse_a_period_that_a_test_cannot_take(self) -> Self:
        _ = self.specs
        return self

    def _prepared(self, item: BatchSeries, covariates: bool, period: float | None) -> Series:
        others = item.covariates if covariates else None
        return prepare(item.numbers(), self, self.dates_of(item), others, period)

    def _own_specs(self, item: BatchSeries) -> tuple[Spec, ...]:
        specs = []
        for given in self.tests:
            with suppress(UnitRootError):  # Reported in the series' own row, at no cost.
                spec = self._with_period(given, item.period)
                if TESTS[spec.test].resolve_dates:
                    spec = with_positions(spec, self._prepared(item, False, None))
                specs.append(spec)
        return tuple(specs)

    def _shapes(self) -> list[_Kind]:
        reads_dates = any(map(lacks_period, self.specs))
        names_dates = any(TESTS[spec.test].resolve_dates for spec in self.specs)
        kinds, by_period = [], dict[float, tuple[Spec, ...]]()
        for item in self.series:
            dates, specs = self.dates_of(item), None
            if names_dates and dates:
                specs = self._own_specs(item)
            elif item.period:
                specs = by_period.get(item.period) or self._own_specs(item)
                by_period[item.period] = specs
            periods = calendar_of(dates, self.missing).periods if reads_dates else ()
            kinds.append((item.shape(self.difference, self.missing, dates), periods, specs))
        return kinds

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
        # What a spike or a gap is filled with depends on the period.
        fills = self.outliers == "replace" or self.missing in FILLING

        @cache
        def test(index: int, period: float | None) -> tuple[Runners, tuple[bool, float | None]]:
            spec = self._with_period(self.tests[index], period)
            # A bad covariate must not fail the tests that use none.
            way = TESTS[spec.test].takes_covariates, spec.given_period() if fills else None
            return Runners(engine, spec), way

        blocks, ids, tests = Blocks(ask), [], range(len(self.tests))
        for place in part:
            checkpoint()
            item, prepared = self.series[place], dict[tuple[bool, float | None], Series]()
            ids.append(item.id)
            for index in tests:
                try:
                    runners, way = test(index, item.period)
                    if way not in prepared:
                        prepared[way] = self._prepared(item, *way)
                    runner = runners.of(prepared[way])
                except UnitRootError as error:
                    blocks.add_error(error)
                else:
                    blocks.add(runner, prepared[way])
        for (name, index), answer in zip(product(ids, tests), blocks.answers(), strict=True):
            yield name, index, answer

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
