"""What a statistic is computed from, and what computing it gives."""

from dataclasses import dataclass, field
from typing import NamedTuple

from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.dickey_fuller import NO_EXTRAS


class Shape(NamedTuple):
    """All that a null distribution depends on, besides the test's options."""

    nobs: int
    covariates: int = 0

    def at(self, nobs: int) -> "Shape":
        return Shape(nobs, self.covariates)


class Sample:
    """A block of series (rows, T) with their covariates (rows, covariates, T).

    A request has one row; tables, bootstraps and power studies have many.
    """

    __slots__ = ("covariates", "shape", "values")

    def __init__(self, values: Floats, covariates: Floats = NO_EXTRAS) -> None:
        self.values = values
        self.covariates = covariates
        self.shape = Shape(values.shape[1], covariates.shape[1])


@dataclass(slots=True)
class Outcome:
    """One entry a row of the sample. A statistic is not finite where the fit is exact."""

    statistics: dict[str | None, Floats]
    """By form; a test without forms uses `None`."""
    nobs_used: Floats | Integers | int
    lags: Integers | None = None
    bandwidth: Integers | None = None
    details: dict[str, Floats] = field(default_factory=dict)
