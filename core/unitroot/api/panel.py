"""The panel tests."""

from typing import Any, Never

from unitroot.api.groups import run_on_group
from unitroot.api.types import Column
from unitroot.data.series import Missing, Transform
from unitroot.inference import fields
from unitroot.methods.panel.cd import Residuals
from unitroot.methods.panel.fisher import FisherForm
from unitroot.methods.panel.hadri import HadriVariance
from unitroot.results.panel import PanelResult


def ips(
    series: Any,
    *,
    trend: fields.Trend | None = "c",
    lags: int | None = None,
    lag_method: fields.LagMethod | None = None,
    min_lags: int | None = 0,
    max_lags: int | None = None,
    demean: bool | None = False,
    level: float | None = 0.05,
    inference: fields.TableInference | None = "finite_sample",
    missing: Missing | None = "trim",
    transform: Transform | None = "none",
    difference: int | None = 0,
    dates: Column | None = None,
    **unknown: Never,
) -> PanelResult:
    """The mean of the units' ADF statistics (Im, Pesaran and Shin 2003).

    Units may differ in their roots and lengths, and must be independent.

    Parameters
    ----------
    series : data frame, 2-D array, mapping or list
        From 2 to 2,000 units: one a column, or each under its name.
    trend : {"c", "ct"}
        Each unit's deterministic terms: a constant, or a linear trend too.
    lags : int, optional
        A fixed count of lagged differences. By default each unit searches for its own.
    lag_method : {"aic", "bic", "maic", "mbic", "t_stat"}, optional
        The rule of the search. By default `aic`.
    min_lags, max_lags : int
        The range of the search. By default it ends at 12·(T/100)^¼, and at most T/5.
    demean : bool
        Whether each date's mean over the units is subtracted first.
    level, inference, missing, transform, difference, dates
        As in `adf`, but without a bootstrap.

    Returns
    -------
    PanelResult
        A small `p_value` speaks for some stationary units.
    """
    return run_on_group("ips", PanelResult, locals())


def llc(
    series: Any,
    *,
    trend: fields.OptionalTrend | None = "c",
    lags: int | None = None,
    lag_method: fields.LagMethod | None = None,
    min_lags: int | None = 0,
    max_lags: int | None = None,
    demean: bool | None = False,
    level: float | None = 0.05,
    inference: fields.TableInference | None = "finite_sample",
    missing: Missing | None = "trim",
    transform: Transform | None = "none",
    difference: int | None = 0,
    dates: Column | None = None,
    **unknown: Never,
) -> PanelResult:
    """One pooled ADF regression (Levin, Lin and Chu 2002).

    Units share one root, and must be independent. The statistic is the pooled t-ratio itself,
    not the paper's adjusted t*.

    Parameters
    ----------
    series : data frame, 2-D array, mapping or list
        From 2 to 2,000 units: one a column, or each under its name.
    trend : {"c", "n", "ct"}
        Each unit's deterministic terms: a constant, none, or a linear trend too.
    lags : int, optional
        A fixed count of lagged differences. By default each unit searches for its own.
    lag_method : {"aic", "bic", "maic", "mbic", "t_stat"}, optional
        The rule of the search. By default `aic`.
    min_lags, max_lags : int
        The range of the search. By default it ends at 12·(T/100)^¼, and at most T/5.
    demean : bool
        Whether each date's mean over the units is subtracted first.
    level, inference, missing, transform, difference, dates
        As in `adf`, but without a bootstrap.

    Returns
    -------
    PanelResult
        A small `p_value` speaks against a common unit root.
    """
    return run_on_group("llc", PanelResult, locals())


def fisher(
    series: Any,
    *,
    trend: fields.OptionalTrend | None = "c",
    form: FisherForm | None = "p",
    lags: int | None = None,
    lag_method: fields.LagMethod | None = None,
    min_lags: int | None = 0,
    max_lags: int | None = None,
    demean: bool | None = False,
    level: float | None = 0.05,
    inference: fields.TableInference | None = "finite_sample",
    missing: Missing | None = "trim",
    transform: Transform | None = "none",
    difference: int | None = 0,
    dates: Column | None = None,
    **unknown: Never,
) -> PanelResult:
    """Combines the p-values of the units' ADF tests (Maddala and Wu 1999; Choi 2001).

    Units may differ in their roots and lengths, and must be independent.

    Parameters
    ----------
    series : data frame, 2-D array, mapping or list
        From 2 to 2,000 units: one a column, or each under its name.
    trend : {"c", "n", "ct"}
        Each unit's deterministic terms: a constant, none, or a linear trend too.
    form : {"p", "pm", "z", "logit"}
        What is summed: logarithms (plain or standardised), normal scores, or logits.
    lags : int, optional
        A fixed count of lagged differences. By default each unit searches for its own.
    lag_method : {"aic", "bic", "maic", "mbic", "t_stat"}, optional
        The rule of the search. By default `aic`.
    min_lags, max_lags : int
        The range of the search. By default it ends at 12·(T/100)^¼, and at most T/5.
    demean : bool
        Whether each date's mean over the units is subtracted first.
    level, inference, missing, transform, difference, dates
        As in `adf`, but without a bootstrap.

    Returns
    -------
    PanelResult
        A small `p_value` speaks for some stationary units.
    """
    return run_on_group("fisher", PanelResult, locals())


