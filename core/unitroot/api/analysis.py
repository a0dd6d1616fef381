"""Should I difference it? For one series, and for many."""

from collections.abc import Iterable
from typing import Any, Never

from unitroot.analysis.many import AnalysisBatch
from unitroot.analysis.options import AnalysisOptions, AnalysisTransform
from unitroot.analysis.verdict import analyze_series
from unitroot.api.batches import batch_series
from unitroot.api.calls import ENGINE
from unitroot.api.progress import progress
from unitroot.api.specs import fields_of
from unitroot.api.types import Column
from unitroot.data.frames import one_series
from unitroot.data.series import Missing, Outliers
from unitroot.results.analyses import Analyses
from unitroot.results.analysis import Analysis


def analyze(
    series: Column,
    *,
    period: float | None = None,
    transform: AnalysisTransform | None = "none",
    outliers: Outliers | None = "replace",
    level: float | None = 0.05,
    missing: Missing | None = "trim",
    difference: int | None = 0,
    dates: Column | None = None,
    **unknown: Never,
) -> Analysis:
    """The order of integration of a series, its seasons, and what to do before modelling it.

    Parameters
    ----------
    series : array_like
        The values, oldest first: a list, an array, or a pandas or Polars series.
    period : float, optional
        The observations in a seasonal cycle; 1 is none. By default, from the dates, else the data.
    transform : {"none", "log", "auto"}
        Whether to take logarithms first. `auto` takes them if the series calls for it.
    outliers : {"replace", "keep"}
        Whether isolated spikes are filled in from their neighbours, or only warned of.
    level : float
        The significance level of each step.
    missing : {"trim", "drop"}
        Missing values are trimmed at the ends. `drop` also closes gaps inside.
    difference : int
        How many times to difference, after `transform`.
    dates : array_like, optional
        A label for each value. By default, the index of a pandas series.

    Returns
    -------
    Analysis
        `summary` is the advice in words and `arima` in numbers, and `apply` carries it out.

    Examples
    --------
    >>> analysis = unitroot.analyze(passengers, transform="auto")
    >>> stationary = analysis.apply(passengers)
    """
    fields = fields_of(locals())
    values, labels = one_series(fields.pop("series"), fields.pop("dates"))
    analysis = analyze_series(ENGINE, values, labels, AnalysisOptions.parse(fields))
    return analysis.with_series(values, labels)


def analyze_many(
    series: Iterable[Any],
    *,
    period: float | None = None,
    transform: AnalysisTransform | None = "none",
    outliers: Outliers | None = "replace",
    level: float | None = 0.05,
    missing: Missing | None = "trim",
    difference: int | None = 0,
    steps: bool | None = False,
    dates: Column | None = None,
    **unknown: Never,
) -> Analyses:
    """`analyze` for each of many series. One bad series fails alone.

    Parameters
    ----------
    series : data frame, 2-D array, mapping or list
        A frame or an array has one series a column. A mapping goes from names to series. A list
        holds series, or entries with `id`, `values` and perhaps `dates`.
    period : float, optional
        The observations in a seasonal cycle; 1 is none. By default, from the dates, else the data.
    transform : {"none", "log", "auto"}
        Whether to take logarithms first. `auto` takes them of each series that calls for it.
    outliers : {"replace", "keep"}
        Whether isolated spikes are filled in from their neighbours, or only warned of.
    level : float
        The significance level of each step.
    missing : {"trim", "drop"}
        Missing values are trimmed at the ends. `drop` also closes gaps inside.
    difference : int
        How many times to difference, after `transform`.
    steps : bool
        Whether each analysis keeps the results of its tests.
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
    fields = fields_of(locals())
    fields["series"] = batch_series(series, fields.pop("dates"))
    work = AnalysisBatch.parse(fields)
    with progress("Analysing") as track:
        return Analyses(results=work.run_part(ENGINE, track(range(len(work.series)))))
