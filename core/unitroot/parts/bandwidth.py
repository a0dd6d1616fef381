"""Kernel estimates of a long-run variance."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from unitroot import costs
from unitroot.data.sample import Shape
from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.long_run_variance import (
    MOST_DIRECT_LAGS,
    WINDOWS,
    andrews_bandwidth,
    kernel_estimates,
    newey_west_bandwidth,
    pilot_lags,
)
from unitroot.parts.lags import schwert
from unitroot.parts.statistic import Options, Part

# On longer series the rules reach their cap too rarely for its steps to move the distribution.
_CAP_MATTERS_UP_TO = 100


class KernelChoice(Protocol):
    """The caller's kernel options."""

    @property
    def kernel(self) -> str: ...
    @property
    def bandwidth(self) -> int | None: ...
    @property
    def bandwidth_method(self) -> str: ...


@dataclass(frozen=True)
class KernelRule(Part):
    nobs: int
    kernel: str
    method: str
    fixed: int | None
    """The bandwidth, unless `method` takes it from the data."""

    def bandwidths(self, errors: Floats, pooled: Floats | None = None) -> Integers:
        """Each row's bandwidth. Andrews' rule looks at the variables in `pooled`, if given."""
        if self.fixed is not None:
            return np.full(len(errors), self.fixed)
        window, nobs = WINDOWS[self.kernel], self.nobs
        # Near T, every series would get the same statistic.
        cap = nobs // 4
        if self.method == "newey_west":
            return newey_west_bandwidth(errors, window, pilot_lags(window, nobs), nobs, cap)
        variables = errors.reshape(len(errors), 1, -1) if pooled is None else pooled
        return andrews_bandwidth(variables, window, nobs, cap)

    def variance_at(self, errors: Floats, bandwidths: Integers) -> Floats:
        return kernel_estimates(errors, WINDOWS[self.kernel], bandwidths)

    def variance(self, errors: Floats) -> tuple[Floats, Integers]:
        """The long-run variance of each row of residuals, and its bandwidth."""
        bandwidths = self.bandwidths(errors)
        return self.variance_at(errors, bandwidths), bandwidths

    def cost(self) -> float:
        products = 12 if self.fixed is None else self.fixed + 1
        if self.kernel == "quadratic_spectral" or products > MOST_DIRECT_LAGS:
            return costs.fourier_transforms(self.nobs)
        return costs.passes(self.nobs + 100, 0.13 * products)

    def steps(self) -> tuple[int, ...]:
        if self.fixed is not None:
            return (self.fixed,)
        pilot = pilot_lags(WINDOWS[self.kernel], self.nobs) if self.method == "newey_west" else 0
        return pilot, min(self.nobs, _CAP_MATTERS_UP_TO) // 4

    def lag_span(self) -> int:
        return self.fixed or 0

    def scaled(self, factor: float) -> Options:
        if self.fixed is None:
            return {}
        bandwidth = min(round((self.fixed + 1) * factor), round(self.nobs * factor) - 1) - 1
        return {"bandwidth": max(bandwidth, 0), "bandwidth_method": None}

    def corrects_autocorrelation(self) -> bool:
        return self.fixed != 0


def refuse_a_span_beyond(shape: Shape, option: str, span: int | None, remedy: str) -> None:
    if span is not None and span > shape.nobs - 2:
        raise UnitRootError(
            "too_many_lags",
            f"`{option}` is {span}, but at most {shape.nobs - 2} fits {shape.nobs} values. "
            f"{remedy}",
            (option,),
        )


def kernel_rule(choice: KernelChoice, shape: Shape) -> KernelRule:
    fixed = choice.bandwidth
    refuse_a_span_beyond(shape, "bandwidth", fixed, "Use less, or leave it out.")
    if fixed is None and choice.bandwidth_method == "schwert":
        fixed = schwert(shape.nobs)
    return KernelRule(shape.nobs, choice.kernel, choice.bandwidth_method, fixed)
