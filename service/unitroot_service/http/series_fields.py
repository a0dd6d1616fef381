"""The fields that carry one series in a request."""

from typing import Annotated

from pydantic import Field

from unitroot.data.series import OneSeriesOptions, Series, Values, prepare
from unitroot_service.http.limits import check_length
from unitroot_service.settings import Settings


class SeriesFields(OneSeriesOptions):
    series: Values
    """Numbers, oldest first. `null` is a missing value."""
    dates: Annotated[list[str], Field(fail_fast=True)] | None = None
    """A label for each value. Results use them to name positions."""

    def prepared(self, settings: Settings, period: float | None = None) -> Series:
        check_length(self.series, settings, "series")
        return prepare(self.series, self, self.dates, period=period)


class CovariateFields(SeriesFields):
    covariates: list[Values]
    """Stationary series, each with one value for each value of `series`."""

    def prepared(self, settings: Settings, period: float | None = None) -> Series:
        check_length(self.series, settings, "series")
        return prepare(self.series, self, self.dates, self.covariates, period)
