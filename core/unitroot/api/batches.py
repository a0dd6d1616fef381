"""Many series by many tests."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from unitroot.api.calls import ENGINE
from unitroot.api.progress import progress
from unitroot.api.specs import label_of, specs_of
from unitroot.api.types import Column, NamedTest
from unitroot.data.dates import SharedDates
from unitroot.data.frames import members_of
from unitroot.errors import UnitRootError
from unitroot.models import Input
from unitroot.results.batch import BatchResult
from unitroot.results.files import FileContents
from unitroot.simulation.batches import Batch, BatchSeries

_Item = TypeVar("_Item", bound=Input)


def batch(
    series: Iterable[Any],
    tests: NamedTest | Iterable[NamedTest],
    *,
    dates: Column | None = None,
    **options: Any,
) -> BatchResult:
    """Run each test on each series. One bad series fails alone.

    Parameters
    ----------
    series : data frame, 2-D array, mapping or list
        A frame or an array has one series a column. A mapping goes from names to series. A list
        holds series, or entries with `id`, `values`, and perhaps `dates`, `covariates` and
        `period`.
        What `read` returns serves too.
    tests : str, mapping, or a list of them
        Names such as `"ng_perron"`, or with options, `{"test": "adf", "trend": "ct"}`.
    dates : array_like, optional
        A label for each row. By default, a pandas index or a frame's one column of dates.

    Returns
    -------
    BatchResult
        `results` has a row for each series and test, with its `result` or its `error`.

    Examples
    --------
    >>> unitroot.batch(frame, ["dfgls", "kpss"], adjust="bh").to_frame()
    """
    work = Batch.parse(options | {"series": batch_series(series, dates), "tests": specs_of(tests)})
    with progress("Testing") as track:
        result = work.finish(work.run_part(ENGINE, track(range(len(work.series)))))
    return result.with_labels(map(label_of, work.tests))


def batch_series(series: Any, dates: Any = None) -> list[BatchSeries]:
    return named_series(BatchSeries, series, dates)


def named_series(model: type[_Item], series: Any, dates: Any = None) -> list[_Item]:
    """The series of anything that `members_of` takes. Entries may have more of their fields."""
    is_whole = hasattr(series, "shape") or isinstance(series, Mapping | FileContents)
    if hasattr(series, "iloc") and series.ndim == 1 and series.dtype == object:  # Of lists.
        series = dict(series.items())
    elif isinstance(series, Iterable) and not is_whole:
        series = list(series)
    entries: list[Mapping[str, Any]] = []
    if isinstance(series, list) and all(isinstance(entry, Mapping) for entry in series):
        entries = series
        series = [
            {"id": "", "values": entry.get("values"), "dates": entry.get("dates")}
            for entry in entries
        ]
    members, shared, checked = members_of(series, dates), dict[int, SharedDates](), []
    for place, member in enumerate(members):
        entry = entries[place] if entries else {"id": member.id, "values": member.values}
        try:
            item = model.parse({**entry, "dates": None})
        except UnitRootError as error:
            detail, field = f"Series {place}: {error.detail}", ("series", place, *error.field)
            raise UnitRootError(error.code, detail, field) from None
        if member.dates is not None:
            # As text, which the model asks for, dates would take longer to read than to test.
            labels = shared.setdefault(id(member.dates), SharedDates(member.dates))
            item = item.model_copy(update={"dates": labels})
        checked.append(item)
    return checked
