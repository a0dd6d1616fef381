"""What reading a file returns."""

import re
from typing import TYPE_CHECKING

from unitroot.data.readers.parsed import ParsedFile, ParsedSeries
from unitroot.data.readers.time.timeline import Frequency
from unitroot.errors import UnitRootError
from unitroot.results.report import MOST_ROWS, Report, Summarized, Table, counted

if TYPE_CHECKING:
    import pandas as pd

_HEADINGS = ("Series", "From", "To", "Values", "Missing")
_PERIODS = {r"\d{4}": "Y", r"\d{4}Q\d": "Q", r"\d{4}-\d\d": "M"}


class FileContents(ParsedFile, Summarized):
    """The series found in a file, and what was assumed in reading it."""

    def _report(self) -> Report:
        rows = [_row(series) for series in self.series[:MOST_ROWS]]
        table = Table(_HEADINGS, rows, labels=3, total=len(self.series))
        return Report(counted(len(self.series), "series"), tables=[table], warnings=self.warnings)

    def to_frame(self) -> "pd.DataFrame":
        """A pandas frame with a column for each series, aligned on their dates if they have any."""
        import pandas as pd

        if len({series.axis is None for series in self.series}) > 1:
            raise UnitRootError(
                "invalid_request",
                "Only some of the series have dates, so they cannot share an index. "
                "Read them apart with `column`.",
            )
        axis = self.series[0].axis
        if axis is None or all(series.axis == axis for series in self.series):
            frame = pd.DataFrame({series.id: pd.Series(series.array) for series in self.series})
            if axis is None:
                return frame
            if axis.frequency == Frequency.DATED:
                times = pd.DatetimeIndex(axis.times.view("M8[us]"), name="date")
                return frame.set_axis(times.tz_localize("UTC" if axis.zone else None))
            frame = frame.set_axis(axis.labels)
        else:
            columns = {each.id: pd.Series(each.array, each.dates) for each in self.series}
            # A date that repeats is told apart by its turn.
            turns = {
                name: column.set_axis([column.index, column.groupby(level=0).cumcount()])
                for name, column in columns.items()
            }
            frame = pd.concat(turns, axis=1).sort_index().droplevel(1)
        return _with_time_index(frame)


def _row(series: ParsedSeries) -> tuple[str, ...]:
    dates, count = series.axis or ["-"], series.count
    missing = len(series.array) - count
    return series.id, dates[0], dates[-1], f"{count:,}", f"{missing:,}"


def _with_time_index(frame: "pd.DataFrame") -> "pd.DataFrame":
    """Labels of one kind become periods, times or counts; a mixture stays text."""
    import pandas as pd

    labels = frame.index
    for pattern, frequency in _PERIODS.items():
        if labels.str.fullmatch(pattern).all():
            return frame.set_axis(pd.PeriodIndex(labels, freq=frequency, name="date"))
    if labels.str.match(r"\d{4}-\d\d-\d\d").all() and len(set(labels.str.endswith("Z"))) == 1:
        return frame.set_axis(pd.to_datetime(labels, format="ISO8601").rename("date"))
    if all(re.fullmatch(r"-?[\d.]+", label) for label in labels):
        return frame.set_axis(pd.to_numeric(labels)).sort_index(kind="stable")
    return frame.rename_axis("date")
