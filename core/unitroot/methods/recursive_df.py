"""Dickey-Fuller after recursive detrending."""

from typing import ClassVar, Literal

from unitroot import costs
from unitroot.kernels.compiler import Floats
from unitroot.kernels.detrending import recursive_detrend
from unitroot.options.detrending import DetrendedTau
from unitroot.sample import Shape


class RecursiveDfSpec(DetrendedTau):
    """Dickey-Fuller on a series detrended with past values only (Shin and So 2001; Taylor 2002)."""

    title: ClassVar[str] = "Recursively detrended Dickey-Fuller"

    test: Literal["recursive-df"] = "recursive-df"

    def detrended(self, ols: Floats, shape: Shape) -> Floats:
        return recursive_detrend(ols, self.terms)

    def cost(self, shape: Shape) -> float:
        return super().cost(shape) + costs.passes(shape.nobs, 2.5)
