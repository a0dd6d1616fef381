"""What an analysis returns, and its wording."""

from typing import Literal

from typing_extensions import TypeAliasType

from unitroot.models import Notice, Output
from unitroot.results.test import TestResult

Verdict = TypeAliasType(
    "Verdict",
    Literal["stationary", "trend_stationary", "unit_root", "two_unit_roots", "inconclusive"],
)

# For each finding: what the series does, the same as a guess, and what to do about it.
_WORDING = {
    "stationary": (
        "The series is stationary: it keeps returning to a constant mean",
        "stationary",
        "leave it alone",
    ),
    "trend_stationary": (
        "The series is stationary around a linear trend, to which it keeps returning",
        "stationary around a trend",
        "detrend it",
    ),
    "unit_root": (
        "The series has a unit root: shocks to its level last, while its changes are stationary",
        "integrated of order one",
        "difference it once",
    ),
    "two_unit_roots": (
        "The series has two unit roots: even its changes wander without returning to a mean",
        "integrated of order two",
        "difference it twice",
    ),
}


class AnalysisStep(Output):
    """One test that the analysis ran."""

    question: str
    """What the test was asked."""
    differences: int
    """How many times the analysis differenced the series for it."""
    result: TestResult
    """The test's full result."""


class Analysis(Output):
    """The order of integration of a series, and the evidence."""

    order_of_integration: int
    """The best estimate of how many differences make the series stationary: 0, 1 or 2. It is
    given even when the verdict is `inconclusive`."""
    verdict: Verdict
    """The finding, or `inconclusive` when the tests do not separate the cases."""
    summary: str
    """Two sentences that end with what to do."""
    has_trend: bool
    """Whether the series shows a linear trend or drift."""
    nobs: int
    """The length of the series, after trimming and differencing."""
    level: float
    """The significance level of the verdict."""
    steps: tuple[AnalysisStep, ...]
    """The tests, in the order they ran."""
    warnings: tuple[Notice, ...]
    """Reasons to distrust the verdict, and what was done to the data."""


def summarize(finding: str, doubt: str | None) -> str:
    """`doubt` says why the evidence is inconclusive, if it is."""
    statement, guess, action = _WORDING[finding]
    if doubt is None:
        return f"{statement}. Before modelling it, {action}."
    return (
        f"The evidence is inconclusive, because {doubt}. "
        f"The series is most likely {guess}, so {action}."
    )
