"""What an analysis returns."""

from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Annotated, Any, Self

import numpy as np
from pydantic import Field

from unitroot.data.arrays import as_floats
from unitroot.data.frames import one_series
from unitroot.errors import UnitRootError
from unitroot.models import Notice
from unitroot.recipes.recipe import Recipe, Stretch, like
from unitroot.results import plots
from unitroot.results.analysis_curves import Course
from unitroot.results.analysis_plot import SeriesPlot
from unitroot.results.findings import (
    GROWN,
    AnalysisAdjustment,
    AnalysisStep,
    Arima,
    Curves,
    Cycle,
    Event,
    Probabilities,
    Seasonality,
    SingleTestOptions,
    SuggestedTransform,
    TestedAround,
    Verdict,
)
from unitroot.results.report import Report, Reported, Table, frame, number, probability
from unitroot.results.without_recipe import recipe_from_fields

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure

COLUMNS = (
    *("nobs", "order_of_integration", "verdict", "has_trend", "differences"),
    *("seasonal_differences", "period", "pattern", "strength", "suggested_transform"),
    *("adjustments", "warnings", "summary"),
)


class Analysis(Reported):
    """The order of integration of a series, and the evidence."""

    # The series, for `plot`. A slot stays out of JSON, pickles and equality.
    __slots__ = ("_series",)
    model_config = GROWN

    order_of_integration: int
    """The likeliest number of differences that make the series stationary, seasons and level
    shifts apart: 0, 1 or 2. It is given even when the verdict is `inconclusive`."""
    verdict: Verdict
    """The finding, or `inconclusive` unless the tests and the probabilities both bear it out."""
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
    """`log` if the series moves in proportion to its level. All else is then of its logarithms."""
    adjustments: tuple[AnalysisAdjustment, ...]
    """What was done before testing."""
    events: tuple[Event, ...]
    """Each `break` in the level, which the verdict and the recipe allow for; or else a
    `trend_break`, an `explosive` stretch or each `jump`, which they do not."""
    tested_around: TestedAround
    """What the tests behind the verdict allowed for."""
    settings: dict[str, Any]
    """The options, as given or by default."""
    probabilities: Probabilities | None = None
    """Of each order. Only a result that an earlier release stored lacks this and the next four."""
    cycle: Cycle | None = None
    """`null` unless the series swings in cycles of varying length."""
    intermittent: bool = False
    """Whether it is a count or sales with many zeros, whose large values are data, not spikes."""
    recipe: Recipe | None = None
    """The advice as data to store, which can be applied to the series and undone on a forecast."""
    advice: str | None = None
    """What to do, in the words that end the summary."""
    test_options: Annotated[SingleTestOptions | None, Field(exclude_if=lambda its: its is None)] = (
        None
    )
    """For asking another test about the same series. Absent unless `curves` was asked for."""
    curves: Annotated[Curves | None, Field(exclude_if=lambda curves: curves is None)] = None
    """The series as treated, and its course. Absent unless `curves` was asked for."""

    def apply(self, series: Any) -> Any:
        """The series made stationary as advised: a pandas series for one, else an array.

        This is `recipe.apply` with the missing values left out, so each difference shortens the
        series at the start. Pass any stretch with its dates as an index, or one that begins as the
        analysed series did.
        """
        recipe, stretch = self._placed(series)
        treated = stretch.as_given(recipe.stages(stretch)[-1])
        return like(series, treated)[~np.isnan(treated)]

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
        given, course = as_floats(values, ("series",))[0], self._course(values, dates)
        plot = SeriesPlot(self._title(), self.arima.described(), given, dates)
        if (without_seasons := course.without_seasons()) is not None:
            plot.line(without_seasons, "without seasons", plots.BLACK)
        if (centre := course.centre()) is not None:
            plot.line(centre, "trend" if self.has_trend else "level", plots.GREEN, "dash")
        if self._spikes():
            plot.points(self._spikes(), "spikes")
        for event in self.events:
            plot.stretch(event.first, event.last, event.code)
        return plot.figure

    def with_series(self, values: Any, dates: Sequence[object] | None) -> Self:
        """For whoever makes the result."""
        object.__setattr__(self, "_series", (values, dates))
        return self

    def with_curves(self, values: Any, dates: Sequence[object] | None = None) -> Self:
        """A copy whose `curves` are those of the values that were analysed."""
        course = self._course(values, dates)
        options = self._test_options(course.recipe)
        return self.model_copy(update={"curves": course.curves(), "test_options": options})

    def _test_options(self, recipe: Recipe) -> SingleTestOptions:
        ops, codes = {step.op for step in recipe.steps}, {each.code for each in self.adjustments}
        closing = "drop" if self.settings["missing"] in ("drop", "auto") else "trim"
        is_remedied = codes & {"variance_shift_allowed_for", "moving_average_allowed_for"}
        return SingleTestOptions(
            missing="zero" if "zeros" in ops else "fill" if "fill_gaps" in ops else closing,
            transform=next(iter(ops & {"log", "log1p"}), "none"),
            outliers="keep" if self.intermittent else self.settings["outliers"],
            difference=min(self.settings["difference"] + (self.order_of_integration == 2), 2),
            period=next(iter(self._periods()), None),
            trend="ct" if self.tested_around == "trend" else "c",
            inference="auto" if is_remedied else "finite_sample",
            level=self.level,
        )

    def _periods(self) -> tuple[float, ...]:
        return self.seasonality.periods() if self.seasonality else ()

    def _spikes(self) -> list[int]:
        return [position for adjustment in self.adjustments for position in adjustment.positions]

    def _placed(self, series: Any, dates: Any = None) -> tuple[Recipe, Stretch]:
        """More forgiving than the recipe alone, wherever that can do no harm."""
        values, labels = one_series(series, dates)
        recipe = self.recipe or recipe_from_fields(
            values,
            self.settings | {"nobs": self.nobs, "suggested": self.suggested_transform},
            self._spikes(),
            self._periods(),
            self.arima,
            self.has_trend,
        )
        try:
            return recipe, recipe.placed(values, labels)
        except UnitRootError as error:
            with suppress(UnitRootError):  # Its index need not be the dates that were analysed.
                return recipe, recipe.placed(as_floats(values, ())[0])
            if recipe.depends_on_place():
                raise error.under("series") from None
        return recipe, recipe.placed(values, offset=recipe.timeline.end())

    def _course(self, values: Any, dates: Any) -> Course:
        recipe, stretch = self._placed(values, dates)
        return Course(recipe, stretch, self._periods(), self.has_trend, self.settings["difference"])

    def _title(self) -> str:
        return f"Order {self.order_of_integration}: {self.verdict.replace('_', ' ')}"

    def _brief(self) -> str:
        return f"{self._title()}; {self.arima.described()}"

    def _report(self) -> Report:
        seasons = self.seasonality
        facts = [
            ("Finding", self.summary),
            ("Probabilities", self.probabilities.described() if self.probabilities else ""),
            ("Differences", self.arima.described()),
            ("Seasons", f"{seasons.pattern}, strength {seasons.strength:.2f}" if seasons else ""),
            *(("Adjusted", adjustment.message) for adjustment in self.adjustments),
        ]
        rows = [
            [
                "changes" if step.differences else "series",
                step.result.test,
                step.result.settings.get("trend", ""),
                number(step.result.statistic),
                probability(step.result.p_value),
                f"{step.result.level:g}",
            ]
            for step in self.steps
        ]
        headings = ("tested", "test", "trend", "statistic", "p-value", "level")
        tables = [Table(headings, rows, labels=3)] if rows else []
        return Report(f"{self._title()}, from {self.nobs:,} values", facts, tables, self.warnings)
