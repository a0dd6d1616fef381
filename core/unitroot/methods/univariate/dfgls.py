"""The DF-GLS test."""

from typing import Literal, Self

from pydantic import model_validator

from unitroot.data.sample import Shape
from unitroot.errors import UnitRootError
from unitroot.inference import fields
from unitroot.inference.declaration import Declaration
from unitroot.inference.grid import (
    CORRECTIONS,
    NO_LAGS,
    Grid,
    Limit,
)
from unitroot.inference.nulls import RandomWalks
from unitroot.inference.options import (
    BootstrapOptions,
    DetrendedLagOptions,
    PeriodOption,
    RegressionOption,
)
from unitroot.parts.detrending import DetrendedTau, detrender
from unitroot.parts.lags import check_room, lag_rule
from unitroot.parts.statistic import TERMS


class DfglsSpec(PeriodOption, DetrendedLagOptions, BootstrapOptions, RegressionOption):
    """Dickey-Fuller after GLS detrending (Elliott, Rothenberg and Stock 1996).

    Nearly optimal when the series starts close to its mean or trend.
    """

    test: Literal["dfgls"] = "dfgls"
    trend: fields.TrendField = "c"
    cbar: fields.CbarField = None
    sample_lags: fields.Count | None = None
    """Holds the sample at the rows that this many lags leave, whatever `lags` is, as `maxlag` does
    in Stata. It is also the default `max_lags`. Absent: all the rows that `lags` leaves."""

    @model_validator(mode="after")
    def _refuse_more_lags_than_the_sample_allows(self) -> Self:
        asked = {"lags": self.lags, "min_lags": self.min_lags, "max_lags": self.max_lags}
        for option, lags in asked.items():
            if self.sample_lags is not None and (lags or 0) > self.sample_lags:
                raise UnitRootError(
                    "too_many_lags",
                    f"`{option}` ({lags}) is above `sample_lags` ({self.sample_lags}), so the "
                    "sample could not be held. Lower it, or raise `sample_lags`.",
                    (option,),
                )
        return self


def _statistic(spec: DfglsSpec, shape: Shape) -> DetrendedTau:
    """ỹ = y − z′b, with b from (y₁, y₂ − a·y₁, …) on z treated alike, and a = 1 + c̄/T."""
    terms = TERMS[spec.trend]
    detrending = detrender("gls", spec.cbar, shape, terms)
    held = spec.sample_lags
    if held is not None:
        check_room("sample_lags", held, shape, terms)
    lags = lag_rule(spec, shape, terms, usual_most=held).searching(spec.lag_detrending or "ols")
    return DetrendedTau(shape, terms, detrending, lags, held or 0)


DFGLS = Declaration(
    name="dfgls",
    title="DF-GLS",
    citation="Elliott, Rothenberg and Stock (1996)",
    options=DfglsSpec,
    statistic=_statistic,
    null=RandomWalks(),
    grid=Grid(
        variants=(NO_LAGS, {}, {"lag_method": "bic"}, {"lag_method": "maic"}),
        limit=Limit(corrections=(*CORRECTIONS, "sample_lags")),
    ),
    minds_far_start=True,
)
