"""What a caller can tell the analysis of a group."""

from typing import Any, Literal

from typing_extensions import TypeAliasType

from unitroot.analysis.options import AnalysisOptions
from unitroot.data.members import GroupSeries, Member
from unitroot.simulation.batch_series import WithSharedDates

GroupTrend = TypeAliasType("GroupTrend", Literal["auto", "c", "ct"])


class GroupAnalysisOptions(AnalysisOptions):
    """How the analysis treats a group of series."""

    trend: GroupTrend = "auto"
    """What the tests allow for: a mean (`c`) or a linear trend (`ct`). `auto` takes a trend if
    over a tenth of the series show one."""

    def settings(self) -> dict[str, Any]:
        return super().settings() | {"trend": self.trend}


class GroupToAnalyze(WithSharedDates, GroupAnalysisOptions):
    """The same, with the series, as a request has them."""

    series: list[GroupSeries]
    """The series, in any order. Dated ones are matched by their dates, and may cover different
    ones."""

    def members(self) -> list[Member]:
        return [Member(one.id, one.values, self.dates_of(one)) for one in self.series]
