"""What a test returns."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import Field
from typing_extensions import TypeAliasType

from unitroot.models import Notice, Output
from unitroot.results import plots
from unitroot.results.episodes import Episode, PathPoint, draw_path, episode_table
from unitroot.results.null_plot import Distribution, draw_null
from unitroot.results.regression import TestRegression
from unitroot.results.report import (
    Report,
    Summarized,
    Table,
    assignments,
    counted,
    frame,
    number,
    percent,
    probability,
)

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure

Inference = TypeAliasType("Inference", Literal["finite_sample", "asymptotic", "bootstrap"])
NullHypothesis = TypeAliasType("NullHypothesis", Literal["unit_root", "stationary", "random_walk"])
Tail = TypeAliasType("Tail", Literal["lower", "upper", "both"])

_SIDES = {"lower": "rejects below", "upper": "rejects above", "both": "rejects outside"}
# Settings that a report shows in other ways, or that did nothing.
_REPORTED = ("form", "harmonic", "level", "inference", "replications", "lags", "bandwidth")
_IDLE = {"missing": "trim", "transform": "none", "difference": 0, "outliers": "keep", "min_lags": 0}


class CriticalValue(Output):
    """The boundary of the rejection region at one level."""

    level: float
    """The significance level."""
    value: float
    """The critical value; the lower one for a two-sided test."""
    upper_value: float | None = None
    """The upper critical value of a two-sided test."""


class InferenceSummary(Output):
    """Where a p-value and its critical values come from."""

    method: Inference
    """The kind of null distribution."""
    replications: int
    """The number of simulated series behind it."""
    standard_error: float | None
    """The Monte Carlo standard error of the p-value, if there is one."""
    reason: str | None = None
    """Why `inference: auto` chose this method; null if the caller chose it."""

    def described(self) -> str:
        draws = f", from {self.replications:,} simulated series" if self.replications else ""
        return self.method.replace("_", " ") + draws


class FormResult(Output):
    """One of a test's several statistics."""

    form: str
    """The value of `form` that asks for it."""
    harmonic: int | None
    """The value of `harmonic` that goes with it, if any."""
    statistic: float
    """The value of the statistic."""
    p_value: float
    """The probability of a statistic this extreme under its null."""
    reject: bool
    """Whether `p_value` is at most `level`."""


class WithNull(Summarized):
    """A result that remembers its null distribution, to plot it."""

    # Unlike a field or a private attribute, a slot stays out of JSON, pickles and equality.
    __slots__ = ("_distribution",)

    def with_null(self, null: Distribution | None) -> Self:
        """For whoever makes the result."""
        object.__setattr__(self, "_distribution", null)
        return self

    def _null(self) -> Distribution | None:
        return getattr(self, "_distribution", None)


