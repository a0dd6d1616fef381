"""The augmented Dickey-Fuller test."""

from typing import ClassVar, Literal

from typing_extensions import TypeAliasType

from unitroot.kernels.detrending import ols_detrend
from unitroot.options.lags import LagOptions
from unitroot.sample import Outcome, Sample
from unitroot.spec import FormField, Options, UnivariateSpec

AdfTrend = TypeAliasType("AdfTrend", Literal["c", "n", "ct", "ctt"])


class AdfSpec(LagOptions, UnivariateSpec):
    """The standard unit root test (Dickey and Fuller 1979; Said and Dickey 1984).

    Regresses the changes on the last level, lagged changes and the deterministic terms.
    """

    title: ClassVar[str] = "Augmented Dickey-Fuller"

    test: Literal["adf"] = "adf"
    trend: AdfTrend = "c"
    """The deterministic terms: `n` none (the series starts from zero), `c` a constant, `ct` a
    linear trend too, `ctt` a quadratic one too."""
    form: FormField = "tau"

    def compute(self, sample: Sample) -> Outcome:
        terms = self.terms
        fit = self.regress(ols_detrend(sample.values, terms), sample.shape, terms)
        return fit.outcome({"tau": fit.tau, "rho": fit.normalized_bias}, lag_sum=fit.lag_sum)

    @classmethod
    def shipped_corrections(cls) -> list[Options]:
        return [{"lags": 0}, *({"lag_method": method} for method in ("aic", "bic", "maic"))]
