"""What a test returns."""

from typing import Any, Literal

from typing_extensions import TypeAliasType

from unitroot.models import Notice, Output

Inference = TypeAliasType("Inference", Literal["finite_sample", "asymptotic", "bootstrap"])
NullHypothesis = TypeAliasType("NullHypothesis", Literal["unit_root", "stationary", "random_walk"])
Tail = TypeAliasType("Tail", Literal["lower", "upper", "both"])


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


class TestResult(Output):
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
    """Estimates particular to the test, such as the root `rho`."""
    warnings: tuple[Notice, ...]
    """Reasons to distrust the p-value, and what was done to the data."""
    forms: tuple[FormResult, ...] | None = None
    """Every statistic, for the tests that are read as a set of them."""


class CriticalValuesResult(Output):
    """Critical values of a procedure at a length, without data."""

    critical_values: tuple[CriticalValue, ...]
    """One for each level asked for."""
    tail: Tail
    """The side on which the test rejects."""
    p_value: float | None
    """The p-value of `statistic`, if one was given."""
    p_value_extrapolated: bool
    """Whether `statistic` lies past the simulated range."""
    inference: InferenceSummary
    """Where the figures come from."""
    settings: dict[str, Any]
    """Every option that applies, as resolved."""
    warnings: tuple[Notice, ...]
    """Says so when the distribution is approximate."""
