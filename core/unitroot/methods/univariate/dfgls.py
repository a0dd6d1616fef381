"""The DF-GLS test."""

from typing import Literal

from unitroot.data.sample import Shape
from unitroot.inference import fields
from unitroot.inference.declaration import Declaration
from unitroot.inference.grid import (
    NO_LAGS,
    Grid,
)
from unitroot.inference.nulls import RandomWalks
from unitroot.inference.options import BootstrapOptions, DetrendedLagOptions, PeriodOption
from unitroot.parts.detrending import DetrendedTau, detrender
from unitroot.parts.lags import lag_rule
from unitroot.parts.statistic import TERMS


class DfglsSpec(PeriodOption, DetrendedLagOptions, BootstrapOptions):
    """Dickey-Fuller after GLS detrending (Elliott, Rothenberg and Stock 1996).

    Nearly optimal when the series starts close to its mean or trend.
    """

    test: Literal["dfgls"] = "dfgls"
    trend: fields.TrendField = "c"
    cbar: fields.CbarField = None


def _statistic(spec: DfglsSpec, shape: Shape) -> DetrendedTau:
    """ỹ = y − z′b, with b from (y₁, y₂ − a·y₁, …) on z treated alike, and a = 1 + c̄/T."""
    terms = TERMS[spec.trend]
    detrending = detrender("gls", spec.cbar, shape, terms)
    lags = lag_rule(spec, shape, terms).searching(spec.lag_detrending or "ols")
    return DetrendedTau(shape, terms, detrending, lags)


DFGLS = Declaration(
    name="dfgls",
    title="DF-GLS",
    citation="Elliott, Rothenberg and Stock (1996)",
    options=DfglsSpec,
    statistic=_statistic,
    null=RandomWalks(),
    grid=Grid(variants=(NO_LAGS, {}, {"lag_method": "bic"}, {"lag_method": "maic"})),
    minds_far_start=True,
)
