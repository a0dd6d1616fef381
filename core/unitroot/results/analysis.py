"""What an analysis returns."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field
from typing_extensions import TypeAliasType

from unitroot.data.frames import one_series
from unitroot.data.treatment import Treated
from unitroot.errors import UnitRootError
from unitroot.models import Notice, Output
from unitroot.results import plots
from unitroot.results.analysis_plot import SeriesPlot
from unitroot.results.report import Report, Reported, Table, frame, number, probability
from unitroot.results.test import TestResult

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure

Verdict = TypeAliasType(
    "Verdict",
    Literal["stationary", "trend_stationary", "unit_root", "two_unit_roots", "inconclusive"],
)

Pattern = TypeAliasType("Pattern", Literal["none", "fixed", "evolving"])
SuggestedTransform = TypeAliasType("SuggestedTransform", Literal["none", "log"])
TestedAround = TypeAliasType("TestedAround", Literal["mean", "trend"])
COLUMNS = (
    *("nobs", "order_of_integration", "verdict", "has_trend", "differences"),
    *("seasonal_differences", "period", "pattern", "strength", "suggested_transform"),
    *("adjustments", "warnings", "summary"),
)


class Seasonality(Output):
    """The seasons of a series."""

    period: float
    """The observations in the main cycle. It need not be whole."""
    other_periods: tuple[float, ...]
    """Further cycles, such as a week on top of a day."""
    strength: float
    """From 0 to 1: the share of the variance around the trend that the main cycle explains."""
    pattern: Pattern
    """Whether the main cycle has no pattern, a `fixed` one, or one that is `evolving`, as with
    seasonal unit roots."""

    def periods(self) -> tuple[float, ...]:
        """Those that have a pattern."""
        return (*([] if self.pattern == "none" else [self.period]), *self.other_periods)


class Arima(Output):
    """What to give a seasonal ARIMA."""

    differences: int
    """d: the plain differences, beside any seasonal one."""
    seasonal_differences: int
    """D: 1 for any strong pattern, fixed or not, since such a model has no dummies; else 0."""
    period: int
    """The seasonal lag; 1 if there is none, or if the cycle is long or fractional and so takes
    Fourier terms."""

    def described(self) -> str:
        seasonal = f", D = {self.seasonal_differences} at lag {self.period}"
        return f"d = {self.differences}{seasonal if self.period > 1 else ''}"


class AnalysisAdjustment(Output):
    """Something that was done to the series, or to how it was tested."""

    code: str
    """A stable name for it."""
    message: str
    """What was done, and why."""
    positions: tuple[int, ...] = ()
    """The values that were changed, counting from 0 in the input; empty if all or none were."""


class Event(Output):
    """Something that happened in the series, which a warning describes."""

    code: str
    """A stable name for the kind of event, such as `break`."""
    first: int
    """Its first position in the input, counting from 0. For a break, the first after it."""
    last: int
    """Its last position."""


class AnalysisStep(Output):
    """One test that the analysis ran."""

    question: str
    """What the test was asked."""
    differences: int
    """How many times the analysis differenced the series for it."""
    result: TestResult
    """The test's full result."""


class Curves(Output):
    """Series with an entry for each value of the input, which is `null` where they have none."""

    treated: list[float | None]
    """The series made stationary as advised. Each difference shortens it at the start."""
    without_seasons: list[float | None] | None
    """The series less its spikes and its average seasonal pattern, in its own units; `null` if it
    has no pattern."""
    trend: list[float | None] | None
    """Its trend in the same units, fitted in logarithms if those are advised; `null` unless
    `has_trend`."""


