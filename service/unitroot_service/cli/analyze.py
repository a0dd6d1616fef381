"""`unitroot analyze`."""

from unitroot.data.readers.parsed import ParsedSeries
from unitroot.inference.tables.store import LocalSource
from unitroot.methods.engine import Engine
from unitroot.results.analyses import SeriesAnalysis
from unitroot.results.analysis import COLUMNS
from unitroot_service.cli.console import Flags, file_bytes, read, refusing, show, with_progress
from unitroot_service.cli.flags import parse_flags
from unitroot_service.cli.report import Entry, Report
from unitroot_service.features.files.analysis import (
    FileAnalysis,
    FileAnalysisOptions,
    analyze_one,
)

# The report adds the warnings itself.
_FIELDS = tuple(name for name in COLUMNS if name != "warnings")


def analyze(flags: Flags) -> None:
    with refusing(flags):
        options = parse_flags(FileAnalysisOptions, flags)
        parsed = read(file_bytes(flags), options)
    engine = Engine(LocalSource())
    results = [analyze_one(engine, series, options) for series in with_progress(parsed.series)]
    entries = list(map(_entry, parsed.series, results))
    answer = FileAnalysis(results=results, warnings=parsed.warnings)
    show(flags, answer, Report(("Order", "Verdict"), entries, parsed.warnings))


def _entry(series: ParsedSeries, result: SeriesAnalysis) -> Entry:
    analysis = result.analysis
    row = result.row()
    fields = {name: row[name] for name in _FIELDS}
    if analysis is None:
        return Entry(series, (), fields, "", (), result.error)
    cells = f"I({analysis.order_of_integration})", analysis.verdict.replace("_", " ")
    return Entry(series, cells, fields, analysis.summary, analysis.warnings, None)
