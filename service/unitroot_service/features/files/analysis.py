"""The order of integration of every series in a file."""

from collections.abc import Iterable

from pydantic import ConfigDict

from unitroot.analysis import Analysis, analyze_series
from unitroot.data.readers.models import FileOptions, ParsedFile, ParsedSeries
from unitroot.data.series import Missing, SeriesOptions, Transform, prepare
from unitroot.errors import UnitRootError
from unitroot.methods.engine import Engine
from unitroot.models import Failure, Level, Notice, Output

_SAID_BY_THE_READER = ("dates_out_of_order", "duplicate_dates", "uneven_dates")


class FileAnalysisOptions(FileOptions):
    """How to read a file, and how to treat its series."""

    model_config = ConfigDict(strict=False)

    transform: Transform = "none"
    """`log` takes natural logarithms first."""
    missing: Missing = "drop"
    """For missing values inside a series: `drop` closes the gaps and warns, `trim` refuses."""
    level: Level = 0.05
    """The significance level of each step."""


class SeriesAnalysis(Output):
    """The analysis of one series of a file, or why it has none."""

    id: str
    """The series' name in the file."""
    analysis: Analysis | None
    """`null` if the series could not be analysed."""
    error: Failure | None
    """Why not; `null` if it could."""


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
    treatment = SeriesOptions(missing=options.missing, transform=options.transform)
    try:
        prepared = prepare(series.values, treatment, series.dates)
        analysis = analyze_series(engine, prepared, options.level)
    except UnitRootError as error:
        return SeriesAnalysis(id=series.id, analysis=None, error=Failure.of(error))
    analysis = analysis.model_copy(update={"warnings": not_about_dates(analysis.warnings)})
    return SeriesAnalysis(id=series.id, analysis=analysis, error=None)


def not_about_dates(warnings: Iterable[Notice]) -> tuple[Notice, ...]:
    """Without those that the reader gives for the whole file, with the lines."""
    return tuple(warning for warning in warnings if warning.code not in _SAID_BY_THE_READER)
