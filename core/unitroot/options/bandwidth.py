"""Kernel estimates of a long-run variance."""

from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import Field
from typing_extensions import TypeAliasType

from unitroot import costs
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
from unitroot.options.lags import Count, schwert
from unitroot.sample import Shape
from unitroot.spec import Options, Spec

Kernel = TypeAliasType("Kernel", Literal["bartlett", "parzen", "quadratic_spectral"])
BandwidthMethod = TypeAliasType("BandwidthMethod", Literal["schwert", "newey_west", "andrews"])
KernelField = Annotated[Kernel, Field(description="The weights of the autocovariances.")]
BandwidthMethodField = Annotated[
    BandwidthMethod,
    Field(
        description="How `bandwidth` is chosen when absent: 12·(T/100)^¼ rounded up (`schwert`), "
        "or from the data and at most T/4 (`newey_west`, `andrews`)."
    ),
]

_KERNEL_OPTIONS = ("kernel", "bandwidth", "bandwidth_method")
# On longer series the rules reach their cap too rarely for its steps to move the distribution.
_CAP_MATTERS_UP_TO = 100


class BandwidthOptions(Spec):
    corrections: ClassVar[frozenset[str]] = frozenset(_KERNEL_OPTIONS)

    kernel: KernelField = "bartlett"
    bandwidth: Count | None = None
    """A fixed bandwidth b; lag j has weight K(j/(b + 1)). Absent: chosen by `bandwidth_method`."""
    bandwidth_method: BandwidthMethodField = "schwert"

    def kernel_unused(self) -> str | None:
        """Why the test, as set, makes no kernel estimate."""
        return None

    def fixed_bandwidth(self, shape: Shape) -> int | None:
        """The bandwidth, unless it depends on the data."""
        if self.bandwidth is None and self.bandwidth_method == "schwert":
            return schwert(shape.nobs)
        return self.bandwidth

    def choose_bandwidth(
        self, errors: Floats, shape: Shape, pooled: Floats | None = None
    ) -> Integers:
        """Each row's bandwidth. Andrews' rule looks at the variables in `pooled`, if given."""
        if (fixed := self.fixed_bandwidth(shape)) is not None:
            return np.full(len(errors), fixed)
        window, nobs = WINDOWS[self.kernel], shape.nobs
        # Near T, every series would get the same statistic.
        cap = nobs // 4
        if self.bandwidth_method == "newey_west":
            return newey_west_bandwidth(errors, window, pilot_lags(window, nobs), nobs, cap)
        variables = errors.reshape(len(errors), 1, -1) if pooled is None else pooled
        return andrews_bandwidth(variables, window, nobs, cap)

    def kernel_variance(self, errors: Floats, shape: Shape) -> tuple[Floats, Integers]:
        """The long-run variance of each row of residuals, and its bandwidth."""
        bandwidths = self.choose_bandwidth(errors, shape)
        return kernel_estimates(errors, WINDOWS[self.kernel], bandwidths), bandwidths

    def kernel_cost(self, shape: Shape) -> float:
        fixed = self.fixed_bandwidth(shape)
        products = 12 if fixed is None else fixed + 1
        if self.kernel == "quadratic_spectral" or products > MOST_DIRECT_LAGS:
            return costs.fourier_transforms(shape.nobs)
        return costs.passes(shape.nobs + 100, 0.13 * products)

    def unused(self) -> dict[str, str]:
        if reason := self.kernel_unused():
            return super().unused() | dict.fromkeys(_KERNEL_OPTIONS, reason)
        if self.bandwidth is not None:
            return super().unused() | {"bandwidth_method": "when `bandwidth` is fixed"}
        return super().unused()

    def resolved(self, shape: Shape) -> Options:
        if self.bandwidth is not None and self.bandwidth > shape.nobs - 2:
            raise UnitRootError(
                "too_many_lags",
                f"`bandwidth` is {self.bandwidth}, but at most {shape.nobs - 2} fits "
                f"{shape.nobs} values. Use less, or leave it out.",
                ("bandwidth",),
            )
        return super().resolved(shape)

    def steps(self, shape: Shape) -> tuple[int, ...]:
        steps, nobs = super().steps(shape), shape.nobs
        if self.kernel_unused():
            return steps
        if (fixed := self.fixed_bandwidth(shape)) is not None:
            return (*steps, fixed)
        uses_pilot = self.bandwidth_method == "newey_west"
        pilot = pilot_lags(WINDOWS[self.kernel], nobs) if uses_pilot else 0
        return (*steps, pilot, min(nobs, _CAP_MATTERS_UP_TO) // 4)

    def reach(self, shape: Shape) -> int:
        fixed = None if self.kernel_unused() else self.fixed_bandwidth(shape)
        return max(super().reach(shape), fixed or 0)

    def scaled(self, shape: Shape, factor: float) -> Options:
        options = super().scaled(shape, factor)
        if self.kernel_unused() or (fixed := self.fixed_bandwidth(shape)) is None:
            return options
        bandwidth = min(round((fixed + 1) * factor), round(shape.nobs * factor) - 1) - 1
        return options | {"bandwidth": max(bandwidth, 0), "bandwidth_method": None}
