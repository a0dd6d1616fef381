"""Rolling tests and monitors of many series, each of which fails alone."""

from collections.abc import Iterable, Iterator
from typing import Annotated, NamedTuple

from pydantic import Field

from unitroot.data.arrays import Values
from unitroot.data.members import GroupSeries
from unitroot.errors import UnitRootError
from unitroot.inference import fields
from unitroot.interrupt import checkpoint
from unitroot.methods.engine import Engine
from unitroot.models import Failure
from unitroot.over_time.monitor import Count, Monitoring, MonitorOptions
from unitroot.over_time.rolling import RollingOptions, RollingTest
from unitroot.results.monitor import Monitors, SeriesMonitor
from unitroot.results.rolling import Rollings, SeriesRolling
from unitroot.simulation.batch_series import WithSharedDates

AgainstField = Annotated[
    list[Values] | None,
    Field(
        description="Other series, each with one value for each value of the series. The monitor "
        "then watches the spread whose weights the history gives."
    ),
]


class Price(NamedTuple):
    """What one series adds to a call."""

    seconds: float
    points: int
    """The windows or the points of a path that its answer lists."""


class RollingSeries(GroupSeries):
    """One of many series to test."""

    dates: Annotated[list[str], Field(fail_fast=True)] | None = None
    """One label for each value, used to name positions."""
    period: fields.PeriodField = None
    """Its own `period`, in place of the call's."""


class MonitorSeries(RollingSeries):
    """One of many series to watch."""

    against: AgainstField = None
    history: Count | None = None
    """Its own `history`, in place of the call's."""


class RollingBatch(RollingOptions, WithSharedDates):
    """Series to test on the same windows."""

    series: Annotated[list[RollingSeries], Field(min_length=1)]
    """The series, of any lengths. One that cannot be tested fails alone."""

    def _ready(self, engine: Engine, item: RollingSeries) -> RollingTest:
        checkpoint()
        options: RollingOptions = self
        if item.period is not None:
            shared = {name: getattr(self, name) for name in RollingOptions.model_fields}
            options = RollingOptions.parse(shared | {"period": item.period})
        return RollingTest(engine, item.values, self.dates_of(item), options)

    def prices(self, engine: Engine) -> Iterator[Price]:
        """Of each series in turn, whatever is cached. A bad series costs nothing."""
        tables: set[str] = set()
        for item in self.series:
            try:
                test = self._ready(engine, item)
            except UnitRootError:
                yield Price(0.0, 0)
                continue
            new = sum(cost for name, cost in test.table_costs.items() if name not in tables)
            tables.update(test.table_costs)
            yield Price(test.cost + new, test.result_count)

    def _row(self, engine: Engine, item: RollingSeries) -> SeriesRolling:
        try:
            return SeriesRolling(id=item.id, result=self._ready(engine, item).run(), error=None)
        except UnitRootError as error:
            return SeriesRolling(id=item.id, result=None, error=Failure.of(error))

    def run(self, engine: Engine, part: Iterable[int] | None = None) -> Rollings:
        items = self.series if part is None else (self.series[index] for index in part)
        return Rollings(results=[self._row(engine, item) for item in items], window=self.window)


class MonitorBatch(MonitorOptions, WithSharedDates):
    """Series to watch. `level` is each one's own chance of a false alarm."""

    series: Annotated[list[MonitorSeries], Field(min_length=1)]
    """The series, of any lengths. One that cannot be watched fails alone."""
    paths: bool = False
    """Whether each result keeps its whole `path`, and not just the last point."""

    def _ready(self, item: MonitorSeries) -> Monitoring:
        checkpoint()
        own = {"history": item.history or self.history, "period": item.period or self.period}
        options = self.model_copy(update=own)
        return Monitoring(item.values, self.dates_of(item), options, item.against)

    def prices(self, engine: Engine) -> Iterator[Price]:
        """Of each series in turn, whatever is cached. A bad series costs nothing."""
        for item in self.series:
            try:
                monitoring = self._ready(item)
            except UnitRootError:
                yield Price(0.0, 0)
            else:
                yield Price(monitoring.cost, monitoring.result_count if self.paths else 1)

    def _row(self, engine: Engine, item: MonitorSeries) -> SeriesMonitor:
        try:
            result = self._ready(item).run(engine, self.paths)
        except UnitRootError as error:
            return SeriesMonitor(id=item.id, result=None, error=Failure.of(error))
        return SeriesMonitor(id=item.id, result=result, error=None)

    def run(self, engine: Engine, part: Iterable[int] | None = None) -> Monitors:
        items = self.series if part is None else (self.series[index] for index in part)
        return Monitors(results=[self._row(engine, item) for item in items], level=self.level)
