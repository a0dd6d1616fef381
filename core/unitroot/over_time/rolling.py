"""A test on each window of a series, and one p-value that allows for all having been looked at."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, model_validator

from unitroot import costs
from unitroot.data.series import MIN_LENGTH, OneSeriesOptions, Series
from unitroot.data.wordings import warning
from unitroot.errors import UnitRootError
from unitroot.inference import fields
from unitroot.inference.auto import diagnosis_for
from unitroot.inference.nulls import Null
from unitroot.inference.runner import own_notices
from unitroot.inference.spec import Spec
from unitroot.interrupt import checkpoint
from unitroot.kernels.compiler import Floats, Integers
from unitroot.methods.catalogue import TESTS, AnySpec, with_period
from unitroot.methods.engine import Engine
from unitroot.methods.univariate.adf import AdfSpec
from unitroot.models import Notice
from unitroot.over_time.timeline import lay_out
from unitroot.over_time.windows import WindowedTest, window_count
from unitroot.results.report import counted
from unitroot.results.rolling import Rolling, RollingWindow

_WINDOW_SECONDS = 4e-6
# Preparing a window on its own, with its gaps or its spikes.
_ALONE_SECONDS, _ALONE_PASSES = 4e-4, 150
# Excess kurtosis that matters, and in standard errors, that is no chance.
_LEAST_KURTOSIS, _CLEAR_KURTOSIS = 0.5, 3.0


def _heavy_tails(changes: Floats) -> list[Notice]:
    """One test hardly minds them, but among many windows some start at each large jump."""
    squares = (changes - changes.mean()) ** 2
    excess = max(_LEAST_KURTOSIS, _CLEAR_KURTOSIS * math.sqrt(24 / len(changes)))
    if not np.mean(squares**2) > (3 + excess) * squares.mean() ** 2:
        return []
    message = (
        "The changes have heavy tails, and a window that starts just before a large jump can look "
        "stationary. The overall p-value may then be half of what it should be. Lower `level`, "
        "or raise `window`."
    )
    return [Notice(code="heavy_tails", message=message)]


class RollingOptions(OneSeriesOptions):
    """The test, and the windows that it is run on."""

    window: Annotated[int, Field(ge=MIN_LENGTH, le=10**9)]
    """How many values a window has; with `expanding`, the first window."""
    test: AnySpec = AdfSpec()
    """The test and its options. By default, `adf`."""
    step: Annotated[int, Field(ge=1, le=10**9)] = 1
    """How many values each window ends after the one before."""
    expanding: bool = False
    """Whether every window starts at the first value."""
    period: fields.PeriodField = None
    """The test's `period`, if it does not give its own. Each window has its own pattern."""

    @property
    def spec(self) -> Spec:
        """`test`, with `period`."""
        if self.period is None or self.test.given_period():
            return self.test
        return self.test.replace(
            period=round(self.period) if self.period.is_integer() else self.period
        )

    @staticmethod
    def refusal(spec: Spec) -> str | None:
        """Why a test cannot roll, if it cannot."""
        test = TESTS[spec.test]
        if test.takes_covariates or (isinstance(test.null, Null) and test.null.nuisance):
            return (
                f"`{test.name}` cannot roll: its null depends on an estimate that differs from "
                "window to window. Use `adf` or `dfgls`."
            )
        if test.resolve_dates:
            return (
                f"`{test.name}` cannot roll: it names a date that most windows lack. Use "
                "`zivot-andrews`."
            )
        if spec.inference not in ("finite_sample", "asymptotic"):
            return (
                "Windows are compared by their tables, so `inference` must be `finite_sample` or "
                "`asymptotic`. To bootstrap one window, send it to the test itself."
            )
        return None

    @model_validator(mode="after")
    def _refuse_what_cannot_roll(self) -> Self:
        if why := self.refusal(self.spec):
            raise UnitRootError("invalid_request", why, ("test",))
        return self


