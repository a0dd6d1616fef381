"""The analysis of many series, each of which fails alone."""

from collections.abc import Iterable, Sequence
from typing import Annotated, Any

from pydantic import Field

from unitroot.analysis.options import AnalysisOptions
from unitroot.analysis.verdict import analysis_cost, analyze_series
from unitroot.errors import UnitRootError
from unitroot.interrupt import checkpoint
from unitroot.methods.engine import Engine
from unitroot.models import Failure
from unitroot.results.analyses import Analyses, SeriesAnalysis
from unitroot.simulation.batch_series import BatchSeries, WithSharedDates, parts_of

_USUAL_STEPS = 6


class AnalysisBatch(WithSharedDates, AnalysisOptions):
    """Series to analyse, all with the same options."""

    series: Annotated[list[BatchSeries], Field(min_length=1)]
    """The series, of any lengths. One that cannot be analysed fails alone."""
    steps: bool = False
    """Whether each analysis keeps its `steps`, which make it several times as long."""

    def _costs(self) -> list[float]:
        shapes = (item.shape(0, self.missing, self.dates_of(item)) for item in self.series)
        return [analysis_cost(shape.nobs) for shape in shapes]

    def cost(self) -> float:
        return sum(self._costs())

    def parts(self) -> list[range]:
        """Runs of series that take about a second each."""
        return parts_of(self._costs())

    def result_count(self) -> int:
        """In the units of a batch of tests, for the limits on an answer's size."""
        return len(self.series) * (1 + _USUAL_STEPS * self.steps)

    def _for(self, item: BatchSeries) -> AnalysisOptions:
        return self.model_copy(update={"period": item.period}) if item.period else self

    def run_part(self, engine: Engine, part: Iterable[int]) -> list[SeriesAnalysis]:
        items = (self.series[index] for index in part)
        return [
            analyze_named(
                engine, item.id, item.numbers(), self.dates_of(item), self._for(item), self.steps
            )
            for item in items
        ]

    def run(self, engine: Engine) -> Analyses:
        return Analyses(results=self.run_part(engine, range(len(self.series))))


def analyze_named(
    engine: Engine,
    name: str,
    values: Any,
    dates: Sequence[object] | None,
    options: AnalysisOptions,
    keeps_steps: bool = True,
) -> SeriesAnalysis:
    checkpoint()
    try:
        analysis = analyze_series(engine, values, dates, options, keeps_steps)
    except UnitRootError as error:
        return SeriesAnalysis(id=name, analysis=None, error=Failure.of(error))
    return SeriesAnalysis(id=name, analysis=analysis, error=None)
