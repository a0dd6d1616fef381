"""What a caller can tell the analysis."""

from typing import Any, Literal

from typing_extensions import TypeAliasType

from unitroot.data.series import Difference, Missing, Outliers, SeriesOptions
from unitroot.inference.fields import Period
from unitroot.models import Input, Level

AnalysisTransform = TypeAliasType("AnalysisTransform", Literal["none", "log", "auto"])


class Treatment(Input):
    """How the analysis treats a series."""

    missing: Missing = "trim"
    """`trim` drops missing values at the ends and refuses gaps inside; `drop` closes the gaps
    and warns."""
    transform: AnalysisTransform = "none"
    """`log` takes natural logarithms first; `auto` takes them if the series calls for it."""
    level: Level = 0.05
    """The significance level of each step."""
    period: Period | None = None
    """The observations in a seasonal cycle; 1 is none. Absent: from the dates, else the data."""
    outliers: Outliers = "replace"
    """`replace` fills in isolated spikes from their neighbours and names them; `keep` warns."""


class AnalysisOptions(Treatment):
    """How the analysis treats a series."""

    difference: Difference = 0
    """How many times the series is differenced, after `transform`."""

    def settings(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in AnalysisOptions.model_fields}

    def preparation(self, difference: int) -> SeriesOptions:
        transform: Literal["none", "log"] = "log" if self.transform == "log" else "none"
        return SeriesOptions(missing=self.missing, transform=transform, difference=difference)
