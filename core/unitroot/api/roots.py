"""How persistent a series is."""

from typing import Any

from unitroot.analysis.root import RootOptions, estimate_root
from unitroot.api.calls import prepare_series, split_options
from unitroot.api.types import Column
from unitroot.results.root import RootInterval


def root_interval(series: Column, *, dates: Column | None = None, **options: Any) -> RootInterval:
    """A confidence interval and median-unbiased estimate for the largest root (Stock 1991).

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    dates : array_like, optional
        A label for each value. By default, the index of a pandas series.

    Returns
    -------
    RootInterval
        `estimate`, `lower` and `upper`, and the same three in `half_life`.
    """
    series_options, own = split_options(RootOptions, options)
    return estimate_root(prepare_series(series, series_options, dates), own)
