"""How the caller's values become the series that is tested."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator
from typing_extensions import TypeAliasType

from unitroot.errors import UnitRootError
from unitroot.models import Input

Missing = TypeAliasType("Missing", Literal["trim", "drop", "fill", "zero"])
Transform = TypeAliasType("Transform", Literal["none", "log", "log1p"])
Difference = Annotated[int, Field(ge=0, le=2)]
Outliers = TypeAliasType("Outliers", Literal["keep", "replace"])


class SeriesOptions(Input):
    """How the values become the series that is tested."""

    missing: Missing = "trim"
    """Missing values at the ends are dropped. Inside, `trim` refuses them and `drop` closes the
    gaps. `fill` fills them in from their neighbours and `zero` makes them zeros, as both do for
    dates that the calendar skips."""
    transform: Transform = "none"
    """`log` takes natural logarithms first, and `log1p` ln(1 + y), which suits counts."""
    difference: Difference = 0
    """How many times the series is differenced, after `transform`."""

    @model_validator(mode="after")
    def _refuse_logarithms_of_zeros(self) -> Self:
        if self.missing == "zero" and self.transform == "log":
            detail = "`missing: zero` makes zeros, which have no logarithm. Use `transform: log1p`."
            raise UnitRootError("invalid_request", detail, ("transform",))
        return self

    def settings(self) -> dict[str, Any]:
        return {"missing": self.missing, "transform": self.transform, "difference": self.difference}


class OneSeriesOptions(SeriesOptions):
    """The same, for a series that is tested on its own."""

    # Left out of stored requests at its default, so that theirs match those of older releases.
    outliers: Annotated[Outliers, Field(exclude_if=lambda choice: choice == "keep")] = "keep"
    """`replace` fills in isolated spikes from their neighbours and names them; `keep` warns."""

    def settings(self) -> dict[str, Any]:
        return {**super().settings(), "outliers": self.outliers}
