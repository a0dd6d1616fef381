"""The estimate of a fractional order of integration."""

from typing import Never

from unitroot.api.calls import run_test
from unitroot.api.types import Column
from unitroot.data.series import Missing, Outliers, Transform
from unitroot.inference import fields
from unitroot.methods.memory.long_memory import MemoryEstimator
from unitroot.results.test import TestResult


def long_memory(
    series: Column,
    *,
    trend: fields.Trend | None = "c",
    form: MemoryEstimator | None = "elw",
    bandwidth: int | None = None,
    null_d: int | None = 1,
    period: float | None = None,
    level: float | None = 0.05,
    inference: fields.TableInference | None = "finite_sample",
    missing: Missing | None = "trim",
    transform: Transform | None = "none",
    difference: int | None = 0,
    outliers: Outliers | None = "keep",
    dates: Column | None = None,
    **unknown: Never,
) -> TestResult:
    """Estimates the fractional order of integration d, with an interval, and tests that it is 1
    or 0 (Shimotsu 2010; Robinson 1995; Geweke and Porter-Hudak 1983).

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    trend : {"c", "ct"}
        The deterministic terms: a constant, or a linear trend too.
    form : {"elw", "lw", "gph"}
        Exact local Whittle, local Whittle, or the log-periodogram regression. The last two fail
        for d above 1.
    bandwidth : int, optional
        How many of the lowest frequencies are used, from 4 to under T/2. By default T^0.65.
    null_d : int
        The order under the null: 1 is a unit root, and 0 stationarity with short memory.
    period : float, optional
        The observations in a seasonal cycle, whose fixed pattern is taken out first.
    level : float
        The significance level of `reject`. The interval's confidence is 1 − `level`.
    inference : {"finite_sample", "asymptotic", "auto"}
        The source of the p-value and the interval: simulation, or the normal limit. `auto` takes
        the first.
    missing : {"trim", "drop"}
        Missing values are trimmed at the ends. `drop` also closes gaps inside.
    transform : {"none", "log"}
        Whether to take logarithms first.
    difference : int
        How many times to difference, after `transform`. The estimate is of the differences' d.
    outliers : {"keep", "replace"}
        Whether isolated spikes are warned of, or filled in from their neighbours.
    dates : array_like, optional
        A label for each value. By default, the index of a pandas series.

    Returns
    -------
    TestResult
        `statistic` is the estimate, and `details` has the interval's `lower` and `upper` ends.
    """
    return run_test("long-memory", locals())
