"""Tests whose statistic is a ratio of two variances."""

from typing import Never

from unitroot.api.calls import run_test
from unitroot.api.types import Column
from unitroot.data.series import Missing, Outliers, Transform
from unitroot.inference import fields
from unitroot.inference.spec import InferenceChoice
from unitroot.methods.univariate.kpss import KpssVariance
from unitroot.methods.univariate.leybourne_mccabe import Estimator
from unitroot.methods.univariate.variance_ratio import Drift
from unitroot.results.test import TestResult


def kpss(
    series: Column,
    *,
    trend: fields.Trend | None = "c",
    long_run_variance: KpssVariance | None = "kernel",
    kernel: fields.Kernel | None = "bartlett",
    bandwidth: int | None = None,
    bandwidth_method: fields.BandwidthMethod | None = "newey_west",
    period: float | None = None,
    level: float | None = 0.05,
    inference: fields.TableInference | None = "finite_sample",
    replications: int | None = 1999,
    seed: int | None = 0,
    missing: Missing | None = "trim",
    transform: Transform | None = "none",
    difference: int | None = 0,
    outliers: Outliers | None = "keep",
    dates: Column | None = None,
    **unknown: Never,
) -> TestResult:
    """Tests the null of stationarity (Kwiatkowski, Phillips, Schmidt and Shin 1992).

    Large partial sums of the residuals speak for a unit root.

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    trend : {"c", "ct"}
        The deterministic terms: a constant (`c`), a linear trend too (`ct`).
    long_run_variance : {"kernel", "none"}
        Whether autocorrelation is allowed for, by weighted autocovariances (`kernel`), or not.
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
        Where the p-value comes from: this very procedure on white noise of this length
        (`finite_sample`), or its limit (`asymptotic`). `auto` is a bootstrap from an autoregression
        fitted to the series, which keeps the test's size on persistent series.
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
        A small `p_value` speaks against stationarity.
    """
    return run_test("kpss", locals())


def bhargava(
    series: Column,
    *,
    trend: fields.Trend | None = "c",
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
    """The Durbin-Watson ratio of the series itself (Sargan and Bhargava 1983; Bhargava 1986).

    Assumes uncorrelated errors, unless `inference` is `bootstrap`.

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    trend : {"c", "ct"}
        The deterministic terms: a constant (`c`), a linear trend too (`ct`).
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
    return run_test("bhargava", locals())


def variance_ratio(
    series: Column,
    *,
    trend: Drift | None = "c",
    horizon: int | None = 2,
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
    """Whether changes are uncorrelated, robust to changing variance (Lo and MacKinlay 1988).

    A series with a unit root and autocorrelated changes is rejected too.

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    trend : {"c", "n"}
        Whether the walk may drift (`c`) or not (`n`).
    horizon : int
        The number of periods whose change is compared with that of one period.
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
        A small `p_value` speaks against a random walk.
    """
    return run_test("variance-ratio", locals())


def leybourne_mccabe(
    series: Column,
    *,
    trend: fields.Trend | None = "c",
    lags: int | None = 1,
    estimator: Estimator | None = "ml",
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
    """Tests the null of stationarity around an autoregression (Leybourne and McCabe 1994).

    Like `kpss`, but it filters the autocorrelation out with an ARMA model of the changes.

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    trend : {"c", "ct"}
        The deterministic terms: a constant (`c`), a linear trend too (`ct`).
    lags : int
        The order of the autoregression.
    estimator : {"ml", "two_stage"}
        How the model is fitted: by exact maximum likelihood (`ml`), or by two regressions
        (`two_stage`), which rejects a persistent stationary series far more often.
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
        A small `p_value` speaks against stationarity.
    """
    return run_test("leybourne-mccabe", locals())
