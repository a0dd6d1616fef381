"""Tests that gain power from covariates, or from the residuals' own powers."""

from typing import Never

from unitroot.api.calls import run_test
from unitroot.api.types import Column
from unitroot.data.series import Missing, Outliers, Transform
from unitroot.inference import fields
from unitroot.inference.spec import InferenceChoice
from unitroot.methods.univariate.elliott_jansson import VarLagMethod
from unitroot.results.test import TestResult


def cadf(
    series: Column,
    *,
    covariates: Column | None = None,
    trend: fields.OptionalTrend | None = "c",
    covariate_lags: int | None = 0,
    covariate_leads: int | None = 0,
    lags: int | None = None,
    lag_method: fields.LagMethod | None = None,
    min_lags: int | None = 0,
    max_lags: int | None = None,
    kernel: fields.Kernel | None = "parzen",
    bandwidth: int | None = None,
    bandwidth_method: fields.BandwidthMethod | None = "andrews",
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
    """Dickey-Fuller with stationary covariates that explain part of the errors (Hansen 1995).

    The null depends on `details.rho_squared`, the share of long-run variance left unexplained,
    which the kernel options estimate.

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    covariates : list of array_like, or data frame
        Up to ten stationary series, each as long as `series`. Required.
    trend : {"c", "n", "ct"}
        The deterministic terms: none (`n`), a constant (`c`), a linear trend too (`ct`).
    covariate_lags : int
        How many earlier values of each covariate enter, besides the current one.
    covariate_leads : int
        How many later values of each covariate enter.
    lags : int, optional
        A fixed count of lagged differences. By default it is searched for.
    lag_method : {"aic", "bic", "maic", "mbic", "t_stat"}, optional
        The rule of the search. By default `aic`.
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
    inference : {"finite_sample", "asymptotic", "auto"}
        The p-value's source: this procedure at this length (also `auto`), or its limit.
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
    return run_test("cadf", locals())


def elliott_jansson(
    series: Column,
    *,
    covariates: Column | None = None,
    trend: fields.OptionalTrend | None = "c",
    cbar: float | None = None,
    covariate_trend: fields.OptionalTrend | None = None,
    lags: int | None = None,
    lag_method: VarLagMethod | None = None,
    min_lags: int | None = 0,
    max_lags: int | None = None,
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
    """The most powerful test given stationary covariates (Elliott and Jansson 2003).

    The null depends on `details.r_squared`, the share of long-run variance that they explain.

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    covariates : list of array_like, or data frame
        Up to ten stationary series, each as long as `series`. Required.
    trend : {"c", "n", "ct"}
        The deterministic terms: none (`n`), a constant (`c`), a linear trend too (`ct`).
    cbar : float, optional
        The local alternative c̄ that the test is tuned to. By default, the paper's.
    covariate_trend : {"c", "n", "ct"}, optional
        The covariates' deterministic terms: those of the series, or one step fewer. By default,
        `c`, or `n` when `trend` is `n`.
    lags : int, optional
        A fixed order of the vector autoregression. By default it is searched for.
    lag_method : {"aic", "bic"}, optional
        The rule of the search. By default `aic`.
    min_lags, max_lags : int
        The range of the search.
    period : float, optional
        The observations in a seasonal cycle, whose fixed pattern is taken out first.
    level : float
        The significance level of `reject`.
    inference : {"finite_sample", "asymptotic", "auto"}
        The p-value's source: this procedure at this length (also `auto`), or its limit.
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
    return run_test("elliott-jansson", locals())


def rals(
    series: Column,
    *,
    trend: fields.Trend | None = "c",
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
    """Gains power from skewed or fat-tailed errors (Im, Lee and Tieslau 2014).

    Adds the squares and cubes of the Dickey-Fuller residuals to the regression.
    `details.rho_squared` is the share of the residual variance that remains.

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    trend : {"c", "ct"}
        The deterministic terms: a constant (`c`), a linear trend too (`ct`).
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
    return run_test("rals", locals())
