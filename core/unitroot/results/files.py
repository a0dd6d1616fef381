"""What reading a file returns."""

import html
import re
from typing import TYPE_CHECKING

from unitroot.data.readers.models import ParsedFile, ParsedSeries
from unitroot.data.readers.notes import printable
from unitroot.errors import UnitRootError

if TYPE_CHECKING:
    import pandas as pd

_HEADINGS = ("Series", "Values", "Missing", "From", "To")
_SHOWN = 20
_PERIODS = {r"\d{4}": "Y", r"\d{4}Q\d": "Q", r"\d{4}-\d\d": "M"}


class FileContents(ParsedFile):
    """The series found in a file, and what was assumed in reading it."""

    def summary(self) -> str:
        """A table of the first series, and the warnings."""
        rows = [_HEADINGS, *self._rows()]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        table = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
        return "\n".join([*table, *self._remarks()])

    def __str__(self) -> str:
        return self.summary()

    def __repr__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        def cells(tag: str, row: tuple[str, ...]) -> str:
            return f"<tr>{''.join(f'<{tag}>{html.escape(cell)}</{tag}>' for cell in row)}</tr>"

        table = cells("th", _HEADINGS) + "".join(cells("td", row) for row in self._rows())
        remarks = "".join(f"<p>{html.escape(remark)}</p>" for remark in self._remarks())
        # Without the classes, a notebook would typeset the text between two dollar signs.
        return f'<div class="tex2jax_ignore mathjax_ignore"><table>{table}</table>{remarks}</div>'

    def to_frame(self) -> "pd.DataFrame":
        """A pandas frame with a column for each series, aligned on their dates if they have any."""
        import pandas as pd

        if len({series.dates is None for series in self.series}) > 1:
            raise UnitRootError(
                "invalid_request",
                "Only some of the series have dates, so they cannot share an index. "
                "Read them apart with `column`.",
            )
        columns = {
            series.id: pd.Series(series.values, series.dates, float) for series in self.series
        }
        dates = self.series[0].dates
        if dates is None or all(series.dates == dates for series in self.series):
            frame = pd.DataFrame(columns)
        else:
            # A date that repeats is told apart by its turn.
            turns = {
                name: column.set_axis([column.index, column.groupby(level=0).cumcount()])
                for name, column in columns.items()
            }
            frame = pd.concat(turns, axis=1).sort_index().droplevel(1)
        return frame if dates is None else _with_time_index(frame)

    def _rows(self) -> list[tuple[str, ...]]:
        return [_row(series) for series in self.series[:_SHOWN]]

    def _remarks(self) -> list[str]:
        more = [f"… and {len(self.series) - _SHOWN:,} more series"] * (len(self.series) > _SHOWN)
        return more + [f"! {printable(warning.message)}" for warning in self.warnings]


def _row(series: ParsedSeries) -> tuple[str, ...]:
    missing, dates = series.values.count(None), series.dates or ["-"]
    count = len(series.values) - missing
    return printable(series.id), f"{count:,}", f"{missing:,}", dates[0], dates[-1]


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
