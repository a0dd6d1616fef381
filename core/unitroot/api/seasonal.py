"""The tests of seasonal unit roots, and of a stable seasonal pattern."""

from typing import Never

from unitroot.api.calls import run_test
from unitroot.api.types import Column
from unitroot.data.series import Missing, Outliers, Transform
from unitroot.inference import fields
from unitroot.methods.seasonal.canova_hansen import CanovaHansenForm
from unitroot.methods.seasonal.hegy import HegyForm
from unitroot.results.test import TestResult


def hegy(
    series: Column,
    *,
    period: int | None = None,
    trend: fields.OptionalTrend | None = "c",
    seasonal_dummies: bool | None = None,
    form: HegyForm | None = "seasonal",
    harmonic: int | None = None,
    lags: int | None = None,
    lag_method: fields.PlainLagMethod | None = None,
    min_lags: int | None = 0,
    max_lags: int | None = None,
    level: float | None = 0.05,
    inference: fields.TableInference | None = "finite_sample",
    missing: Missing | None = "trim",
    transform: Transform | None = "none",
    difference: int | None = 0,
    outliers: Outliers | None = "keep",
    dates: Column | None = None,
    **unknown: Never,
) -> TestResult:
    """Tests for unit roots at frequency zero and at each seasonal frequency (Hylleberg, Engle,
    Granger and Yoo 1990; Beaulieu and Miron 1993).

    `forms` has them all. Rejecting `seasonal` does not exclude a root at some one frequency.

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    period : int, optional
        The observations in one cycle, such as 12 for monthly values. By default, read from `dates`.
    trend : {"c", "n", "ct"}
        The deterministic terms: none (`n`), a constant (`c`), a linear trend too (`ct`).
    seasonal_dummies : bool, optional
        Whether each season has its own mean. Without, a fixed pattern passes for unit roots. By
        default, true, unless `trend` is `n`.
    form : {"seasonal", "zero", "pi", "pair", "all"}
        The roots tested: all the `seasonal` ones, that at frequency `zero`, that at `pi` (a cycle
        of two observations), one complex `pair`, or `all` of them.
    harmonic : int, optional
        With `form: pair`, which one: j is the frequency of j cycles a period, for 1 ≤ j <
        `period`/2.
    lags : int, optional
        A fixed count of lagged differences. By default it is searched for.
    lag_method : {"aic", "bic", "t_stat"}, optional
        The rule of the search. By default `aic`.
    min_lags, max_lags : int
        The range of the search.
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
        A small `p_value` speaks against the unit roots of `form`.
    """
    return run_test("hegy", locals())


def canova_hansen(
    series: Column,
    *,
    period: int | None = None,
    trend: fields.Trend | None = "c",
    lagged_level: bool | None = False,
    form: CanovaHansenForm | None = "joint",
    harmonic: int | None = None,
    bandwidth: int | None = None,
    level: float | None = 0.05,
    inference: fields.TableInference | None = "finite_sample",
    missing: Missing | None = "trim",
    transform: Transform | None = "none",
    difference: int | None = 0,
    outliers: Outliers | None = "keep",
    dates: Column | None = None,
    **unknown: Never,
) -> TestResult:
    """Tests the null of a stable seasonal pattern against one that evolves (Canova and Hansen
    1995).

    An ordinary unit root drains its power, so difference such a series first.

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    period : int, optional
        The observations in one cycle, such as 12 for monthly values. By default, read from `dates`.
    trend : {"c", "ct"}
        The deterministic terms: a constant (`c`), a linear trend too (`ct`).
    lagged_level : bool
        Whether the regression also has the previous value, which absorbs an ordinary unit root.
    form : {"joint", "pair", "pi"}
        The frequencies tested: all the seasonal ones (`joint`), one `pair`, or `pi` (a cycle of two
        observations).
    harmonic : int, optional
        With `form: pair`, which one: j is the frequency of j cycles a period, for 1 ≤ j <
        `period`/2.
    bandwidth : int, optional
        The bandwidth b; lag j has weight 1 − j/(b + 1). By default, `period`·(T/100)^¼, rounded.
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
        A small `p_value` speaks against a stable pattern.
    """
    return run_test("canova-hansen", locals())


def ocsb(
    series: Column,
    *,
    period: int | None = None,
    lags: int | None = None,
    lag_method: fields.PlainLagMethod | None = None,
    min_lags: int | None = 0,
    max_lags: int | None = None,
    level: float | None = 0.05,
    inference: fields.TableInference | None = "finite_sample",
    missing: Missing | None = "trim",
    transform: Transform | None = "none",
    difference: int | None = 0,
    outliers: Outliers | None = "keep",
    dates: Column | None = None,
    **unknown: Never,
) -> TestResult:
    """Tests whether a series needs a seasonal difference (Osborn, Chui, Smith and Birchenhall
    1988), in the form that R's forecast package gives it.

    It has no seasonal dummies, so a strong fixed pattern also passes for a seasonal unit root.

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    period : int, optional
        The observations in one cycle, such as 12 for monthly values. By default, read from `dates`.
    lags : int, optional
        A fixed count of lagged differences. By default it is searched for.
    lag_method : {"aic", "bic", "t_stat"}, optional
        The rule of the search. By default `aic`.
    min_lags, max_lags : int
        The range of the search.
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
        A small `p_value` speaks against a seasonal unit root.
    """
    return run_test("ocsb", locals())