class Analysis(Reported):
    """The order of integration of a series, and the evidence."""

    # The series, for `plot`. A slot stays out of JSON, pickles and equality.
    __slots__ = ("_series",)

    order_of_integration: int
    """The best estimate of how many differences make the series stationary, seasons apart: 0, 1
    or 2. It is given even when the verdict is `inconclusive`."""
    verdict: Verdict
    """The finding, or `inconclusive` when the tests do not separate the cases."""
    summary: str
    """What was done and found, in a few sentences that end with what to do."""
    has_trend: bool
    """Whether the series shows a linear trend or drift."""
    nobs: int
    """The length of the series, after trimming and differencing."""
    level: float
    """The significance level of the verdict."""
    steps: tuple[AnalysisStep, ...]
    """The tests, in the order they ran, on the series as adjusted."""
    warnings: tuple[Notice, ...]
    """Reasons to distrust the verdict, which the analysis could not mend."""
    seasonality: Seasonality | None
    """`null` if no period was given, implied by the dates or found."""
    arima: Arima
    """The advice as the orders of a seasonal ARIMA."""
    suggested_transform: SuggestedTransform
    """`log` if the series moves in proportion to its level. `transform: auto` has applied it."""
    adjustments: tuple[AnalysisAdjustment, ...]
    """What was done before testing."""
    events: tuple[Event, ...]
    """Breaks and the like, which the verdict does not allow for."""
    tested_around: TestedAround
    """What the tests behind the verdict allowed for. A walk may be tested around a trend although
    it shows no drift."""
    settings: dict[str, Any]
    """The options, as given or by default."""
    curves: Annotated[Curves | None, Field(exclude_if=lambda curves: curves is None)] = None
    """The series as treated, and its course. Absent unless `curves` was asked for."""

    def apply(self, series: Any) -> Any:
        """The series made stationary as advised: a pandas series for one, else an array.

        Pass the series that was analysed, or the same with later values after it. Missing values
        are left out, and each difference shortens it at the start.
        """
        treated = self._treated(one_series(series)[0])
        if not hasattr(series, "iloc"):
            return treated.values
        import pandas as pd

        name = series.name if series.ndim == 1 else series.columns[0]
        return pd.Series(treated.values, series.index[treated.positions], name=name)

    def row(self) -> dict[str, Any]:
        """The `COLUMNS`, flat."""
        seasons = self.seasonality
        values = (
            *(self.nobs, self.order_of_integration, self.verdict, self.has_trend),
            *(self.arima.differences, self.arima.seasonal_differences),
            *((seasons.period, seasons.pattern, seasons.strength) if seasons else (None,) * 3),
            self.suggested_transform,
            " ".join(adjustment.code for adjustment in self.adjustments),
            " ".join(warning.code for warning in self.warnings),
            self.summary,
        )
        return dict(zip(COLUMNS, values, strict=True))

    def to_frame(self) -> "pd.DataFrame":
        """A pandas frame of one row."""
        return frame([self.row()])

    def plot(self, series: Any = None) -> "Figure":
        """The series with its spikes, its course without the seasons, its trend and any break.

        Only the result of `analyze` itself remembers the series; pass it to any other.
        """
        remembered = getattr(self, "_series", None)
        if series is None and remembered is None:
            raise UnitRootError("invalid_request", "Pass the series: `plot(y)`.", ("series",))
        values, dates = remembered if series is None and remembered else one_series(series)
        plot = SeriesPlot(self._title(), self.arima.described(), Treated.of(values, 0), dates)
        without_seasons, trend = self._course(values)
        if without_seasons:
            plot.line(without_seasons, "without seasons", plots.BLACK)
        if trend:
            plot.line(trend, "trend", plots.GREEN, "dash")
        if self._spikes():
            plot.points(self._spikes(), "spikes")
        for event in self.events:
            plot.stretch(event.first, event.last, event.code)
        return plot.figure

    def with_series(self, values: Any, dates: Sequence[object] | None) -> Self:
        """For whoever makes the result."""
        object.__setattr__(self, "_series", (values, dates))
        return self

    def with_curves(self, values: Sequence[float | None]) -> Self:
        """A copy whose `curves` are those of the values that were analysed."""
        without_seasons, trend = self._course(values)
        curves = Curves(
            treated=self._treated(values).padded(len(values)),
            without_seasons=without_seasons.padded(len(values)) if without_seasons else None,
            trend=trend.padded(len(values)) if trend else None,
        )
        return self.model_copy(update={"curves": curves})

    def _periods(self) -> tuple[float, ...]:
        return self.seasonality.periods() if self.seasonality else ()

    def _spikes(self) -> list[int]:
        return [position for adjustment in self.adjustments for position in adjustment.positions]

    def _takes_logarithms(self) -> bool:
        return "log" in (self.settings["transform"], self.suggested_transform)

    def _cleaned(self, values: Any) -> Treated:
        """Without spikes, on the advised scale."""
        given = Treated.of(values, self.nobs + self.settings["difference"])
        if self._takes_logarithms():
            # The seasons are even only in logarithms, which a spike itself may lack.
            given = given.mended(self._spikes(), 1).in_logarithms()
        return given.mended(self._spikes(), self.arima.period)

    def _treated(self, values: Any) -> Treated:
        arima = self.arima
        treated = self._cleaned(values).differenced(self.settings["difference"])
        treated = treated.without_patterns(self._periods()[arima.seasonal_differences :])
        treated = treated.differenced(arima.seasonal_differences, arima.period)
        treated = treated.differenced(arima.differences)
        if self.has_trend and not (arima.differences or arima.seasonal_differences):
            return treated.detrended()
        return treated

    def _course(self, values: Any) -> tuple[Treated | None, Treated | None]:
        """The series without its seasons, and its trend, if it has them; in its own units."""
        course = self._cleaned(values).without_patterns(self._periods())
        restored = np.exp if self._takes_logarithms() else np.asarray
        return (
            course._replace(values=restored(course.values)) if self._periods() else None,
            course._replace(values=restored(course.trend())) if self.has_trend else None,
        )

    def _title(self) -> str:
        return f"Order {self.order_of_integration}: {self.verdict.replace('_', ' ')}"

    def _brief(self) -> str:
        return f"{self._title()}; {self.arima.described()}"

    def _report(self) -> Report:
        seasons = self.seasonality
        facts = [
            ("Finding", self.summary),
            ("Differences", self.arima.described()),
            ("Seasons", f"{seasons.pattern}, strength {seasons.strength:.2f}" if seasons else ""),
            *(("Adjusted", adjustment.message) for adjustment in self.adjustments),
        ]
        rows = [
            [
                "changes" if step.differences else "level",
                step.result.test,
                step.result.settings.get("trend", ""),
                number(step.result.statistic),
                probability(step.result.p_value),
            ]
            for step in self.steps
        ]
        tables = (
            [Table(("tested", "test", "trend", "statistic", "p-value"), rows, labels=3)]
            if rows
            else []
        )
        return Report(f"{self._title()}, from {self.nobs:,} values", facts, tables, self.warnings)
