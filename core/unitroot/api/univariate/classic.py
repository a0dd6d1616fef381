"""The first unit root tests, which detrend by least squares or by the changes."""

from typing import Never

from unitroot.api.calls import run_test
from unitroot.api.types import Column
from unitroot.data.series import Missing, Outliers, Transform
from unitroot.inference import fields
from unitroot.inference.spec import InferenceChoice
from unitroot.methods.univariate.schmidt_phillips import Correction
from unitroot.results.test import TestResult


def adf(
    series: Column,
    *,
    trend: fields.AdfTrend | None = "c",
    form: fields.TauOrRho | None = "tau",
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
    """The standard unit root test (Dickey and Fuller 1979; Said and Dickey 1984).

    Regresses the changes on the last level, lagged changes and the deterministic terms.

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    trend : {"c", "n", "ct", "ctt"}
        The deterministic terms: none (`n`), a constant (`c`), a linear trend too (`ct`), a
        quadratic one too (`ctt`).
    form : {"tau", "rho"}
        The statistic: the t-ratio `tau`, or the scaled coefficient `rho`.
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
    return run_test("adf", locals())


def pp(
    series: Column,
    *,
    trend: fields.OptionalTrend | None = "c",
    form: fields.TauOrRho | None = "tau",
    long_run_variance: fields.LongRunVariance | None = "kernel",
    lags: int | None = None,
    lag_method: fields.LagMethod | None = None,
    min_lags: int | None = 0,
    max_lags: int | None = None,
    lag_detrending: fields.LagDetrending | None = None,
    kernel: fields.Kernel | None = "bartlett",
    bandwidth: int | None = None,
    bandwidth_method: fields.BandwidthMethod | None = "schwert",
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
    """Dickey-Fuller, corrected for autocorrelation afterwards (Phillips and Perron 1988).

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    trend : {"c", "n", "ct"}
        The deterministic terms: none (`n`), a constant (`c`), a linear trend too (`ct`).
    form : {"tau", "rho"}
        The statistic: the t-ratio `tau`, or the scaled coefficient `rho`.
    long_run_variance : {"ar", "ar_levels", "kernel", "none"}
        An autoregression on the detrended series or on its levels, a kernel, or no correction.
    lags : int, optional
        A fixed count of lagged differences. By default it is searched for.
    lag_method : {"aic", "bic", "maic", "mbic", "t_stat"}, optional
        The rule of the search. By default `aic`, which `inference="auto"` may change to `maic`.
    min_lags, max_lags : int
        The range of the search. By default it ends at 12·(T/100)^¼, and at most T/5.
    lag_detrending : {"ols", "own"}, optional
        Whether lags are chosen on the OLS residuals (the default) or the test's own series.
    kernel : {"bartlett", "parzen", "quadratic_spectral"}
        The weights of the autocovariances.
    bandwidth : int, optional
        A fixed bandwidth. By default `bandwidth_method` chooses it.
    bandwidth_method : {"schwert", "newey_west", "andrews"}
        The rule for the bandwidth: by the length (`schwert`), or from the data.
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
    return run_test("pp", locals())


def schmidt_phillips(
    series: Column,
    *,
    degree: int | None = 1,
    form: fields.TauOrRho | None = "tau",
    correction: Correction | None = "augmented",
    lags: int | None = None,
    lag_method: fields.LagMethod | None = None,
    min_lags: int | None = 0,
    max_lags: int | None = None,
    kernel: fields.Kernel | None = "bartlett",
    bandwidth: int | None = None,
    bandwidth_method: fields.BandwidthMethod | None = "schwert",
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
    """The score test around a trend fitted to the changes (Schmidt and Phillips 1992).

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    degree : int
        The degree of the polynomial trend.
    form : {"tau", "rho"}
        The statistic: the t-ratio `tau`, or the scaled coefficient `rho`.
    correction : {"augmented", "kernel", "none"}
        How autocorrelation is allowed for: by lagged changes (`augmented`), by a ratio of variances
        (`kernel`), or not at all (`none`).
    lags : int, optional
        A fixed count of lagged differences. By default it is searched for.
    lag_method : {"aic", "bic", "maic", "mbic", "t_stat"}, optional
        The rule of the search. By default `aic`, which `inference="auto"` may change to `maic`.
    min_lags, max_lags : int
        The range of the search. By default it ends at 12·(T/100)^¼, and at most T/5.
    kernel : {"bartlett", "parzen", "quadratic_spectral"}
        The weights of the autocovariances.
    bandwidth : int, optional
        A fixed bandwidth. By default `bandwidth_method` chooses it.
    bandwidth_method : {"schwert", "newey_west", "andrews"}
        The rule for the bandwidth: by the length (`schwert`), or from the data.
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
    return run_test("schmidt-phillips", locals())
