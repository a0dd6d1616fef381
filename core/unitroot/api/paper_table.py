"""The table that a paper prints."""

from collections.abc import Iterable
from typing import Any

from unitroot.api.batches import batch_series
from unitroot.api.calls import ENGINE
from unitroot.api.progress import progress
from unitroot.api.specs import plain, specs_of
from unitroot.api.types import Column, NamedTest
from unitroot.results.paper_table import TableResult
from unitroot.simulation.paper_table.request import TableRequest


def table(
    series: Iterable[Any],
    tests: NamedTest | Iterable[NamedTest] | None = None,
    *,
    dates: Column | None = None,
    **options: Any,
) -> TableResult:
    """Test the levels and the differences of each series, for the table that a paper prints.

    Parameters
    ----------
    series : data frame, 2-D array, mapping or list
        As `batch` takes them. One that cannot be tested leaves its cells marked.
    tests : str, mapping, or a list of them, optional
        Names such as `"dfgls"`, or with options, `{"test": "adf", "lag_method": "bic"}`.
        By default, `adf`, `pp` and `kpss`.
    dates : array_like, optional
        A label for each row. By default, a pandas index or a frame's one column of dates.

    Returns
    -------
    TableResult
        `cells`, the order of each of `series`, and a `note`. It prints as a table, and has
        `to_latex`, `to_markdown`, `to_csv`, `to_xlsx` and `to_frame`.

    Examples
    --------
    >>> unitroot.table(frame, trend="ct", transform="log").to_latex()
    """
    named = None if tests is None else specs_of(tests)
    work = TableRequest.parse(
        plain(options) | {"series": batch_series(series, dates), "tests": named}
    )
    with progress("Testing") as track:
        return work.run(ENGINE, track(range(len(work.series))))
