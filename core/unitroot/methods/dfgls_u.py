"""DF-GLS for a stationary start."""

from typing import ClassVar, Literal

from unitroot.kernels.compiler import Floats
from unitroot.options.detrending import (
    UNCONDITIONAL_CBAR,
    DetrendedTau,
    LocalAlternativeOptions,
    detrend,
)
from unitroot.sample import Shape


class DfglsUSpec(LocalAlternativeOptions, DetrendedTau):
    """DF-GLS for a first value drawn from the stationary distribution (Elliott 1999)."""

    title: ClassVar[str] = "Unconditional DF-GLS"

    test: Literal["dfgls-u"] = "dfgls-u"

    def default_cbar(self) -> float:
        return UNCONDITIONAL_CBAR

    def detrended(self, ols: Floats, shape: Shape) -> Floats:
        return detrend(ols, self.terms, "gls_u", self.root(shape))
