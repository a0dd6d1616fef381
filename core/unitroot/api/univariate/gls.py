"""Dickey-Fuller tests after GLS detrending."""

from typing import Never

from unitroot.api.calls import run_test
from unitroot.api.types import Column
from unitroot.data.series import Missing, Outliers, Transform
from unitroot.inference import fields
from unitroot.inference.spec import InferenceChoice
from unitroot.methods.univariate.union import UnionTrend
from unitroot.results.test import TestResult


def dfgls(
    series: Column,
    *,
    trend: fields.Trend | None = "c",
    cbar: float | None = None,
    lags: int | None = None,
    lag_method: fields.LagMethod | None = None,
    min_lags: int | None = 0,
    max_lags: int | None = None,
    lag_detrending: fields.LagDetrending | None = None,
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
    """Dickey-Fuller after GLS detrending (Elliott, Rothenberg and Stock 1996).

    Nearly optimal when the series starts close to its mean or trend.

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    trend : {"c", "ct"}
        The deterministic terms: a constant (`c`), a linear trend too (`ct`).
    cbar : float, optional
        The local alternative c̄ of the detrending. By default, the paper's.
    lags : int, optional
        A fixed count of lagged differences. By default it is searched for.
    lag_method : {"aic", "bic", "maic", "mbic", "t_stat"}, optional
        The rule of the search. By default `aic`, which `inference="auto"` may change to `maic`.
    min_lags, max_lags : int
        The range of the search. By default it ends at 12·(T/100)^¼, and at most T/5.
    lag_detrending : {"ols", "own"}, optional
        Whether lags are chosen on the OLS residuals (the default) or the test's own series.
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
    return run_test("dfgls", locals())


def dfgls_u(
    series: Column,
    *,
    trend: fields.Trend | None = "c",
    cbar: float | None = None,
    lags: int | None = None,
    lag_method: fields.LagMethod | None = None,
    min_lags: int | None = 0,
    max_lags: int | None = None,
    lag_detrending: fields.LagDetrending | None = None,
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
    """DF-GLS for a first value drawn from the stationary distribution (Elliott 1999).

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    trend : {"c", "ct"}
        The deterministic terms: a constant (`c`), a linear trend too (`ct`).
    cbar : float, optional
        The local alternative c̄ of the detrending. By default, the paper's.
    lags : int, optional
        A fixed count of lagged differences. By default it is searched for.
    lag_method : {"aic", "bic", "maic", "mbic", "t_stat"}, optional
        The rule of the search. By default `aic`, which `inference="auto"` may change to `maic`.
    min_lags, max_lags : int
        The range of the search. By default it ends at 12·(T/100)^¼, and at most T/5.
    lag_detrending : {"ols", "own"}, optional
        Whether lags are chosen on the OLS residuals (the default) or the test's own series.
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
    return run_test("dfgls-u", locals())


def union(
    series: Column,
    *,
    trend: UnionTrend | None = "unknown",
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
    """Rejects when ADF or DF-GLS does, at the right level (Harvey, Leybourne and Taylor 2009).

    For when neither the trend nor the initial condition is known. The statistic is the least of
    the t-ratios, each over the size of its own 5% critical value.

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    trend : {"unknown", "c", "ct"}
        The deterministic terms: `c` a constant, `ct` a linear trend too, `unknown` tries both.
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
    return run_test("union", locals())
