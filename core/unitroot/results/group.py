"""What a test of a group of series returns."""

from typing import Literal

from typing_extensions import TypeAliasType

from unitroot.results.test import TestResult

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
