"""Describing a null distribution when there is no series to measure."""

from typing import Annotated

from pydantic import Field

from unitroot.data.arrays import MOST_COVARIATES
from unitroot.data.sample import Shape
from unitroot.data.series import MIN_LENGTH
from unitroot.errors import UnitRootError
from unitroot.inference.spec import Spec
from unitroot.methods.catalogue import TESTS
from unitroot.models import Input

Length = Annotated[int, Field(ge=MIN_LENGTH, le=10**9)]


class NullModel(Input):
    nobs: Length
    """The length of the series."""
    rho_squared: Annotated[float, Field(gt=0, le=1)] | None = None
    """The nuisance parameter of `cadf` and `rals`, as in a result's `details`."""
    r_squared: Annotated[float, Field(ge=0, lt=1)] | None = None
    """The nuisance parameter of `elliott-jansson`, as in a result's `details`."""
    covariate_count: Annotated[int, Field(ge=1, le=MOST_COVARIATES)] | None = None
    """How many covariates `cadf` or `elliott-jansson` has. Absent: 1."""

    def shape_for(self, spec: Spec) -> Shape:
        return Shape(self.nobs, self.covariate_count or int(TESTS[spec.test].takes_covariates))

    def nuisance_for(self, spec: Spec) -> float | None:
        """The value that this test's null depends on. Refuses a missing or a stray one."""
        test = TESTS[spec.test]
        nuisance = test.null_for(spec).nuisance
        needed = nuisance.name if nuisance else None
        for name in ("rho_squared", "r_squared", "covariate_count"):
            applies = test.takes_covariates if name == "covariate_count" else name == needed
            if getattr(self, name) is not None and not applies:
                raise UnitRootError(
                    "invalid_request",
                    f"The null of `{spec.test}` does not depend on `{name}`. Leave it out.",
                    (name,),
                )
        if needed is None:
            return None
        value: float | None = getattr(self, needed)
        if value is None:
            raise UnitRootError(
                "invalid_request",
                f"The null of `{spec.test}` depends on `{needed}`. Give its value.",
                (needed,),
            )
        return value
