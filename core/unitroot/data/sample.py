"""What a statistic is computed from, and what computing it gives."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.dickey_fuller import NO_EXTRAS

Form = str | tuple[str, int] | None
"""Names one of a test's statistics: a form, a form and its harmonic, or `None` for the only one."""


class Shape(NamedTuple):
    """All that a null distribution depends on, besides the test's options."""

    nobs: int
    covariates: int = 0
    members: int = 1
    """How many series are tested together."""

    def at(self, nobs: int) -> "Shape":
        return Shape(nobs, self.covariates, self.members)

    @property
    def size(self) -> int:
        """The count of values in one row of a sample."""
        return self.nobs * (self.members + self.covariates)


class Sample:
    """A block of series (rows, T) or of groups (rows, members, T), and any covariates
    (rows, covariates, T). A request has one row; tables, bootstraps and studies have many."""

    __slots__ = ("covariates", "shape", "values")

    def __init__(self, values: Floats, covariates: Floats = NO_EXTRAS) -> None:
        self.values = values
        self.covariates = covariates
        members = values.shape[1] if values.ndim == 3 else 1
        self.shape = Shape(values.shape[-1], covariates.shape[1], members)


@dataclass(slots=True)
class Outcome:
    """One entry a row of the sample. A statistic is not finite where the fit is exact."""

    statistics: dict[Form, Floats]
    nobs_used: Floats | Integers | int
    lags: Integers | None = None
    bandwidth: Integers | None = None
    details: dict[str, Floats] = field(default_factory=dict)
    """One number a row, each."""
    arrays: dict[str, Any] | None = None
    """Whatever else a test's report needs, with rows along the first axis."""

    def lag_count(self) -> int:
        """That of an outcome of one row; 0 for a test without lags."""
        return 0 if self.lags is None else int(self.lags.item())

    def row(self, index: int) -> "Outcome":
        one, used = slice(index, index + 1), self.nobs_used
        return Outcome(
            {form: values[one] for form, values in self.statistics.items()},
            used if isinstance(used, int) else used[one],
            None if self.lags is None else self.lags[one],
            None if self.bandwidth is None else self.bandwidth[one],
            {name: values[one] for name, values in self.details.items()},
            self.arrays and {name: values[one] for name, values in self.arrays.items()},
        )


def exact_fit(sample: Sample) -> UnitRootError:
    culprits = "its lags, covariates" if sample.shape.covariates else "its lags"
    return UnitRootError(
        "deterministic_series",
        f"The series is fitted exactly by {culprits} and deterministic terms, or these are "
        "collinear, so no random part is left to test. Check that it is not a formula, a "
        "repeating pattern or mostly one value; fewer `lags` may help.",
        ("series",),
    )