class TestResult(WithNull):
    """The outcome of one test on one series."""

    __test__ = False  # Keeps pytest from collecting the class.

    test: str
    """The name of the test."""
    form: str | None
    """Which of the test's statistics this is, for tests that have several."""
    statistic: float
    """The value of the statistic."""
    tail: Tail
    """The side on which the test rejects."""
    p_value: float
    """The probability of a statistic this extreme under the null. Never 0."""
    p_value_extrapolated: bool
    """Whether the statistic lies past the simulated range, about 0.0001 to 0.9999."""
    critical_values: tuple[CriticalValue, ...]
    """At 1%, 5%, 10% and `level`, from the same distribution as `p_value`."""
    level: float
    """The significance level of `reject`."""
    reject: bool
    """Whether `p_value` is at most `level`."""
    null_hypothesis: NullHypothesis
    """What is rejected when `reject` is true."""
    conclusion: str
    """The decision in words."""
    nobs: int
    """The length of the series, after trimming and differencing."""
    nobs_used: int
    """The observations that the statistic's regression or sums use."""
    lags: int | None
    """The lagged differences used, for tests that have them."""
    bandwidth: int | None
    """The kernel bandwidth used, for tests that have one."""
    inference: InferenceSummary
    """Where the p-value comes from."""
    settings: dict[str, Any]
    """Every option that applies, as resolved."""
    details: dict[str, Any]
    """Estimates particular to the test, such as the root `rho`. Its route in /docs lists them."""
    warnings: tuple[Notice, ...]
    """Reasons to distrust the p-value, and what was done to the data."""
    forms: tuple[FormResult, ...] | None = None
    """Every statistic, for the tests that are read as a set of them."""
    episodes: tuple[Episode, ...] | None = None
    """The explosive stretches that `gsadf` dates."""
    path: tuple[PathPoint, ...] | None = None
    """The sequence that they are read from, if `path` was asked for."""
    regression: Annotated[TestRegression | None, Field(exclude_if=lambda fit: fit is None)] = None
    """The test regression, if it was asked for."""

    def to_frame(self) -> "pd.DataFrame":
        """A pandas frame of one row, or of one for each of `forms`."""
        if self.forms:
            rows = [form.model_dump() for form in self.forms]
        else:
            rows = [self.model_dump(include={"form", "statistic", "p_value", "reject"})]
        shared = self.model_dump(include={"level", "nobs", "lags", "bandwidth"})
        shared["inference"] = self.inference.method
        shared["warnings"] = " ".join(warning.code for warning in self.warnings)
        return frame({"test": self.test} | row | shared for row in rows)

    def plot(self) -> "Figure":
        """A plotly figure of the statistic on its null distribution, with the critical values.

        A result that was copied, unpickled or read from JSON has only the lines to show.
        For `gsadf` it is the backward statistic over time, with its thresholds and episodes.
        """
        subtitle = f"p-value {probability(self.p_value)}, {self.inference.described()}"
        if self.episodes is not None:
            return draw_path(plots.figure(self._title(), "Position", "BSADF", subtitle), self)
        plot = plots.figure(self._title(), self._statistic_name(), "Density", subtitle)
        cuts = self.critical_values
        return draw_null(plot, self._null(), self.tail, cuts, self.statistic, self.level)

    def _report(self) -> Report:
        facts, tables = self._facts(), self._tables()
        if self.regression:
            facts, tables = facts + self.regression._facts(), tables + self.regression._tables()
        return Report(self._title(), facts, tables, self.warnings)

    def _brief(self) -> str:
        shown = self.model_dump(include={"statistic", "p_value", "reject"})
        warned = f", {counted(len(self.warnings), 'warning')}" if self.warnings else ""
        return f"{self.test}: {assignments(shown)}{warned}"

    def _title(self) -> str:
        return f"{self.test}: {self.conclusion}"

    def _statistic_name(self) -> str:
        return f"Statistic ({self.form})" if self.form else "Statistic"

    def _facts(self) -> list[tuple[str, str]]:
        """The lines of the report, which a subclass may add to."""
        used = f", of which {self.nobs_used:,} used" if self.nobs_used != self.nobs else ""
        listed = [form.statistic for form in self.forms or ()]
        estimates = {name: value for name, value in self.details.items() if value not in listed}
        return [
            (self._statistic_name(), number(self.statistic)),
            ("P-value", probability(self.p_value)),
            ("Critical values", listed_cuts(self.critical_values, self.tail)),
            ("Observations", f"{self.nobs:,}{used}"),
            ("Lags", "" if self.lags is None else number(self.lags)),
            ("Bandwidth", "" if self.bandwidth is None else number(self.bandwidth)),
            ("Estimates", assignments(estimates)),
            ("Breaks after", listed_breaks(self.details)),
            ("Settings", chosen(self.settings, _REPORTED)),
            (
                "Inference",
                f"{self.inference.described()}. {self.inference.reason or ''}".strip(". "),
            ),
        ]

    def _tables(self) -> list[Table]:
        """The tables of the report, which a subclass may add to."""
        rows = [
            (
                form.form if form.harmonic is None else f"{form.form} {form.harmonic}",
                number(form.statistic),
                probability(form.p_value),
                number(form.reject),
            )
            for form in self.forms or ()
        ]
        tables = [Table(("Form", "Statistic", "P-value", "Rejects"), rows)] if rows else []
        return [*tables, episode_table(self.episodes)] if self.episodes else tables


def listed_breaks(details: dict[str, Any]) -> str:
    """The last observation before each break, for a test that has looked for any."""
    positions, dates = details.get("last_before_break", []), details.get("last_before_break_date")
    if not isinstance(positions, list):
        positions, dates = [positions], [dates]
    pairs = zip(positions, dates or (), strict=True)
    return " and ".join(date or f"position {position}" for position, date in pairs)


def chosen(settings: dict[str, Any], skipped: Sequence[str] = ()) -> str:
    """The settings that are worth a reader's time."""
    return assignments(
        {
            name: value
            for name, value in settings.items()
            if name not in skipped and value != _IDLE.get(name)
        }
    )


def listed_cuts(cuts: Sequence[CriticalValue], tail: Tail) -> str:
    shown = (
        f"{number(cut.value)}{'' if cut.upper_value is None else f' to {number(cut.upper_value)}'}"
        f" ({percent(cut.level)})"
        for cut in cuts
    )
    return f"{', '.join(shown)}; {_SIDES[tail]}" if cuts else ""
