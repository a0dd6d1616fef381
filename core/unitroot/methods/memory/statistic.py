"""The options, the estimates of d as one statistic, and the noise that they are simulated on."""

import math
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
from pydantic import Field
from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.data.sample import Form, Outcome, Sample, Shape
from unitroot.inference import fields
from unitroot.inference.nulls import Null
from unitroot.inference.options import FormOption, PeriodOption
from unitroot.kernels.compiler import Floats
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.draws import normals
from unitroot.methods.memory.estimators import (
    FEWEST_FREQUENCIES,
    HIGHEST,
    LOWEST,
    ExactWhittle,
    Frequencies,
    LogPeriodogram,
    filtered,
    fractional_filters,
    whittle,
)
from unitroot.parts.statistic import Options, Statistic

FORMS = ("elw", "lw", "gph")
MemoryEstimator = TypeAliasType("MemoryEstimator", Literal["elw", "lw", "gph"])


class LongMemorySpec(FormOption, PeriodOption):
    """Estimates the fractional order of integration d, with an interval, and tests that it is 1
    or 0 (Shimotsu 2010; Robinson 1995; Geweke and Porter-Hudak 1983).

    The statistic is the estimate. `details` has the interval, at confidence 1 − `level`.
    """

    test: Literal["long-memory"] = "long-memory"
    inference: fields.TableInferenceField = "finite_sample"
    trend: fields.TrendField = "c"
    form: MemoryEstimator = "elw"
    """The estimator: exact local Whittle (`elw`), local Whittle (`lw`) or the log-periodogram
    regression (`gph`). The last two fail for d above 1."""
    bandwidth: Annotated[int, Field(ge=FEWEST_FREQUENCIES, le=10**9)] | None = None
    """How many of the lowest frequencies are used, fewer than T/2. More give a narrower interval,
    and more bias from short-run autocorrelation. Absent: T^0.65 rounded down."""
    null_d: Annotated[int, Field(ge=0, le=1)] = 1
    """The order under the null: 1 is a unit root, and 0 stationarity with short memory."""

    def tails(self) -> int:
        return 2


@dataclass(frozen=True)
class LongMemory(Statistic):
    """d, from the residuals of the series on its deterministic terms."""

    frequencies: Frequencies
    exact: ExactWhittle
    regression: LogPeriodogram

    def listed_forms(self) -> tuple[Form, ...]:
        return FORMS

    def defaults(self) -> Options:
        return {"bandwidth": self.frequencies.count}

    def corrects_autocorrelation(self) -> bool:
        return True

    def standard_error(self, form: Form) -> float:
        """That of the limit."""
        whittles = 1 / (2 * math.sqrt(self.frequencies.count))
        return self.regression.standard_error if form == "gph" else whittles

    def compute(self, sample: Sample) -> Outcome:
        residuals = ols_detrend(sample.values, self.terms)
        ordinates, window = self.frequencies.periodogram(residuals), self.exact.window(residuals)
        estimates: dict[Form, Floats] = {
            "elw": self.exact.estimate(residuals, *window),
            "lw": whittle(ordinates, self.frequencies.angles),
            "gph": self.regression.estimate(ordinates),
        }
        at_bound = {
            "elw": (estimates["elw"] == window[0]) | (estimates["elw"] == window[1]),
            "lw": (estimates["lw"] == LOWEST) | (estimates["lw"] == HIGHEST),
        }
        bandwidths = np.full(len(residuals), self.frequencies.count)
        return Outcome(estimates, self.shape.nobs, None, bandwidths, arrays=at_bound)

    def cost(self) -> float:
        searching = costs.passes(self.frequencies.count, 110)
        return self.frequencies.cost() + searching + self.exact.cost()


@dataclass(frozen=True, kw_only=True)
class FractionalNoise(Null):
    """Δ^(−d) of white noise, from zero."""

    order: float

    def draw(
        self, rng: np.random.Generator, rows: int, shape: Shape, nuisance: float | None
    ) -> Sample:
        if self.order in (0, 1):
            return Sample(normals(rng, rows, shape.nobs, float(self.order)))
        filters = fractional_filters(np.array([-self.order]), shape.nobs)
        return Sample(filtered(normals(rng, rows, shape.nobs, 0.0), filters).copy())
