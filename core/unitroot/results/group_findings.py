"""What the analyses of cointegration and of a panel share."""

from typing import Any

from unitroot.models import Notice, Output
from unitroot.results.findings import Probabilities, Verdict
from unitroot.results.group import GroupResult
from unitroot.results.report import Reported, Table, number, probability


class OwnFinding(Output):
    """What the analysis of one series says of a member, which knows nothing of the others."""

    verdict: Verdict
    """Its finding."""
    order_of_integration: int
    """The likeliest order."""
    probabilities: Probabilities
    """Of each order."""
    has_trend: bool
    """Whether it shows a linear trend or drift."""
    periods: tuple[float, ...]
    """Those of its seasonal patterns."""
    summary: str
    """What was found, in words."""


class GroupMember(Output):
    """One series of a group."""

    id: str
    """The caller's name for it."""
    order_of_integration: int | None
    """The order that the group's finding gives it; `null` if that leaves it open."""
    nobs: int
    """How many of its values were tested."""
    left_out: str | None
    """Why it was not tested; `null` if it was."""
    replaced_outliers: tuple[int, ...]
    """The spikes that were filled in, counting from 0 in the input."""
    alone: OwnFinding | None
    """Evidence that the finding weighed, and may have overruled: among many walks, some look
    stationary by chance. `null` if it could not be analysed."""

    def row(self) -> dict[str, Any]:
        """Its main fields, flat."""
        alone = self.alone
        return self.model_dump(exclude={"replaced_outliers", "alone"}) | {
            "verdict_alone": alone and alone.verdict,
            "probability_stationary": alone and alone.probabilities.stationary,
        }

    def cells(self) -> tuple[str, ...]:
        """Its name, its own verdict, its order and its length, for a report."""
        verdict = "left out" if self.left_out or not self.alone else self.alone.verdict
        order = number(self.order_of_integration)
        return self.id, verdict.replace("_", " "), order, number(self.nobs)


class GroupAdjustment(Output):
    """Something that was done to the series, or to how they were tested."""

    code: str
    """A stable name for it."""
    message: str
    """What was done, and why."""
    ids: tuple[str, ...]
    """The series that it concerns."""


class RelationBreak(Output):
    """One shift in the level of a spread."""

    position: int
    """The first value after it, counting from 0 in the input of the spread's first series."""
    date: str | None
    """That value's date, if there are dates."""
    size: float
    """How far the spread moved, in its own units."""


class GroupStep(Output):
    """One test that the analysis ran."""

    question: str
    """What the test was asked."""
    decisive: bool
    """Whether the finding rests on it."""
    result: GroupResult
    """The test's full result, on the series as adjusted."""


class GroupAnalysis(Reported):
    """One finding about a group of series, and the evidence."""

    finding: str
    """An open set of strings."""
    headline: str
    """The finding in a few words."""
    summary: str
    """What was done and found, in a few sentences that end with what to do."""
    basis: str
    """The first sentence of `summary`: on what scale and around what the series were tested."""
    nobs: int
    """The length of the longest series, as tested."""
    level: float
    """The significance level of the finding."""
    transform: str
    """The scale of the tests: `none`, `log` or `log1p`."""
    trend: str
    """What they allowed for: a mean (`c`) or a linear trend (`ct`)."""
    period: float | None
    """That of the pattern that was taken out of all the series; `null` if there is none."""
    members: tuple[GroupMember, ...]
    """Each series, in the order given."""
    steps: tuple[GroupStep, ...]
    """The tests of the group, in the order they ran."""
    adjustments: tuple[GroupAdjustment, ...]
    """What was done before testing."""
    warnings: tuple[Notice, ...]
    """Reasons to distrust the finding, or to read it narrowly."""
    settings: dict[str, Any]
    """The options, as given or by default."""

    def rows(self) -> list[dict[str, Any]]:
        """A flat row for each member, with the finding."""
        return [{"finding": self.finding} | member.row() for member in self.members]

    def _facts(self) -> list[tuple[str, str]]:
        return [("Finding", self.summary), *(("Adjusted", one.message) for one in self.adjustments)]

    def _steps(self) -> list[Table]:
        rows = [
            (
                step.result.test,
                ", ".join(step.result.ids) if len(step.result.ids) < 5 else "the series",
                number(step.result.statistic),
                probability(step.result.p_value),
                number(step.decisive),
            )
            for step in self.steps
        ]
        return [Table(("Test", "Of", "Statistic", "P-value", "Decisive"), rows, labels=2)]
