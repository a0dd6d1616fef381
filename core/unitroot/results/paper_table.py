"""The table that a paper prints: some tests on the levels and the differences of each series."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from unitroot.data.members import in_words
from unitroot.models import Failure, Notice, Output
from unitroot.results.documents.delimited import as_csv
from unitroot.results.documents.latex import as_latex
from unitroot.results.documents.layout import Band, Entry, Layout
from unitroot.results.documents.markdown import as_markdown
from unitroot.results.documents.workbook import as_workbook
from unitroot.results.report import Report, Summarized, Table, counted, frame

if TYPE_CHECKING:
    import pandas as pd

FAILED, DISPUTED, UNSETTLED = "n/a", "†", "?"
_TITLE = "Unit root tests"
_DIFFERENCES = ("Level", "First difference", "Second difference")
_FIGURES = {"statistic", "p_value", "lags", "bandwidth", "stars", "nobs"}
_MOST_REMARKS = 20


class TableCell(Output):
    """One test on one series, differenced so many times."""

    id: str
    """The name of the series."""
    test_index: int
    """The position of the test in `tests`, counting from 0."""
    difference: int
    """How many times the series was differenced."""
    statistic: float | None = None
    """The value of the statistic, unless there is an error."""
    p_value: float | None = None
    """The probability of a statistic this extreme under the test's own null."""
    lags: int | None = None
    """The lagged differences used, for tests that have them."""
    bandwidth: int | None = None
    """The kernel bandwidth used, for tests that have one."""
    stars: str = ""
    """`***`, `**` or `*` if the test's own null is rejected at 1%, 5% or 10%; otherwise empty."""
    nobs: int | None = None
    """The length of the series, after trimming and differencing."""
    warnings: tuple[Notice, ...] = ()
    """Reasons to distrust the p-value, and what was done to the data."""
    error: Failure | None = None
    """Why there is no statistic."""

    def _entry(self) -> Entry:
        if self.statistic is None:
            return Entry(FAILED)
        span = self.bandwidth if self.lags is None else self.lags
        aside = "" if span is None else f"({span})"
        return Entry(f"{self.statistic:.3f}", self.stars, aside, is_number=True)


class TableSeries(Output):
    """What the cells of one series come to."""

    id: str
    """The name of the series."""
    order: int | None
    """The fewest differences at which most of the tests find it stationary. Null if they tie,
    or if the differences shown do not settle it."""
    unanimous: bool
    """Whether there is an `order`, and every cell that bears on it agrees."""
    label: str
    """The two as the table prints them: `I(1)`, `I(1)†` or `?`."""


class TableTest(Output):
    """One of the table's tests."""

    test: str
    """The name of the test."""
    heading: str
    """The heading of its columns."""
    description: str
    """Its null and its settings, as the note states them."""


class TableResult(Summarized):
    """Some tests on the levels and the differences of each series."""

    cells: tuple[TableCell, ...]
    """Series by series; within each, difference by difference; within each, test by test."""
    series: tuple[TableSeries, ...]
    """The order of each series, as they were given."""
    tests: tuple[TableTest, ...]
    """As they were given."""
    differences: tuple[int, ...]
    """The differences that are shown, fewest first."""
    note: str
    """What the stars mean, each test's null and settings, and how the order was read."""
    warnings: tuple[Notice, ...] = ()
    """Those about the table as a whole. Each cell has its own."""

    def to_frame(self) -> "pd.DataFrame":
        """A pandas frame with a row for each cell."""
        counts = dict.fromkeys(("lags", "bandwidth", "nobs", "order"), "Int64")
        return frame(self.records()).astype(counts | {"statistic": float, "p_value": float})

    def to_markdown(self) -> str:
        """The table and its notes."""
        return as_markdown(self._layout())

    def to_latex(self) -> str:
        """A `table` float with its notes, to `\\input`. It needs no package."""
        return as_latex(self._layout())

    def to_csv(self) -> str:
        """A row for each cell, at full precision."""
        return as_csv(self.records()).decode()

    def to_xlsx(self) -> bytes:
        """A workbook: the table with its notes on one sheet, and a row for each cell on another."""
        return as_workbook(self._layout(), self.records())

    def _rows(self) -> Iterator[tuple[TableSeries, Sequence[TableCell]]]:
        width = len(self.tests) * len(self.differences)
        for place, series in enumerate(self.series):
            yield series, self.cells[place * width : (place + 1) * width]

    def records(self) -> list[dict[str, Any]]:
        """A flat row for each cell."""
        return [
            {"id": cell.id, "test": self.tests[cell.test_index].heading}
            | cell.model_dump(include={"test_index", "difference", *_FIGURES})
            | {
                "order": series.order,
                "unanimous": series.unanimous,
                "warnings": " ".join(warning.code for warning in cell.warnings),
                "error": cell.error and cell.error.detail,
                "note": self.tests[cell.test_index].description,
            }
            for series, cells in self._rows()
            for cell in cells
        ]

    def _remarks(self) -> list[str]:
        """Why cells failed, and who has which warning: a printed table must not hide either."""
        failures, warnings = dict[str, dict[str, None]](), dict[str, dict[str, None]]()
        for cell in self.cells:
            if cell.error:
                failures.setdefault(cell.error.detail.replace("`", ""), {})[cell.id] = None
            for warning in cell.warnings:
                warnings.setdefault(warning.code, {})[cell.id] = None
        remarks = [f"{FAILED} for {in_words(ids)}: {detail}" for detail, ids in failures.items()]
        if (rest := len(remarks) - _MOST_REMARKS) > 0:
            remarks[_MOST_REMARKS:] = [f"Cells are {FAILED} for {counted(rest, 'more reason')}."]
        if warnings:
            listed = (
                f"{code.replace('_', ' ')} ({in_words(ids)})" for code, ids in warnings.items()
            )
            remarks.append(f"Warnings: {'; '.join(listed)}.")
        return remarks

    def _layout(self) -> Layout:
        headings = [test.heading for test in self.tests]
        bands = [Band(_DIFFERENCES[difference], headings) for difference in self.differences]
        rows = [
            [Entry(series.id), *(cell._entry() for cell in cells), _order_entry(series)]
            for series, cells in self._rows()
        ]
        notes = [f"Note: {self.note}", *self._remarks()]
        notes += [f"Warning: {warning.message}" for warning in self.warnings]
        return Layout(_TITLE, [Band("", ["Series"]), *bands, Band("", ["Order"])], rows, notes)

    def _report(self) -> Report:
        """A table for each difference, since side by side they outgrow a terminal."""
        layout, width, tables = self._layout(), len(self.tests), []
        for place, band in enumerate(layout.bands[1:-1]):
            is_last = place + 1 == len(self.differences)
            cells = slice(1 + place * width, 1 + (place + 1) * width + is_last)
            rows = [[entry.plain() for entry in (row[0], *row[cells])] for row in layout.rows]
            headings = [band.name, *band.headings, *["Order"] * is_last]
            tables.append(Table(headings, rows, shown=len(rows)))
        notes = layout.notes[: len(layout.notes) - len(self.warnings)]
        return Report(_TITLE, tables=tables, notes=notes, warnings=self.warnings)

    def _brief(self) -> str:
        return f"{counted(len(self.tests), 'test')} on {len(self.series):,} series"


def _order_entry(series: TableSeries) -> Entry:
    text = series.label.removesuffix(DISPUTED)
    return Entry(text, series.label.removeprefix(text))
