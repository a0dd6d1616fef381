"""How persistent a series is."""

from typing import Never

from unitroot.analysis.root import RootOptions, estimate_root
from unitroot.api.calls import prepare_series, split_options
from unitroot.api.specs import fields_of
from unitroot.api.types import Column
from unitroot.data.series import Missing, Outliers, Transform
from unitroot.inference import fields
from unitroot.results.root import RootInterval


def root_interval(
    series: Column,
    *,
    trend: fields.AdfTrend | None = "c",
    confidence: float | None = 0.9,
    lags: int | None = None,
    lag_method: fields.LagMethod | None = None,
    min_lags: int | None = 0,
    max_lags: int | None = None,
    missing: Missing | None = "trim",
    transform: Transform | None = "none",
    difference: int | None = 0,
    outliers: Outliers | None = "keep",
    dates: Column | None = None,
    **unknown: Never,
) -> RootInterval:
    """A confidence interval and median-unbiased estimate for the largest root (Stock 1991).

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    trend : {"c", "n", "ct", "ctt"}
        The deterministic terms: none (`n`), a constant (`c`), a linear trend too (`ct`), a
        quadratic one too (`ctt`).
    confidence : float
        The share of such intervals that cover the true root.
    lags : int, optional
        A fixed count of lagged differences. By default it is searched for.
    lag_method : {"aic", "bic", "maic", "mbic", "t_stat"}, optional
        The rule of the search. By default `aic`.
    min_lags, max_lags : int
        The range of the search. By default it ends at 12·(T/100)^¼, and at most T/5.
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
    RootInterval
        `estimate`, `lower` and `upper`, and the same three in `half_life`.
    """
    given = fields_of(locals())
    del given["series"], given["dates"]
    series_options, own = split_options(RootOptions, given)
    return estimate_root(prepare_series(series, series_options, dates), own)
