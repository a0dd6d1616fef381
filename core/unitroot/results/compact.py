"""What a batch returns when only the figures are wanted."""

from unitroot.models import Failure, Notice, Output


class CompactRow(Output):
    """One test on one series. With an `error`, the figures are null."""

    id: str
    """The name of the series."""
    test_index: int
    """The position of the test in `tests`, counting from 0."""
    statistic: float | None = None
    """The value of the statistic."""
    p_value: float | None = None
    """The probability of a statistic this extreme under the null."""
    adjusted_p_value: float | None = None
    """The p-value adjusted across the series that this test answered for."""
    reject: bool | None = None
    """Whether `p_value` is at most the test's `level`."""
    lags: int | None = None
    """The lagged differences used, for tests that have them."""
    bandwidth: int | None = None
    """The kernel bandwidth used, for tests that have one."""
    warnings: tuple[str, ...] = ()
    """The codes of the reasons to distrust the p-value. The full result explains them."""
    error: Failure | None = None
    """Why there are no figures."""


class CompactBatchResult(Output):
    """The figures of every test on every series."""

    results: list[CompactRow]
    """In input order: each series in turn, and for each the tests in turn."""
    warnings: list[Notice]
    """Warnings about the batch as a whole."""
