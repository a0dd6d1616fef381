"""Runs the catalogue's tests, keeping their procedures and tables ready."""

from collections.abc import Callable

from unitroot.data.sample import Shape
from unitroot.data.series import Series
from unitroot.inference.groups import GroupRunner
from unitroot.inference.memo import Memo
from unitroot.inference.runner import Runner
from unitroot.inference.spec import Spec
from unitroot.inference.tables.null import TabulatedNull
from unitroot.inference.tables.simulate import Quantiles
from unitroot.inference.tables.store import TableSource
from unitroot.methods.catalogue import TESTS, procedure_for, with_period, with_positions
from unitroot.methods.groups import GROUP_TESTS
from unitroot.results.test import TestResult


class _CachedTables:
    def __init__(self, source: TableSource, capacity: int) -> None:
        self._source = source
        self._tables: Memo[str, Quantiles] = Memo(capacity)

    def holds(self, key: str) -> bool:
        """Whether `load` will answer without asking the source."""
        return key in self._tables

    def load(self, key: str, build: Callable[[], Quantiles]) -> Quantiles:
        table = self._tables.get(key)
        return self._tables.keep(key, self._source.load(key, build)) if table is None else table


class Engine:
    """Safe to share between threads. Keeps a small cache in front of its table source."""

    def __init__(self, source: TableSource) -> None:
        self.source = _CachedTables(source, 4096)
        self.thresholds = _CachedTables(source, 50_000)
        """Monitors' thresholds, which are tiny and many, and must not push the tables out."""
        self._runners: Memo[tuple[Spec, Shape, bool], Runner] = Memo(4096)
        self._group_runners: Memo[tuple[Spec, Shape], GroupRunner] = Memo(1024)

    def runner(self, spec: Spec, shape: Shape) -> Runner:
        """Raises if the options do not fit the shape."""
        # Specs are equal whether a default was given or left out, which `auto` tells apart.
        key = (spec, shape, spec.leaves_lag_method_open())
        return self._runners.get(key) or self._runners.keep(
            key, Runner(procedure_for(spec, shape), self.source)
        )

    def group_runner(self, spec: Spec, shape: Shape) -> GroupRunner:
        """The same for a test of a group of series."""
        key = (spec, shape)
        return self._group_runners.get(key) or self._group_runners.keep(
            key, GROUP_TESTS[spec.test].runner(procedure_for(spec, shape), self.source)
        )

    def tables(self, spec: Spec, shape: Shape) -> TabulatedNull:
        return self.runner(spec, shape).judge.tables

    def runner_for(self, series: Series, spec: Spec) -> Runner:
        """A seasonal test without a `period` takes that of the series' dates."""
        spec = with_period(with_positions(spec, series), series.calendar_periods)
        return self.runner(spec, series.sample.shape)

    def test(self, series: Series, spec: Spec) -> TestResult:
        return self.runner_for(series, spec).run(series)


class Runners:
    """Those of one spec, by a series' shape and cycles: quicker than the engine's look-up."""

    def __init__(self, engine: Engine, spec: Spec) -> None:
        self._engine, self._spec = engine, spec
        self._names_dates = TESTS[spec.test].resolve_dates is not None
        self._known: Memo[tuple[Shape, tuple[float, ...]], Runner] = Memo(16)

    def of(self, series: Series) -> Runner:
        if self._names_dates:
            return self._engine.runner_for(series, self._spec)
        key = (series.sample.shape, series.calendar_periods)
        return self._known.get(key) or self._known.keep(
            key, self._engine.runner_for(series, self._spec)
        )
