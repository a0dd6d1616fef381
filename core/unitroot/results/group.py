"""What a test of a group of series returns."""

from typing import TYPE_CHECKING, Literal

from typing_extensions import TypeAliasType

from unitroot.models import Output
from unitroot.results.report import Table, frame, number, percent, probability
from unitroot.results.spread import Spread
from unitroot.results.test import CriticalValue, TestResult

if TYPE_CHECKING:
    import pandas as pd

GroupNullHypothesis = TypeAliasType(
    "GroupNullHypothesis",
    Literal["no_cointegration", "rank_at_most", "unit_root", "stationary", "uncorrelated"],
)


class GroupResult(TestResult):
    """The outcome of one test on a group of series."""

    null_hypothesis: GroupNullHypothesis  # type: ignore[assignment]
    """What is rejected when `reject` is true."""
    ids: tuple[str, ...]
    """The series, in the order given."""


class CointegrationResult(GroupResult):
    """Whether some weighted sum of the series is stationary."""

    vectors: tuple[dict[str, float], ...]
    """The weights of each estimated spread, by id, with 1 for the first series."""
    half_life: float | None
    """A quick half-life of the first spread, in observations, from its least-squares slope on its
    last value; null if it never closes. It runs short on a noisy spread or a short sample:
    `spread.half_life` is the one to act on."""
    spread: Spread | None = None
    """The first spread itself, if `spread` was asked for."""

    def _facts(self) -> list[tuple[str, str]]:
        if self.spread:
            return [*super()._facts(), *self.spread.facts()]
        quick = "" if self.half_life is None else f"{number(self.half_life)}, by least squares"
        return [*super()._facts(), ("Half-life", quick)]

    def _tables(self) -> list[Table]:
        weights = {"Weight": self.vectors[0]}
        if (before := self.details.get("weights_before_break", self.vectors[0])) != self.vectors[0]:
            weights["Before the break"] = before
        return [*super()._tables(), _by_series(self.ids, weights)]


def _by_series(ids: tuple[str, ...], columns: dict[str, dict[str, float]]) -> Table:
    rows = [(name, *(number(column[name]) for column in columns.values())) for name in ids]
    return Table(("Series", *columns), rows)


class Bound(Output):
    """The bounds test under one assumption about the other series."""

    others: str
    """`stationary` or `walks`."""
    p_value: float
    """The probability of a statistic this extreme if they all are."""
    critical_values: tuple[CriticalValue, ...]
    """At 1%, 5%, 10% and `level`."""
    reject: bool
    """Whether `p_value` is at most `level`."""


class BoundsResult(CointegrationResult):
    """Whether the first series has a relation in levels with the others."""

    bounds: tuple[Bound, ...]
    """The test if the other series are all stationary, and then if all are random walks."""

    def _tables(self) -> list[Table]:
        rows = [
            (
                bound.others,
                _critical(bound.critical_values, self.level),
                probability(bound.p_value),
                number(bound.reject),
            )
            for bound in self.bounds
        ]
        headings = ("If the others are", f"Critical ({percent(self.level)})", "P-value", "Rejects")
        weights = {"Weight": self.vectors[0], "Standard error": self.details["standard_errors"]}
        return [*super()._tables()[:-1], Table(headings, rows), _by_series(self.ids, weights)]


def _critical(cuts: tuple[CriticalValue, ...], level: float) -> str:
    return number(next((cut.value for cut in cuts if cut.level == level), None))


class RankTest(Output):
    """The test that the cointegration rank is at most `rank`."""

    rank: int
    """The number of independent stationary spreads under this null."""
    eigenvalue: float
    """The next squared canonical correlation, which is zero in the population under this null."""
    statistic: float
    """The value of the statistic that `form` names."""
    p_value: float
    """The probability of a statistic this large at this rank."""
    p_value_extrapolated: bool
    """Whether the statistic lies past the simulated range."""
    critical_values: tuple[CriticalValue, ...]
    """At 1%, 5%, 10% and `level`."""
    reject: bool
    """Whether `p_value` is at most `level`."""


class JohansenResult(CointegrationResult):
    """How many independent weighted sums of the series are stationary."""

    ranks: tuple[RankTest, ...]
    """The test of each rank, from 0 to one below the number of series."""
    estimated_rank: int
    """The first rank that is not rejected, or else the number of series. That many of `vectors`,
    from the first, are stationary."""
    loadings: tuple[dict[str, float], ...] = ()
    """For each vector, by id: the change in that series, at the next step, for each unit by which
    the spread stands above its level."""
    stationary_ids: tuple[str, ...] = ()
    """The series that are stationary by themselves. Each adds one to `estimated_rank`, and only
    the rest of that counts relations among series."""

    def to_frame(self) -> "pd.DataFrame":
        """A pandas frame with a row for each rank."""
        return frame(
            test.model_dump(exclude={"critical_values"})
            | {f"critical_{percent(cut.level)}": cut.value for cut in test.critical_values}
            for test in self.ranks
        )

    def _tables(self) -> list[Table]:
        rows = [
            (
                str(test.rank),
                number(test.eigenvalue),
                number(test.statistic),
                _critical(test.critical_values, self.level),
                probability(test.p_value),
                number(test.reject),
            )
            for test in self.ranks
        ]
        critical = f"Critical ({percent(self.level)})"
        ranks = Table(("Rank", "Eigenvalue", "Statistic", critical, "P-value", "Rejects"), rows)
        count = max(self.estimated_rank, 1)
        columns = {
            heading if count == 1 else f"{heading} {place}": column
            for heading, own in (("Weight", self.vectors), ("Loading", self.loadings))
            for place, column in enumerate(own[:count], 1)
        }
        return [ranks, _by_series(self.ids, columns)]
