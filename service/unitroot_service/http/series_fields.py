"""The fields that carry one series in a request."""

from typing import Annotated

from pydantic import Field

from unitroot.data.series import OneSeriesOptions, Series, Values, prepare
from unitroot_service.http.limits import check_length
from unitroot_service.settings import Settings

SeriesField = Annotated[
    Values, Field(description="Numbers, oldest first. `null` is a missing value.")
]
DatesField = Annotated[
    Annotated[list[str], Field(fail_fast=True)] | None,
    Field(
        description="A label for each value. Results use them to name positions. If they are "
        "dates, their order and spacing are checked, and they give the seasonal period."
    ),
]


class SeriesFields(OneSeriesOptions):
    series: SeriesField
    dates: DatesField = None

    def prepared(self, settings: Settings, period: float | None = None) -> Series:
        check_length(self.series, settings, "series")
        return prepare(self.series, self, self.dates, period=period)


class CovariateFields(SeriesFields):
    covariates: list[Values]
    """Stationary series, each with one value for each value of `series`."""

    def prepared(self, settings: Settings, period: float | None = None) -> Series:
        check_length(self.series, settings, "series")
        return prepare(self.series, self, self.dates, self.covariates, period)
