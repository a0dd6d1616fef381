"""The weighted symmetric test."""

from typing import ClassVar, Literal

from unitroot import costs
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.weighted_symmetric import weighted_symmetric_fit
from unitroot.options.detrending import ChosenDetrending
from unitroot.sample import Outcome, Sample, Shape
from unitroot.spec import Options, UnivariateSpec


class WeightedSymmetricSpec(ChosenDetrending, UnivariateSpec):
    """Fits the series forwards and backwards at once (Pantula, Gonzalez-Farias and Fuller 1994).

    Close to the power envelope when the series is stationary from its start.
    """

    title: ClassVar[str] = "Weighted symmetric"

    test: Literal["weighted-symmetric"] = "weighted-symmetric"

    def compute(self, sample: Sample) -> Outcome:
        shape = sample.shape
        ols = ols_detrend(sample.values, self.terms)
        detrended = self.detrended(ols, shape)
        lags = self.choose_detrended_lags(ols, detrended, shape)
        tau, gamma = weighted_symmetric_fit(detrended, self.terms, lags)
        return Outcome({None: tau}, shape.nobs - 1 - lags, lags, None, {"rho": 1 + gamma})

    def cost(self, shape: Shape) -> float:
        columns = self.typical_lags(shape) + 2
        weighted_fit = costs.passes(shape.nobs + 100, 1 + 0.3 * columns + 0.15 * columns**2)
        return self.detrending_cost(shape) + self.lag_cost(shape, fits=0) + weighted_fit

    @classmethod
    def shipped_corrections(cls) -> list[Options]:
        # The analysis runs these two.
        return [*super().shipped_corrections(), {"lag_method": "bic"}, {"lag_method": "mbic"}]