def hadri(
    series: Any,
    *,
    trend: fields.Trend | None = "c",
    variance: HadriVariance | None = "unit",
    kernel: fields.Kernel | None = "bartlett",
    bandwidth: int | None = None,
    bandwidth_method: fields.BandwidthMethod | None = "schwert",
    demean: bool | None = False,
    level: float | None = 0.05,
    inference: fields.TableInference | None = "finite_sample",
    missing: Missing | None = "trim",
    transform: Transform | None = "none",
    difference: int | None = 0,
    dates: Column | None = None,
    **unknown: Never,
) -> PanelResult:
    """Tests the null that every unit is stationary, by their mean KPSS statistic (Hadri 2000).

    Units must be independent. It rejects too often when they are autocorrelated. The `schwert`
    bandwidth is at most T/4.

    Parameters
    ----------
    series : data frame, 2-D array, mapping or list
        From 2 to 2,000 units: one a column, or each under its name.
    trend : {"c", "ct"}
        Each unit's deterministic terms: a constant, or a linear trend too.
    variance : {"unit", "pooled"}
        Whether each unit has its own long-run variance, or all share one.
    kernel : {"bartlett", "parzen", "quadratic_spectral"}
        The weights of the autocovariances.
    bandwidth : int, optional
        A fixed bandwidth. By default `bandwidth_method` chooses it.
    bandwidth_method : {"schwert", "newey_west", "andrews"}
        By the length, or from each unit's data.
    demean : bool
        Whether each date's mean over the units is subtracted first.
    level, inference, missing, transform, difference, dates
        As in `adf`, but without a bootstrap.

    Returns
    -------
    PanelResult
        A small `p_value` speaks for a unit root in some unit.
    """
    return run_on_group("hadri", PanelResult, locals())


def cips(
    series: Any,
    *,
    trend: fields.OptionalTrend | None = "c",
    lags: int | None = None,
    truncated: bool | None = False,
    level: float | None = 0.05,
    inference: fields.TableInference | None = "finite_sample",
    missing: Missing | None = "trim",
    transform: Transform | None = "none",
    difference: int | None = 0,
    dates: Column | None = None,
    **unknown: Never,
) -> PanelResult:
    """A panel unit root test that allows for one common factor (Pesaran 2007).

    Adds the mean of all units to each one's ADF regression, and averages their statistics.

    Parameters
    ----------
    series : data frame, 2-D array, mapping or list
        From 2 to 2,000 units: one a column, or each under its name.
    trend : {"c", "n", "ct"}
        Each unit's deterministic terms: a constant, none, or a linear trend too.
    lags : int, optional
        The lagged differences of every unit. By default 4·(T/100)^¼, and at most T/10.
    truncated : bool
        Whether each unit's statistic is clipped to the paper's bounds.
    level, inference, missing, transform, difference, dates
        As in `adf`, but without a bootstrap.

    Returns
    -------
    PanelResult
        A small `p_value` speaks for some stationary units.
    """
    return run_on_group("cips", PanelResult, locals())


def cd(
    series: Any,
    *,
    trend: fields.Trend | None = "c",
    residuals: Residuals | None = "adf",
    lags: int | None = None,
    lag_method: fields.LagMethod | None = None,
    min_lags: int | None = 0,
    max_lags: int | None = None,
    level: float | None = 0.05,
    inference: fields.TableInference | None = "finite_sample",
    missing: Missing | None = "trim",
    transform: Transform | None = "none",
    difference: int | None = 0,
    dates: Column | None = None,
    **unknown: Never,
) -> PanelResult:
    """Whether the units of a panel are correlated with one another (Pesaran 2004).

    Sums the correlations of all pairs, so those of opposite sign cancel.

    Parameters
    ----------
    series : data frame, 2-D array, mapping or list
        From 2 to 2,000 units: one a column, or each under its name.
    trend : {"c", "ct"}
        Each unit's deterministic terms: a constant, or a linear trend too.
    residuals : {"adf", "levels"}
        Those of each unit's ADF regression, or of its levels, for series without autocorrelation.
    lags : int, optional
        A fixed count of lagged differences. By default each unit searches for its own.
    lag_method : {"aic", "bic", "maic", "mbic", "t_stat"}, optional
        The rule of the search. By default `aic`.
    min_lags, max_lags : int
        The range of the search. By default it ends at 12·(T/100)^¼, and at most T/5.
    level, inference, missing, transform, difference, dates
        As in `adf`, but without a bootstrap.

    Returns
    -------
    PanelResult
        A small `p_value` says that the units move together.
    """
    return run_on_group("cd", PanelResult, locals())
