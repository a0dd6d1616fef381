"""The Sargan-Bhargava and Bhargava tests."""

from dataclasses import dataclass
from typing import Literal, Self

import numpy as np

from unitroot import costs
from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.inference import fields
from unitroot.inference.declaration import UPPER_POSITIVE, Declaration, usual_conclusion
from unitroot.inference.grid import (
    Grid,
    Limit,
)
from unitroot.inference.nulls import RandomWalks
from unitroot.inference.options import BootstrapOptions, PeriodOption
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.vectors import partial_sums_from_zero, sum_of_squares
from unitroot.parts.statistic import TERMS, Statistic


class BhargavaSpec(PeriodOption, BootstrapOptions):
    """The Durbin-Watson ratio of the series itself (Sargan and Bhargava 1983; Bhargava 1986).

    Assumes uncorrelated errors, unless `inference` is `bootstrap`.
    """

    test: Literal["bhargava"] = "bhargava"
    trend: fields.TrendField = "c"


@dataclass(frozen=True)
class Bhargava(Statistic):
    """ΣΔu²/Σ(u − ū)², where u is y, or with a trend y less the line through its ends."""

    @classmethod
    def of(cls, spec: BhargavaSpec, shape: Shape) -> Self:
        return cls(shape, TERMS[spec.trend])

    def compute(self, sample: Sample) -> Outcome:
        # Demeaning the changes takes off the line through the first and last values.
        changes = ols_detrend(np.diff(sample.values), self.terms - 1)
        deviations = ols_detrend(partial_sums_from_zero(changes), 1)
        ratio = sum_of_squares(changes) / sum_of_squares(deviations)
        return Outcome({None: ratio}, self.shape.nobs)

    def cost(self) -> float:
        return costs.passes(self.shape.nobs + 30, 3)


def _shrinks_with_length(spec: BhargavaSpec, shape: Shape, nuisance: None) -> tuple[float, float]:
    return 0.0, 1 / shape.nobs


def _conclusion(spec: BhargavaSpec, reject: bool) -> str:
    caveat = "" if spec.inference == "bootstrap" else " This test assumes uncorrelated errors."
    return usual_conclusion("unit_root", reject, spec.level) + caveat


BHARGAVA = Declaration(
    name="bhargava",
    title="Bhargava",
    citation="Sargan and Bhargava (1983); Bhargava (1986)",
    options=BhargavaSpec,
    statistic=Bhargava.of,
    null=RandomWalks(),
    forms={None: UPPER_POSITIVE},
    grid=Grid(variants=({},), limit=Limit(uncorrected={})),
    standardization=_shrinks_with_length,
    conclusion=_conclusion,
    minds_far_start=True,
)