class RollingTest:
    """One series, checked and cut into windows."""

    def __init__(
        self, engine: Engine, values: Any, dates: Sequence[object] | None, options: RollingOptions
    ) -> None:
        """Raises if the series and the options do not fit."""
        timeline = lay_out(values, dates, options, options.window)
        tested = options.window - options.difference
        if options.window > len(timeline) or tested < MIN_LENGTH:
            raise UnitRootError(
                "series_too_short",
                f"`window` is {options.window:,}, and must be from "
                f"{MIN_LENGTH + options.difference} to the {len(timeline):,} values that the "
                "series has.",
                ("window",),
            )
        self._engine, self._options, self._timeline = engine, options, timeline
        self._spec = with_period(options.spec, timeline.calendar_periods)
        self.result_count = window_count(len(timeline), options.window, options.step)
        try:
            self._windows = WindowedTest(
                engine, self._spec, tested, options.step, self.result_count, options.expanding
            )
        except UnitRootError as error:
            if error.code == "too_large":
                raise
            raise UnitRootError(
                error.code, f"In each window: {error.detail}", ("window",)
            ) from None
        self._starts = self._windows.firsts
        self._stops = self._starts + self._windows.lengths + options.difference
        self._alone = self._windows_to_prepare_alone()
        testing, self.table_costs = self._windows.costs()
        lengths = int(self._windows.lengths[self._alone].sum())
        preparing = len(self._alone) * _ALONE_SECONDS + costs.passes(lengths, _ALONE_PASSES)
        self.cost = testing + preparing + _WINDOW_SECONDS * self.result_count
        """The estimated seconds, without `table_costs`."""

    @property
    def is_warm(self) -> bool:
        """Whether the overall null is in memory, and so has nothing left to simulate."""
        return self._engine.source.holds(self._windows.key)

    def _windows_to_prepare_alone(self) -> Integers:
        """Gaps and spikes are filled from a window's own values, and so from no later ones."""
        if self._options.outliers == "replace":
            return np.arange(self.result_count)
        gaps = np.concatenate([[0], np.isnan(self._timeline.values[0]).cumsum()])
        return np.flatnonzero(gaps[self._stops] > gaps[self._starts])

    def _series(self, window: int) -> Series:
        start, stop = int(self._starts[window]), int(self._stops[window])
        return self._timeline.stretch(start, stop, self._spec.given_period())

    def _figures(self) -> tuple[Floats, Floats, Floats, set[int]]:
        """Each window's statistic, p-value and lags, and the positions of the spikes replaced."""
        found = self._windows.evaluate(
            np.nan_to_num(self._timeline.values), self._options.difference
        )
        statistics, lags, spikes = found.statistics[0], found.lags[0], set[int]()
        p_values = self._windows.p_values(statistics)
        for window in self._alone.tolist():
            checkpoint()
            statistics[window] = p_values[window] = np.nan
            with suppress(UnitRootError):  # Counted among the windows that cannot be tested.
                series = self._series(window)
                judge = self._engine.runner(self._spec, series.sample.shape).judge
                outcome, form = judge.evaluate(series.sample), judge.procedure.form
                statistics[window] = statistic = outcome.statistics[form].item()
                null = judge.reference(series.sample, outcome).nulls[form]
                p_values[window] = null.p_value(statistic)
                lags[window] = np.nan if outcome.lags is None else outcome.lags.item()
                spikes.update(series.replaced or ())
        return statistics, p_values, np.where(np.isnan(statistics), np.nan, lags), spikes

    def _listed(self, statistics: Floats, p_values: Floats, lags: Floats) -> list[RollingWindow]:
        timeline = self._timeline
        # A window that starts or ends in a gap is trimmed, as a series is.
        observed = np.flatnonzero(~np.isnan(timeline.values[0]))
        firsts = timeline.positions[observed[observed.searchsorted(self._starts)]]
        lasts = timeline.positions[observed[observed.searchsorted(self._stops) - 1]]
        is_empty = firsts > lasts
        firsts[is_empty] = timeline.positions[self._starts[is_empty]]
        lasts[is_empty] = timeline.positions[self._stops[is_empty] - 1]
        dates = timeline.labels(np.concatenate([firsts, lasts]))
        columns = (
            firsts.tolist(),
            lasts.tolist(),
            dates[: len(firsts)],
            dates[len(firsts) :],
            np.where(np.isnan(statistics), None, statistics).tolist(),  # type: ignore[call-overload]
            np.where(np.isnan(p_values), None, p_values).tolist(),  # type: ignore[call-overload]
            [None if math.isnan(count) else int(count) for count in lags.tolist()],
        )
        names = tuple(RollingWindow.model_fields)
        rows = zip(*columns, strict=True)
        return [RollingWindow.trusted(dict(zip(names, row, strict=True))) for row in rows]

    def run(self) -> Rolling:
        statistics, p_values, lags, spikes = self._figures()
        untested = int(np.isnan(p_values).sum())
        if untested == len(p_values):
            raise UnitRootError(
                "deterministic_series",
                "No window can be tested: each is constant, or fitted exactly by its lags and "
                "deterministic terms. Raise `window`, or use fewer `lags`.",
                ("series",),
            )
        windows, extreme = self._listed(statistics, p_values, lags), int(np.nanargmin(p_values))
        least, level = float(p_values[extreme]), self._spec.level
        null = self._windows.overall_null()
        p_value = self._within_bounds(null.p_value(math.log(least)), least)
        window_level = math.exp(null.critical_values([level])[0].value)
        if self._spec.inference == "finite_sample":
            window_level = min(max(window_level, level / len(windows)), level)
        procedure = self._windows.judge(extreme).procedure
        layout = {name: getattr(self._options, name) for name in ("window", "step", "expanding")}
        prepared = {name: getattr(self._options, name) for name in OneSeriesOptions.model_fields}
        return Rolling.trusted(
            {
                "test": self._spec.test,
                "p_value": p_value,
                "p_value_extrapolated": null.is_extrapolated(math.log(least)),
                "level": level,
                "reject": p_value <= level,
                "null_hypothesis": procedure.hypothesis,
                "conclusion": f"{procedure.conclusion(p_value <= level)} That allows for "
                f"{counted(len(windows), 'window')}; the most extreme is "
                f"{windows[extreme].span()}.",
                "window_level": window_level,
                "most_extreme": windows[extreme],
                "windows": tuple(windows),
                "inference": null.summary("finite_sample", p_value),
                "settings": layout | procedure.settings | prepared,
                "warnings": (*self._of_the_series(untested, spikes), *self._of_window(extreme)),
            }
        )

    def _within_bounds(self, simulated: float, least: float) -> float:
        """A true overall p-value lies from the smallest one to Bonferroni's multiple of it."""
        if self._spec.inference != "finite_sample":
            return simulated
        return min(max(simulated, least), self.result_count * least)

    def _of_the_series(self, untested: int, spikes: set[int]) -> list[Notice]:
        notices = list(self._timeline.notices)
        if spikes:
            where = self._timeline.listed(np.array(sorted(spikes)))
            message = f"Spikes were filled in from their neighbours, in some windows, at {where}."
            notices.append(Notice(code="outliers_replaced", message=message))
        period = self._spec.given_period()
        whole = self._timeline.stretch(0, len(self._timeline), period)
        if whole.replaced is None and len(kept := whole.spikes(period).indices):
            notices.append(warning("outliers", f" at {whole.listed(kept)}"))
        elif self.result_count > 1 and self._windows.judge(0).procedure.hypothesis == "unit_root":
            notices += _heavy_tails(np.diff(whole.sample.values[0]))
        if untested:
            message = (
                f"{untested:,} of the windows are constant, fitted exactly or mostly missing, and "
                "have no statistic. The overall p-value still counts them, and so is cautious."
            )
            notices.append(Notice(code="untested_windows", message=message))
        return notices

    def _of_window(self, window: int) -> list[Notice]:
        """The warnings of the single test, for the window that the overall p-value rests on."""
        series = self._series(window)
        judge = self._engine.runner(self._spec, series.sample.shape).judge
        procedure = judge.procedure
        series = series.with_values(procedure.adjusted(series.sample).values[0])
        outcome = procedure.evaluate(series.sample)
        usual = diagnosis_for(procedure)
        # There is no bootstrap to offer, and spikes have been named for the whole series.
        diagnosis = replace(
            usual,
            remedies={**usual.remedies, "variance_shift": ""},
            never_warns_of=(*usual.never_warns_of, "outliers"),
        )
        notices = [
            *judge.reference(series.sample, outcome).notices,
            *own_notices(procedure, outcome, series),
            *diagnosis.of(series),
        ]
        return [
            Notice(code=notice.code, message=f"In the most extreme window: {notice.message}")
            for notice in notices
        ]
