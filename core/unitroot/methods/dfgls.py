"""The DF-GLS test."""

from typing import ClassVar, Literal

from unitroot.kernels.compiler import Floats
from unitroot.options.detrending import DetrendedTau, LocalAlternativeOptions, detrend
from unitroot.sample import Shape
from unitroot.spec import Options


class DfglsSpec(LocalAlternativeOptions, DetrendedTau):
    """Dickey-Fuller after GLS detrending (Elliott, Rothenberg and Stock 1996).

    Nearly optimal when the series starts close to its mean or trend.
    """

    title: ClassVar[str] = "DF-GLS"

    test: Literal["dfgls"] = "dfgls"

    def detrended(self, ols: Floats, shape: Shape) -> Floats:
        return detrend(ols, self.terms, "gls", self.root(shape))

    @classmethod
    def shipped_corrections(cls) -> list[Options]:
        return [{"lags": 0}, *({"lag_method": method} for method in ("aic", "bic", "maic"))]
