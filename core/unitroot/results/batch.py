"""What a batch returns."""

from collections import Counter
from typing import TYPE_CHECKING, Any

import numpy as np

from unitroot.models import Failure, Notice, Output
from unitroot.results import plots
from unitroot.results.report import (
    MOST_ROWS,
    Labelled,
    Report,
    Table,
    counted,
    frame,
    number,
    probability,
)
from unitroot.results.test import TestResult

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure

_MOST_SERIES_NAMED = 30
_MOST_POINTS = 500
_SYMBOLS = ("circle", "diamond", "square", "x", "triangle-up")
_FIGURES = ("form", "statistic", "p_value", "reject", "level", "nobs", "lags", "bandwidth")
# So that a failed row leaves a gap, and does not change the type of its column.
_NULLABLE = (
    dict.fromkeys(("reject", "adjusted_reject"), "boolean")
    | dict.fromkeys(("nobs", "lags", "bandwidth"), "Int64")
    | dict.fromkeys(("statistic", "p_value", "adjusted_p_value", "level"), "float64")
)


class BatchRow(Output):
    """One test on one series."""

    id: str
    """The name of the series."""
    test_index: int
    """The position of the test in `tests`, counting from 0."""
    result: TestResult | None = None
    """The result, unless there is an error."""
    adjusted_p_value: float | None = None
    """The p-value adjusted across the series that this test answered for; with `adjust: none`,
    the p-value itself."""
    error: Failure | None = None
    """Why there is no result."""

    def _rejects(self) -> bool | None:
        """After the adjustment."""
        if self.result is None or self.adjusted_p_value is None:
            return None
        return self.adjusted_p_value <= self.result.level

    def _remarks(self) -> list[str]:
        if self.result is None:
            return [self.error.code] if self.error else []
        return [warning.code for warning in self.result.warnings]


class BatchResult(Labelled):
    """Every test on every series."""

    results: list[BatchRow]
    """In input order: each series in turn, and for each the tests in turn."""
    warnings: list[Notice]
    """Warnings about the batch as a whole."""

    def to_frame(self) -> "pd.DataFrame":
        """A pandas frame with a row for each series and test.

        `reject` goes by `p_value`, and `adjusted_reject` by `adjusted_p_value`.
        """
        names = self._names()
        return frame(_record(row, names[row.test_index]) for row in self.results).astype(_NULLABLE)

    def plot(self) -> "Figure":
        """A plotly figure of the adjusted p-values: by series, or their distribution if many."""
        tests, names = self._by_test(), self._names()
        ids = [row.id for row in tests[0]]
        few, x = len(ids) <= _MOST_SERIES_NAMED, self._p_value_heading()
        plot = plots.figure(self._title(), x, "" if few else "Share of series at or below")
        for index, rows in tests.items():
            p_values = np.array([row.adjusted_p_value for row in rows], float)
            name = plots.label(names[index])
            if few:
                marker = {"size": 9, "symbol": _SYMBOLS[index % len(_SYMBOLS)]}
                plot.add_scatter(
                    x=p_values, mode="markers", marker=marker, name=name, y=list(range(len(ids)))
                )
            elif len(answered := p_values[~np.isnan(p_values)]):
                shares = np.linspace(0, 1, min(len(answered), _MOST_POINTS) + 1)
                points = np.quantile(answered, shares, method="inverted_cdf")
                plot.add_scatter(x=points, y=shares, mode="lines", line_shape="hv", name=name)
        for level in {row.result.level for row in self.results if row.result}:
            plot.add_vline(level, line={"color": plots.GREY, "dash": "dash"})
        if few:
            # By position, since plotly would read an id as a number or a date, or merge two.
            ticks = [plots.label(name[:40]) for name in ids]
            plot.update_yaxes(
                tickvals=list(range(len(ids))), ticktext=ticks, range=[len(ids) - 0.5, -0.5]
            )
            plot.update_layout(height=max(450, 200 + 22 * len(ids)))
        return plot.update_layout(showlegend=True, xaxis_range=[-0.02, 1.02])

    def _by_test(self) -> dict[int, list[BatchRow]]:
        tests: dict[int, list[BatchRow]] = {}
        for row in self.results:
            tests.setdefault(row.test_index, []).append(row)
        return tests

    def _names(self) -> dict[int, str]:
        return {
            index: self._label(index, next((row.result.test for row in rows if row.result), None))
            for index, rows in self._by_test().items()
        }

    def _p_value_heading(self) -> str:
        rows = self.results
        adjusted = any(row.result and row.adjusted_p_value != row.result.p_value for row in rows)
        return "Adjusted p" if adjusted else "P-value"

    def _title(self) -> str:
        tests = self._by_test()
        failed = sum(row.result is None for row in self.results)
        title = f"{counted(len(tests), 'test')} on {len(tests[0]):,} series"
        return f"{title}, with {counted(failed, 'error')}" if failed else title

    def _brief(self) -> str:
        return self._title()

    def _report(self) -> Report:
        names, totals = self._names(), []
        for index, rows in self._by_test().items():
            decisions = Counter(row._rejects() for row in rows)
            warned = sum(bool(row.result and row.result.warnings) for row in rows)
            counts = (decisions[True], decisions[False], warned, decisions[None])
            totals.append((names[index], *map(number, counts)))
        first = [
            (
                row.id,
                names[row.test_index],
                number(row.result and row.result.statistic),
                probability(row.adjusted_p_value),
                number(row._rejects()),
                _first_of(row._remarks()),
            )
            for row in self.results[:MOST_ROWS]
        ]
        headings = ("Series", "Test", "Statistic", self._p_value_heading(), "Rejects", "Remarks")
        tables = [
            Table(("Test", "Rejected", "Not rejected", "Warned", "Failed"), totals),
            Table(headings, first, labels=2, total=len(self.results)),
        ]
        return Report(self._title(), tables=tables, warnings=self.warnings)


def _first_of(codes: list[str]) -> str:
    return f"{codes[0]} +{len(codes) - 1}" if len(codes) > 1 else "".join(codes)


def _record(row: BatchRow, test: str) -> dict[str, Any]:
    return {
        "id": row.id,
        "test": test,
        "test_index": row.test_index,
        **{name: getattr(row.result, name, None) for name in _FIGURES},
        "adjusted_p_value": row.adjusted_p_value,
        "adjusted_reject": row._rejects(),
        "warnings": " ".join(row._remarks()) if row.result else "",
        "error_code": row.error and row.error.code,
        "error_detail": row.error and row.error.detail,
    }
