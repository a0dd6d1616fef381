"""Dickey-Fuller after recursive detrending."""

from typing import Literal

from unitroot.data.sample import Shape
from unitroot.inference import fields
from unitroot.inference.declaration import Declaration
from unitroot.inference.nulls import RandomWalks
from unitroot.inference.options import (
    BootstrapOptions,
    DetrendedLagOptions,
    PeriodOption,
    RegressionOption,
)
from unitroot.parts.detrending import DetrendedTau, Detrender
from unitroot.parts.lags import lag_rule
from unitroot.parts.statistic import TERMS


class RecursiveDfSpec(PeriodOption, DetrendedLagOptions, BootstrapOptions, RegressionOption):
    """Dickey-Fuller on a series detrended with past values only (Shin and So 2001; Taylor 2002)."""

    test: Literal["recursive-df"] = "recursive-df"
    trend: fields.TrendField = "c"


def _statistic(spec: RecursiveDfSpec, shape: Shape) -> DetrendedTau:
    """ỹₜ is the last residual of y₁…yₜ on z."""
    terms = TERMS[spec.trend]
    detrending = Detrender(shape.nobs, terms, "recursive")
    lags = lag_rule(spec, shape, terms).searching(spec.lag_detrending or "ols")
    return DetrendedTau(shape, terms, detrending, lags)


RECURSIVE_DF = Declaration(
    name="recursive-df",
    title="Recursively detrended Dickey-Fuller",
    citation="Shin and So (2001); Taylor (2002)",
    options=RecursiveDfSpec,
    statistic=_statistic,
    null=RandomWalks(),
    minds_far_start=True,
)
