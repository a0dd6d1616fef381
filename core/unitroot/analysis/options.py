"""What a caller can tell the analysis."""

from functools import cache
from typing import Any, Literal, Self

from pydantic import model_validator
from typing_extensions import TypeAliasType

from unitroot.data.series import Difference, Missing, Outliers, SeriesOptions, Transform
from unitroot.inference.fields import Period
from unitroot.models import Input, Level

AnalysisTransform = TypeAliasType(
    "AnalysisTransform", Literal["none", "log", "auto", "log1p", "never"]
)
AnalysisMissing = TypeAliasType("AnalysisMissing", Literal["trim", "drop", "fill", "zero", "auto"])


class Treatment(Input):
    """How the analysis treats a series."""

    missing: AnalysisMissing = "trim"
    """Missing values at the ends are dropped. Inside, `trim` refuses them, `fill` fills them in
    and `zero` makes them zeros. `auto` fills in up to a quarter of a series, and closes more up;
    so does `trim` for dates that the calendar skips. `drop` closes gaps up, but is `auto` for a
    series with a seasonal pattern."""
    transform: AnalysisTransform = "none"
    """`log` takes natural logarithms first, and `log1p` ln(1 + y). With `none` or `auto` they are
    taken if the series calls for it; `never` keeps its own scale."""
    level: Level = 0.05
    """The significance level of each step."""
    period: Period | None = None
    """The observations in a seasonal cycle; 1 is none. Absent: from the dates, else the data."""
    outliers: Outliers = "replace"
    """`replace` fills in isolated spikes from their neighbours and names them; `keep` warns."""

    @model_validator(mode="after")
    def _refuse_contradictions(self) -> Self:
        if self.missing != "auto":
            _preparation(self.missing, self.transform, 0)
        return self


class AnalysisOptions(Treatment):
    """How the analysis treats a series."""

    difference: Difference = 0
    """How many times the series is differenced, after `transform`."""

    def settings(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in AnalysisOptions.model_fields}

    def preparation(self, missing: Missing, difference: int) -> SeriesOptions:
        return _preparation(missing, self.transform, difference)


@cache
def _preparation(missing: Missing, asked: AnalysisTransform, difference: int) -> SeriesOptions:
    transform: Transform = "log" if asked == "log" else "log1p" if asked == "log1p" else "none"
    return SeriesOptions.parse(
        {"missing": missing, "transform": transform, "difference": difference}
    )
