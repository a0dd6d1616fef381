"""The tests of cointegration."""

from collections.abc import Sequence
from typing import Any

from unitroot.api.groups import run_group_test
from unitroot.data.series import Missing, Transform
from unitroot.methods import fields
from unitroot.results.group import CointegrationResult


def engle_granger(
    series: Any,
    *,
    trend: fields.AdfTrend | None = None,
    lags: int | None = None,
    lag_method: fields.LagMethod | None = None,
    min_lags: int | None = None,
    max_lags: int | None = None,
    level: float | None = None,
    inference: fields.TableInference | None = None,
    missing: Missing | None = None,
    transform: Transform | None = None,
    difference: int | None = None,
    dates: Sequence[object] | None = None,
) -> CointegrationResult:
    """The standard test of cointegration (Engle and Granger 1987).

    Regresses the first series on the others, and tests what is left for a unit root. `series` is
    a data frame or 2-D array with one series a column, a mapping from names to series, or a list.
    """
    return run_group_test(
        "engle-granger",
        CointegrationResult,
        series,
        dates,
        trend=trend,
        lags=lags,
        lag_method=lag_method,
        min_lags=min_lags,
        max_lags=max_lags,
        level=level,
        inference=inference,
        missing=missing,
        transform=transform,
        difference=difference,
    )
