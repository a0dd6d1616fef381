"""The parts of an analysis."""

from typing import Literal

from pydantic import ConfigDict
from typing_extensions import TypeAliasType

from unitroot.models import Output
from unitroot.results.test import TestResult

Verdict = TypeAliasType(
    "Verdict",
    Literal["stationary", "trend_stationary", "unit_root", "two_unit_roots", "inconclusive"],
)

Pattern = TypeAliasType("Pattern", Literal["none", "fixed", "evolving"])
SuggestedTransform = TypeAliasType("SuggestedTransform", Literal["none", "log"])
TestedAround = TypeAliasType("TestedAround", Literal["mean", "trend"])

GROWN = ConfigDict(json_schema_serialization_defaults_required=False)
"""For a result that has gained fields, which one that a release stored lacks."""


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
    """d: the plain differences, beside any seasonal one. Such a model needs one for level shifts
    too, which the recipe takes out instead."""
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

    model_config = GROWN

    code: str
    """A stable name for the kind of event, such as `break`."""
    first: int
    """Its first position in the input, counting from 0. For a break, the first after it."""
    last: int
    """Its last position."""
    first_date: str | None = None
    """The date at `first`, if there are dates."""
    last_date: str | None = None
    """The date at `last`."""
    size: float | None = None
    """Of a `break` or a `jump`: how far the level moved, in the units tested."""


class Probabilities(Output):
    """How often series that look like this one have each order of integration. They sum to 1."""

    stationary: float
    """Order 0: stationary around a mean or a trend, whose level may shift."""
    unit_root: float
    """Order 1."""
    two_unit_roots: float
    """Order 2."""

    def described(self) -> str:
        return ", ".join(f"{name.replace('_', ' ')} {chance:.1%}" for name, chance in self)


class Cycle(Output):
    """A swing of varying length, such as a business cycle. Nothing is done about it."""

    length: float
    """The observations in a typical swing."""


class AnalysisStep(Output):
    """One test that the analysis ran."""

    question: str
    """What the test was asked."""
    differences: int
    """How many times the analysis differenced the series for it."""
    result: TestResult
    """The test's full result, with the `level` at which it was judged."""


class Curves(Output):
    """Series with an entry for each value of the input, which is `null` where they have none."""

    treated: list[float | None]
    """The series made stationary as advised. Each difference shortens it at the start."""
    without_seasons: list[float | None] | None
    """The series less its spikes and its average seasonal pattern, in its own units; `null` if it
    has no pattern."""
    trend: list[float | None] | None
    """Its trend in the same units, fitted in logarithms if those are advised; `null` unless
    `has_trend`. It moves with any level shifts."""
    level: list[float | None] | None
    """What it is stationary around, in the same units; `null` unless its level shifts."""


class SingleTestOptions(Output):
    """The options that put a single test on the footing of a verdict, but for level shifts."""

    missing: str
    """How gaps were treated."""
    transform: str
    """The scale that was tested."""
    outliers: str
    """Whether spikes were filled in."""
    difference: int
    """The caller's own differences, and one more for two unit roots, which show in the changes."""
    period: float | None
    """The main period, if it has a pattern."""
    trend: str
    """`c` or `ct`."""
    inference: str
    """`auto` if the errors need allowing for, else `finite_sample`."""
    level: float
    """That of the verdict."""
