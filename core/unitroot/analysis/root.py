"""How persistent a series is: its largest root, from inverting the ADF test."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from unitroot.data.sample import Shape
from unitroot.data.series import Series
from unitroot.inference import fields
from unitroot.inference.procedure import Procedure
from unitroot.inference.roots.interval import invert
from unitroot.inference.spec import LAG_OPTIONS
from unitroot.methods.univariate.adf import ADF, AdfSpec
from unitroot.models import Input
from unitroot.results.root import RootInterval


class RootOptions(Input):
    """The regression behind a root interval."""

    lags: fields.LagsField = None
    lag_method: fields.LagMethodField = "aic"
    min_lags: fields.MinLagsField = 0
    max_lags: fields.MaxLagsField = None
    trend: fields.AdfTrendField = "c"
    confidence: Annotated[float, Field(ge=0.5, le=0.999)] = 0.9
    """The share of such intervals that cover the true root."""

    def spec(self) -> AdfSpec:
        given = self.model_fields_set & {"trend", *LAG_OPTIONS}
        return AdfSpec.parse({name: getattr(self, name) for name in given})

    @model_validator(mode="after")
    def _refuse_contradictions(self) -> Self:
        self.spec()
        return self


def root_cost(options: RootOptions, nobs: int) -> float:
    """The estimated seconds of one core. Raises if the options do not fit."""
    return 1e-3 + 3 * Procedure(ADF, options.spec(), Shape(nobs)).statistic.cost()


def estimate_root(series: Series, options: RootOptions) -> RootInterval:
    return invert(Procedure(ADF, options.spec(), series.sample.shape), series, options.confidence)
