"""The point-optimal tests and the M tests, which need a long-run variance."""

from typing import Never

from unitroot.api.calls import run_test
from unitroot.api.types import Column
from unitroot.data.series import Missing, Outliers, Transform
from unitroot.inference import fields
from unitroot.inference.spec import InferenceChoice
from unitroot.methods.univariate.ers import ErsForm
from unitroot.methods.univariate.ng_perron import NgPerronDetrending, NgPerronForm
from unitroot.results.test import TestResult


def ers(
    series: Column,
    *,
    trend: fields.OptionalTrend | None = "c",
    form: ErsForm | None = "pt",
    cbar: float | None = None,
    long_run_variance: fields.LongRunVariance | None = "ar",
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
    """The most powerful test against one local alternative (Elliott, Rothenberg and Stock 1996).

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    trend : {"c", "n", "ct"}
        The deterministic terms: none (`n`), a constant (`c`), a linear trend too (`ct`).
    form : {"pt", "lmp"}
        The point-optimal statistic `pt`, or the locally most powerful `lmp`.
    cbar : float, optional
        The local alternative c̄ that the test is tuned to. By default, the paper's.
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
    return run_test("ers", locals())


def muller_elliott(
    series: Column,
    *,
    trend: fields.Trend | None = "c",
    kappa: float | None = 1.0,
    cbar: float | None = None,
    long_run_variance: fields.LongRunVariance | None = "ar",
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
    """The point-optimal test for a start of a given spread (Müller and Elliott 2003).

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    trend : {"c", "ct"}
        The deterministic terms: a constant (`c`), a linear trend too (`ct`).
    kappa : float
        The variance of the initial deviation over the stationary variance: 0 gives the `ers`
        statistic, and 1 the Q test of Elliott (1999).
    cbar : float, optional
        The local alternative c̄ that the test is tuned to. By default, the paper's.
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
    return run_test("muller-elliott", locals())


def ng_perron(
    series: Column,
    *,
    trend: fields.Trend | None = "c",
    form: NgPerronForm | None = "mzt",
    detrending: NgPerronDetrending | None = "gls",
    cbar: float | None = None,
    long_run_variance: fields.LongRunVariance | None = "ar",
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
    """The M tests, which keep their size under moving-average errors (Ng and Perron 2001).

    The default lag rule, `maic`, costs power far from the null: white noise is rejected only
    about 60% of the time.

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    trend : {"c", "ct"}
        The deterministic terms: a constant (`c`), a linear trend too (`ct`).
    form : {"mzt", "mza", "msb", "mpt"}
        The t-ratio `mzt`, coefficient `mza`, Sargan-Bhargava `msb` or point-optimal `mpt`.
    detrending : {"gls", "ols"}
        `ols` gives the M tests of Perron and Ng (1996), which have no `mpt`.
    cbar : float, optional
        The local alternative c̄ of the detrending. By default, the paper's.
    long_run_variance : {"ar", "ar_levels", "kernel", "none"}
        An autoregression on the detrended series or on its levels, a kernel, or no correction.
    lags : int, optional
        A fixed count of lagged differences. By default it is searched for.
    lag_method : {"aic", "bic", "maic", "mbic", "t_stat"}, optional
        The rule of the search. By default `maic`.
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
    return run_test("ng-perron", locals())
