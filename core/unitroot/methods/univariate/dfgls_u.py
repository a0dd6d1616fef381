"""DF-GLS for a stationary start."""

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
from unitroot.parts.detrending import DetrendedTau, detrender
from unitroot.parts.lags import lag_rule
from unitroot.parts.statistic import TERMS


class DfglsUSpec(PeriodOption, DetrendedLagOptions, BootstrapOptions, RegressionOption):
    """DF-GLS for a first value drawn from the stationary distribution (Elliott 1999)."""

    test: Literal["dfgls-u"] = "dfgls-u"
    trend: fields.TrendField = "c"
    cbar: fields.CbarField = None


def _statistic(spec: DfglsUSpec, shape: Shape) -> DetrendedTau:
    """As DF-GLS, but y₁ has the weight √(1 − a²), and c̄ is −10."""
    terms = TERMS[spec.trend]
    detrending = detrender("gls_u", spec.cbar, shape, terms)
    lags = lag_rule(spec, shape, terms).searching(spec.lag_detrending or "ols")
    return DetrendedTau(shape, terms, detrending, lags)


DFGLS_U = Declaration(
    name="dfgls-u",
    title="Unconditional DF-GLS",
    citation="Elliott (1999)",
    options=DfglsUSpec,
    statistic=_statistic,
    null=RandomWalks(),
    minds_far_start=True,
)
