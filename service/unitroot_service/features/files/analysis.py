"""The order of integration of every series in a file."""

from collections.abc import Iterable

from pydantic import ConfigDict

from unitroot.analysis.many import analyze_named
from unitroot.analysis.options import AnalysisMissing, AnalysisOptions, Treatment
from unitroot.data.readers.models import FileOptions
from unitroot.data.readers.parsed import ParsedFile, ParsedSeries
from unitroot.methods.engine import Engine
from unitroot.models import Notice, Output
from unitroot.results.analyses import SeriesAnalysis

_SAID_BY_THE_READER = ("dates_out_of_order", "duplicate_dates", "uneven_dates")


class FileAnalysisOptions(Treatment, FileOptions):
    """How to read a file, and how to treat its series."""

    model_config = ConfigDict(strict=False)

    missing: AnalysisMissing = "drop"
    """For missing values inside a series, and dates that it skips. `auto` fills in up to a quarter
    of a series, and closes more up. `drop` closes them up and warns, but is `auto` for a series
    with a seasonal pattern. `fill` fills them in, `zero` makes them zeros, and `trim` refuses."""


class FileAnalysis(Output):
    """The analyses of a file."""

    results: list[SeriesAnalysis]
    """One for each series, in the order of the file. A bad series fails alone."""
    warnings: list[Notice]
    """Everything that was left out, reordered or assumed in reading the file."""


def analyze_file(engine: Engine, parsed: ParsedFile, options: FileAnalysisOptions) -> FileAnalysis:
    results = [analyze_one(engine, series, options) for series in parsed.series]
    return FileAnalysis(results=results, warnings=parsed.warnings)


def analyze_one(
    engine: Engine, series: ParsedSeries, options: FileAnalysisOptions
) -> SeriesAnalysis:
    treatment = AnalysisOptions(**{name: getattr(options, name) for name in Treatment.model_fields})
    result = analyze_named(engine, series.id, series.array, series.axis, treatment)
    if result.analysis is None:
        return result
    warnings = not_about_dates(result.analysis.warnings)
    analysis = result.analysis.model_copy(update={"warnings": warnings})
    return SeriesAnalysis(id=series.id, analysis=analysis, error=None)


def not_about_dates(warnings: Iterable[Notice]) -> tuple[Notice, ...]:
    """Without those that the reader gives for the whole file, with the lines."""
    return tuple(warning for warning in warnings if warning.code not in _SAID_BY_THE_READER)
