"""Unit root tests that allow for a break."""

from typing import Never

from unitroot.api.calls import run_test
from unitroot.api.types import Column
from unitroot.data.series import Missing, Outliers, Transform
from unitroot.inference import fields
from unitroot.inference.spec import InferenceChoice
from unitroot.methods.breaks.lee_strazicich import FiniteInference, LevelOrBoth
from unitroot.methods.breaks.zivot_andrews import BreakIn
from unitroot.results.test import TestResult


def zivot_andrews(
    series: Column,
    *,
    break_in: BreakIn | None = "level",
    trim: float | None = 0.15,
    lags: int | None = None,
    lag_method: fields.LagMethod | None = None,
    min_lags: int | None = 0,
    max_lags: int | None = None,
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
    """A unit root against a trend that breaks once, at an unknown date (Zivot and Andrews 1992).

    `details` names the last observation before the break and the first after it.

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    break_in : {"level", "trend", "both"}
        What may change at the break: the `level`, the slope (`trend`) or `both`.
    trim : float
        The share of the series at each end in which no break is sought.
    lags : int, optional
        A fixed count of lagged differences. By default it is searched for.
    lag_method : {"aic", "bic", "maic", "mbic", "t_stat"}, optional
        The rule of the search. By default `aic`, which `inference="auto"` may change to `maic`.
    min_lags, max_lags : int
        The range of the search. By default it ends at 12·(T/100)^¼, and at most T/5.
    period : float, optional
        The observations in a seasonal cycle, whose fixed pattern is taken out first.
    level : float
        The significance level of `reject`.
    inference : {"finite_sample", "asymptotic", "bootstrap", "auto"}
        The p-value's source: this procedure at this length, its limit, or a sieve wild bootstrap.
        `auto` bootstraps if the series calls for it.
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
        A small `p_value` speaks against a unit root.
    """
    return run_test("zivot-andrews", locals())


def lee_strazicich(
    series: Column,
    *,
    breaks: int | None = 1,
    break_in: LevelOrBoth | None = "level",
    trim: float | None = 0.1,
    lags: int | None = None,
    lag_method: fields.PlainLagMethod | None = None,
    min_lags: int | None = 0,
    max_lags: int | None = None,
    period: float | None = None,
    level: float | None = 0.05,
    inference: FiniteInference | None = "finite_sample",
    replications: int | None = 1999,
    seed: int | None = 0,
    missing: Missing | None = "trim",
    transform: Transform | None = "none",
    difference: int | None = 0,
    outliers: Outliers | None = "keep",
    dates: Column | None = None,
    **unknown: Never,
) -> TestResult:
    """A unit root against a trend with one or two unknown breaks (Lee and Strazicich 2003, 2013).

    Unlike `zivot_andrews`, it does not take a walk that jumps for a stationary series.
    `details["break_after"]` counts the observations before each break.

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    breaks : int
        How many breaks are sought: 1 or 2. Two take a time in proportion to T².
    break_in : {"level", "both"}
        What may change at a break: the `level`, or `both` the level and the slope.
    trim : float
        The share of the series at each end in which no break is sought.
    lags : int, optional
        A fixed count of lagged differences. By default it is searched for.
    lag_method : {"aic", "bic", "t_stat"}, optional
        The rule of the search. By default `aic`.
    min_lags, max_lags : int
        The range of the search. By default it ends at 12·(T/100)^¼, and at most T/5.
    period : float, optional
        The observations in a seasonal cycle, whose fixed pattern is taken out first.
    level : float
        The significance level of `reject`.
    inference : {"finite_sample", "bootstrap", "auto"}
        The p-value's source: this procedure at this length, or a sieve wild bootstrap. `auto`
        bootstraps if the series calls for it.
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
        A small `p_value` speaks against a unit root.
    """
    return run_test("lee-strazicich", locals())


def perron(
    series: Column,
    *,
    break_after: int | None = None,
    break_after_date: str | None = None,
    break_in: BreakIn | None = "level",
    lags: int | None = None,
    lag_method: fields.PlainLagMethod | None = None,
    min_lags: int | None = 0,
    max_lags: int | None = None,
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
    """A unit root against a trend that breaks at a date known in advance (Perron 1989).

    The p-value is void if the date was picked by looking at the series: use `zivot_andrews`.

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    break_after : int, optional
        How many observations of the series as tested come before the break.
    break_after_date : str, optional
        Instead, the date of the last of them. A year, quarter or month stands for its last one.
    break_in : {"level", "trend", "both"}
        What changes at the break: the `level`, the slope (`trend`) or `both`.
    lags : int, optional
        A fixed count of lagged differences. By default it is searched for.
    lag_method : {"aic", "bic", "t_stat"}, optional
        The rule of the search. By default `aic`.
    min_lags, max_lags : int
        The range of the search. By default it ends at 12·(T/100)^¼, and at most T/5.
    period : float, optional
        The observations in a seasonal cycle, whose fixed pattern is taken out first.
    level : float
        The significance level of `reject`.
    inference : {"finite_sample", "asymptotic", "bootstrap", "auto"}
        The p-value's source: this procedure at this length, its limit, or a sieve wild bootstrap.
        `auto` bootstraps if the series calls for it.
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
        A small `p_value` speaks against a unit root.
    """
    if break_after_date is not None:
        break_after_date = str(break_after_date)  # As `dates` are compared: a year, a Timestamp.
    return run_test("perron", locals())
