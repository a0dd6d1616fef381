"""Should I difference it? For one series, and for many."""

from collections.abc import Iterable
from typing import Any

from unitroot.analysis.many import AnalysisBatch
from unitroot.analysis.options import AnalysisOptions
from unitroot.analysis.verdict import analyze_series
from unitroot.api.batches import batch_series
from unitroot.api.calls import ENGINE
from unitroot.api.progress import progress
from unitroot.api.types import Column
from unitroot.data.frames import one_series
from unitroot.results.analyses import Analyses
from unitroot.results.analysis import Analysis


def analyze(series: Column, *, dates: Column | None = None, **options: Any) -> Analysis:
    """The order of integration of a series, its seasons, and what to do before modelling it.

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    dates : array_like, optional
        A label for each value. By default, the index of a pandas series.

    Returns
    -------
    Analysis
        `summary` is the advice in words and `arima` in numbers, and `recipe` carries it out
        and undoes it. `probabilities` says how sure the order is.

    Examples
    --------
    >>> analysis = unitroot.analyze(passengers, transform="auto")
    >>> stationary = analysis.apply(passengers)
    """
    values, labels = one_series(series, dates)
    analysis = analyze_series(ENGINE, values, labels, AnalysisOptions.parse(options))
    return analysis.with_series(values, labels)


def analyze_many(series: Iterable[Any], *, dates: Column | None = None, **options: Any) -> Analyses:
    """`analyze` for each of many series. One bad series fails alone.

    Parameters
    ----------
    series : data frame, 2-D array, mapping or list
        A frame or an array has one series a column. A mapping goes from names to series. A list
        holds series, or entries with `id`, `values` and perhaps `dates` and `period`.
    dates : array_like, optional
        A label for each row. By default, a pandas index or a frame's one column of dates.

    Returns
    -------
    Analyses
        `results` has an `id` for each series, with its `analysis` or its `error`.

    Examples
    --------
    >>> unitroot.analyze_many(frame, period=12).to_frame()
    """
    work = AnalysisBatch.parse(options | {"series": batch_series(series, dates)})
    with progress("Analysing") as track:
        return Analyses(results=work.run_part(ENGINE, track(range(len(work.series)))))
