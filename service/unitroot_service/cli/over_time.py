"""`unitroot rolling` and `unitroot monitor`, which run on each series of a file in turn."""

import typer
from typer.core import TyperOption

from unitroot.data.readers.notes import bad_option, quote
from unitroot.data.readers.parsed import ParsedSeries
from unitroot.data.series import OneSeriesOptions
from unitroot.errors import UnitRootError
from unitroot.inference.tables.store import LocalSource
from unitroot.methods.catalogue import TESTS
from unitroot.methods.engine import Engine
from unitroot.models import Failure, Notice
from unitroot.over_time.monitor import Monitoring, MonitorOptions
from unitroot.over_time.rolling import RollingOptions, RollingTest
from unitroot.results.monitor import Monitors, SeriesMonitor
from unitroot.results.report import number, probability
from unitroot.results.rolling import Rollings, SeriesRolling
from unitroot_service.cli.console import Flags, refusing, show, with_progress
from unitroot_service.cli.flags import flag, flags_of, parse_flags
from unitroot_service.cli.one_series import FileSeriesOptions, beside, read_with_others
from unitroot_service.cli.report import Entry, Report
from unitroot_service.features.files.analysis import not_about_dates

# 1 is any command's failure, and 2 a mistake in its flags.
ALARM, FAILURE, HORIZON_USED_UP = 3, 1, 4
_OF_THE_SERIES = tuple(OneSeriesOptions.model_fields)


class FileMonitors(Monitors):
    warnings: list[Notice]


class FileRollings(Rollings):
    warnings: list[Notice]


def _treatment(flags: Flags) -> dict[str, object]:
    return dict(parse_flags(FileSeriesOptions, flags))


def flags_of_monitor() -> list[TyperOption]:
    meaning = "A series of the file that the others move with, by its id. Repeat the flag for more."
    against = flag("against", meaning, metavar="ID", multiple=True, rich_help_panel="The monitor")
    own = flags_of(MonitorOptions, "The monitor", without=_OF_THE_SERIES)
    return [*own, against, *flags_of(FileSeriesOptions, "The series")]


def run_monitor(flags: Flags) -> None:
    with refusing(flags):
        options = parse_flags(MonitorOptions, flags).model_copy(update=_treatment(flags))
        parsed, others = read_with_others(flags, "against")
    engine = Engine(LocalSource())
    results = [_watch(engine, options, series, others) for series in with_progress(parsed.series)]
    entries = list(map(_monitor_entry, parsed.series, results))
    answer = FileMonitors(results=results, level=options.level, warnings=parsed.warnings)
    show(flags, answer, Report(("Remaining", "Status"), entries, parsed.warnings))
    raise typer.Exit(_exit_status(results))


def _exit_status(results: list[SeriesMonitor]) -> int:
    """0 only if every series is calm and still watched."""
    watched = [each.result for each in results if each.result]
    if any(result.alarm for result in watched):
        return ALARM
    if len(watched) < len(results):
        return FAILURE
    return 0 if all(result.remaining for result in watched) else HORIZON_USED_UP


def _watch(
    engine: Engine, options: MonitorOptions, series: ParsedSeries, others: list[ParsedSeries]
) -> SeriesMonitor:
    against = [beside(series, other) for other in others] or None
    try:
        result = Monitoring(series.array, series.axis, options, against).run(engine)
    except UnitRootError as error:
        return SeriesMonitor(id=series.id, result=None, error=Failure.of(error))
    result = result.model_copy(update={"warnings": not_about_dates(result.warnings)})
    return SeriesMonitor(id=series.id, result=result, error=None)


def _own_fields(row: dict[str, object]) -> dict[str, object]:
    """Without those that a report adds itself."""
    added = ("id", "warnings", "error_code", "error_detail")
    return {name: value for name, value in row.items() if name not in added}


def _monitor_entry(series: ParsedSeries, watched: SeriesMonitor) -> Entry:
    result, fields = watched.result, _own_fields(watched.row())
    if result is None:
        return Entry(series, (), fields, "", (), watched.error)
    status = f"alarm at {result.alarm.place()}" if result.alarm else result.status()
    cells = number(result.remaining), status
    return Entry(series, cells, fields, result.conclusion, result.warnings, None)


def flags_of_rolling() -> list[TyperOption]:
    flags = [flag("test", "The test of each window.", metavar="NAME", show_default="adf")]
    flags += flags_of(RollingOptions, "The windows", without=["test", *_OF_THE_SERIES])
    taken = {"test", "period", "replications", "seed"}
    for test in TESTS.values():
        if not RollingOptions.refusal(test.options.parse(test.example)):
            panel = "The test (see unitroot test NAME --help)"
            flags += flags_of(test.options, panel, without=taken)
            taken |= test.options.model_fields.keys()
    return [*flags, *flags_of(FileSeriesOptions, "The series")]


def _rolling_options(flags: Flags) -> RollingOptions:
    test = TESTS.get(name := (flags["test"] or "adf").replace("_", "-"))
    if test is None:
        raise bad_option("test", f"{quote(name)} is not a test of one series. See unitroot test.")
    others = {field for other in TESTS.values() for field in other.options.model_fields}
    for field in sorted(others - test.options.model_fields.keys() - {"period"}):
        if flags.get(field) not in (None, False):
            raise bad_option(field, f"{name} has no such option.")
    spec = parse_flags(test.options, {**flags, "test": name})
    windows = parse_flags(RollingOptions, {**flags, "test": None})
    return RollingOptions.parse(dict(windows) | _treatment(flags) | {"test": spec})


def run_rolling(flags: Flags) -> None:
    with refusing(flags):
        options = _rolling_options(flags)
        parsed, _ = read_with_others(flags, "against")
    engine = Engine(LocalSource())
    results = [_roll(engine, options, series) for series in with_progress(parsed.series)]
    entries = list(map(_rolling_entry, parsed.series, results))
    report = Report(("Windows", "p-value", "Most extreme"), entries, parsed.warnings)
    records = [row for each in results for row in each.window_rows()] if flags["as_csv"] else None
    answer = FileRollings(results=results, window=options.window, warnings=parsed.warnings)
    show(flags, answer, report, records)


def _roll(engine: Engine, options: RollingOptions, series: ParsedSeries) -> SeriesRolling:
    try:
        result = RollingTest(engine, series.array, series.axis, options).run()
    except UnitRootError as error:
        return SeriesRolling(id=series.id, result=None, error=Failure.of(error))
    result = result.model_copy(update={"warnings": not_about_dates(result.warnings)})
    return SeriesRolling(id=series.id, result=result, error=None)


def _rolling_entry(series: ParsedSeries, tested: SeriesRolling) -> Entry:
    result = tested.result
    if result is None:
        return Entry(series, (), {}, "", (), tested.error)
    cells = number(len(result.windows)), probability(result.p_value), result.most_extreme.span()
    return Entry(series, cells, {}, result.conclusion, result.warnings, None)
