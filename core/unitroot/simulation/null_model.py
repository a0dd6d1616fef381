"""Describing a null distribution when there is no series to measure."""

from typing import Annotated

from pydantic import Field

from unitroot.data.arrays import MOST_COVARIATES
from unitroot.data.group import FEWEST_MEMBERS
from unitroot.data.sample import Shape
from unitroot.data.series import MIN_LENGTH
from unitroot.errors import UnitRootError
from unitroot.inference.spec import Spec
from unitroot.methods.catalogue import ALL_TESTS
from unitroot.methods.groups import GROUP_TESTS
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
    series_count: Annotated[int, Field(ge=FEWEST_MEMBERS)] | None = None
    """How many series a cointegration or panel test has."""

    def shape_for(self, spec: Spec) -> Shape:
        covariates = self.covariate_count or int(ALL_TESTS[spec.test].takes_covariates)
        return Shape(self.nobs, covariates, self.series_count or 1)

    def check_series_count(self, spec: Spec) -> None:
        """Refuses a missing or a stray count, or one that the test does not take."""
        test, count = GROUP_TESTS.get(spec.test), self.series_count
        most = test.requirements(spec).most_members if test else 1
        if test is None and count is not None:
            detail = f"`{spec.test}` tests one series. Leave `series_count` out."
        elif test is not None and count is None:
            detail = f"The null of `{spec.test}` depends on `series_count`. Give its value."
        elif count is not None and count > most:
            detail = f"`{spec.test}` takes at most {most:,} series. Lower `series_count`."
        else:
            return
        raise UnitRootError("invalid_request", detail, ("series_count",))

    def nuisance_for(self, spec: Spec) -> float | None:
        """The value that this test's null depends on. Refuses a missing or a stray one."""
        test = ALL_TESTS[spec.test]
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
