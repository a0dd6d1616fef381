"""The Sargan-Bhargava and Bhargava tests."""

from typing import Any, ClassVar, Literal

import numpy as np

from unitroot import costs
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.vectors import partial_sums_from_zero, sum_of_squares
from unitroot.sample import Outcome, Sample, Shape
from unitroot.spec import Tail, TrendField, UnivariateSpec


class BhargavaSpec(UnivariateSpec):
    """The Durbin-Watson ratio of the series itself (Sargan and Bhargava 1983; Bhargava 1986).

    Assumes uncorrelated errors, unless `inference` is `bootstrap`.
    """

    title: ClassVar[str] = "Bhargava"
    tail: ClassVar[Tail] = "upper"
    positive_forms: ClassVar[tuple[str | None, ...]] = (None,)

    test: Literal["bhargava"] = "bhargava"
    trend: TrendField = "c"

    @property
    def corrects_autocorrelation(self) -> bool:
        return False

    def compute(self, sample: Sample) -> Outcome:
        # Demeaning the changes takes off the line through the first and last values.
        changes = ols_detrend(np.diff(sample.values), self.terms - 1)
        deviations = ols_detrend(partial_sums_from_zero(changes), 1)
        ratio = sum_of_squares(changes) / sum_of_squares(deviations)
        return Outcome({None: ratio}, sample.shape.nobs)

    def cost(self, shape: Shape) -> float:
        return costs.passes(shape.nobs + 30, 3)

    def standardization(self, shape: Shape, nuisance: Any) -> tuple[Any, Any]:
        return 0.0, 1 / shape.nobs

    def conclusion(self, reject: bool) -> str:
        caveat = "" if self.inference == "bootstrap" else " This test assumes uncorrelated errors."
        return super().conclusion(reject) + caveat
