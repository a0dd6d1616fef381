"""Tests for explosive stretches."""

from typing import Never

from unitroot.api.calls import run_test
from unitroot.api.types import Column
from unitroot.data.series import Missing, Outliers, Transform
from unitroot.inference.spec import InferenceChoice
from unitroot.methods.bubbles.gsadf import GsadfForm
from unitroot.results.test import TestResult


def sadf(
    series: Column,
    *,
    lags: int | None = 0,
    min_window: int | None = None,
    period: float | None = None,
    level: float | None = 0.05,
    inference: InferenceChoice | None = "finite_sample",
    replications: int | None = 1999,
    seed: int | None = 0,
    missing: Missing | None = "trim",
    transform: Transform | None = "none",
    difference: int | None = 0,
    outliers: Outliers | None = "keep",
    dates: Column | None = None,
    **unknown: Never,
) -> TestResult:
    """A unit root against one explosive stretch (Phillips, Wu and Yu 2011).

    Takes the largest ADF statistic over windows that grow from the first observation.

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    lags : int
        The count of lagged differences in every window.
    min_window : int, optional
        The observations in the shortest window, at least 2·`lags` + 5. By default 0.01·T + 1.8·√T.
    period : float, optional
        The observations in a seasonal cycle, whose fixed pattern is taken out first.
    level : float
        The significance level of `reject`.
    inference : {"finite_sample", "asymptotic", "bootstrap", "auto"}
        The p-value's source: this procedure at this length, its limit, or a wild bootstrap (also
        `auto`). Use the bootstrap for prices, whose shifting volatility makes false bubbles.
    replications, seed : int
        The number of bootstrap draws, and their seed.
    missing : {"trim", "drop"}
        Missing values are trimmed at the ends. `drop` also closes gaps inside.
    transform : {"none", "log"}
        Whether to take logarithms first.
    difference : int
        How many times to difference, after `transform`.
    outliers : {"keep", "replace"}
        Whether isolated spikes are warned of, or filled in from their neighbours.
    dates : array_like, optional
        A label for each value. By default, the index of a pandas series.

    Returns
    -------
    TestResult
        A small `p_value` speaks for an explosive stretch.
    """
    return run_test("sadf", locals())


def gsadf(
    series: Column,
    *,
    lags: int | None = 0,
    min_window: int | None = None,
    form: GsadfForm | None = "gsadf",
    min_duration: int | None = None,
    path: bool | None = False,
    period: float | None = None,
    level: float | None = 0.05,
    inference: InferenceChoice | None = "finite_sample",
    replications: int | None = 1999,
    seed: int | None = 0,
    missing: Missing | None = "trim",
    transform: Transform | None = "none",
    difference: int | None = 0,
    outliers: Outliers | None = "keep",
    dates: Column | None = None,
    **unknown: Never,
) -> TestResult:
    """A unit root against explosive stretches anywhere, with dates (Phillips, Shi and Yu 2015).

    Takes the largest ADF statistic over all windows. `episodes` dates the stretches, and `plot()`
    draws them. The time taken is in proportion to T².

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    lags : int
        The count of lagged differences in every window.
    min_window : int, optional
        The observations in the shortest window, at least 2·`lags` + 5. By default 0.01·T + 1.8·√T.
    form : {"gsadf", "bsadf"}
        The largest over all windows (`gsadf`), or over those that end at the last observation
        (`bsadf`), which asks whether the series is explosive now.
    min_duration : int, optional
        The fewest observations in an episode. By default ln T, rounded.
    path : bool
        Whether the result has `path`: the statistic, its threshold and the date at each
        observation.
    period : float, optional
        The observations in a seasonal cycle, whose fixed pattern is taken out first.
    level : float
        The significance level of `reject`.
    inference : {"finite_sample", "asymptotic", "bootstrap", "auto"}
        The p-value's source: this procedure at this length, its limit, or a wild bootstrap (also
        `auto`). Use the bootstrap for prices, whose shifting volatility makes false bubbles.
    replications, seed : int
        The number of bootstrap draws, and their seed.
    missing : {"trim", "drop"}
        Missing values are trimmed at the ends. `drop` also closes gaps inside.
    transform : {"none", "log"}
        Whether to take logarithms first.
    difference : int
        How many times to difference, after `transform`.
    outliers : {"keep", "replace"}
        Whether isolated spikes are warned of, or filled in from their neighbours.
    dates : array_like, optional
        A label for each value. By default, the index of a pandas series.

    Returns
    -------
    TestResult
        A small `p_value` speaks for an explosive stretch.
    """
    return run_test("gsadf", locals())
