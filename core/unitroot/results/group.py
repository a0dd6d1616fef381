"""What a test of a group of series returns."""

from typing import TYPE_CHECKING, Literal

from typing_extensions import TypeAliasType

from unitroot.models import Output
from unitroot.results.report import Table, frame, number, percent, probability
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
    """The observations in which the first spread closes half of a gap, by its first-order
    autoregression; null if it never does. It means little unless the test rejects."""

    def _facts(self) -> list[tuple[str, str]]:
        return [*super()._facts(), ("Half-life", number(self.half_life))]

    def _tables(self) -> list[Table]:
        return [*super()._tables(), _weights(self.ids, self.vectors)]


def _weights(ids: tuple[str, ...], vectors: tuple[dict[str, float], ...]) -> Table:
    headings = (
        [f"Spread {place + 1}" for place in range(len(vectors))] if vectors[1:] else ["Weight"]
    )
    rows = [(name, *(number(vector[name]) for vector in vectors)) for name in ids]
    return Table(("Series", *headings), rows)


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
    from the first, are cointegrating."""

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
                number(
                    next((c.value for c in test.critical_values if c.level == self.level), None)
                ),
                probability(test.p_value),
                number(test.reject),
            )
            for test in self.ranks
        ]
        critical = f"Critical ({percent(self.level)})"
        ranks = Table(("Rank", "Eigenvalue", "Statistic", critical, "P-value", "Rejects"), rows)
        return [ranks, _weights(self.ids, self.vectors[: max(self.estimated_rank, 1)])]
