"""`unitroot test` for the tests of one series, which run on each series of a file in turn."""

from typing import Any

from typer.core import TyperOption

from unitroot.data.readers.models import FileOptions
from unitroot.data.readers.notes import bad_option, quote
from unitroot.data.readers.parsed import ParsedFile, ParsedSeries
from unitroot.data.series import Missing, OneSeriesOptions, prepare
from unitroot.errors import UnitRootError
from unitroot.inference.declaration import Declaration
from unitroot.inference.spec import Spec
from unitroot.inference.tables.store import LocalSource
from unitroot.methods.engine import Engine
from unitroot.models import Failure, Notice, Output
from unitroot.results.test import TestResult, listed_breaks
from unitroot_service.cli.console import Flags, file_bytes, read, refusing, show, with_progress
from unitroot_service.cli.flags import flag, flags_of, parse_flags
from unitroot_service.cli.report import Entry, Report
from unitroot_service.features.files.analysis import not_about_dates

_HEADINGS = ("Statistic", "p-value", "Decision")
_FIELDS = (
    *("test", "form", "statistic", "p_value", "p_value_extrapolated", "level", "reject"),
    *("null_hypothesis", "nobs", "nobs_used", "lags", "bandwidth"),
)


class FileSeriesOptions(OneSeriesOptions):
    missing: Missing = "drop"
    """For missing values inside a series: `drop` closes the gaps and warns, and `trim` refuses.
    `fill` fills them in and `zero` makes them zeros, as both do for dates that are skipped."""


class SeriesTest(Output):
    id: str
    result: TestResult | None
    error: Failure | None


class FileTests(Output):
    results: list[SeriesTest]
    warnings: list[Notice]


def flags_of_test(test: Declaration[Any]) -> list[TyperOption]:
    flags = flags_of(test.options, "The test", without=["test"])
    if test.takes_covariates:
        meaning = "A stationary series of the file, by its id. Repeat the flag for more."
        flags.insert(0, flag("covariates", meaning, metavar="ID", multiple=True, required=True))
    return [*flags, *flags_of(FileSeriesOptions, "The series")]


def run_test(test: Declaration[Any], /, **flags: Any) -> None:
    with refusing(flags):
        spec, treatment = parse_flags(test.options, flags), parse_flags(FileSeriesOptions, flags)
        parsed, covariates = read_with_others(flags, "covariates")
    engine = Engine(LocalSource())
    results = [
        _test(engine, spec, treatment, series, covariates)
        for series in with_progress(parsed.series)
    ]
    entries = list(map(_entry, parsed.series, results))
    answer = FileTests(results=results, warnings=parsed.warnings)
    show(flags, answer, Report(_HEADINGS, entries, parsed.warnings))


def read_with_others(flags: Flags, option: str) -> tuple[ParsedFile, list[ParsedSeries]]:
    """The series to test, and those that `option` names to go beside each."""
    data, options = file_bytes(flags), parse_flags(FileOptions, flags)
    parsed, others = read(data, options), []
    warnings = list(parsed.warnings)
    for name in flags.get(option, ()):
        try:
            found = read(data, options.model_copy(update={"column": name}))
        except UnitRootError as error:
            raise UnitRootError(
                error.code, error.detail.replace("`column`", f"`{option}`")
            ) from None
        if len(found.series) > 1:
            raise bad_option(option, f"{quote(name)} fits several series. Give a whole id.")
        others += found.series
        warnings += [each for each in found.warnings if each not in warnings]
    is_trimmed = any(warning.code == "missing_trimmed" for warning in warnings)
    if is_trimmed and any(other.dates is None for other in others):
        raise bad_option(option, "without dates, all series must start and end together.")
    tested = [each for each in parsed.series if each.id not in {other.id for other in others}]
    if not tested:
        raise bad_option(option, "no other series is left to test.")
    return ParsedFile.model_construct(series=tested, warnings=warnings), others


def beside(series: ParsedSeries, other: ParsedSeries) -> list[float | None]:
    """The other's values on the dates of the series."""
    if series.dates is None or other.dates is None or series.dates == other.dates:
        return other.values
    by_date = dict(zip(other.dates, other.values, strict=True))
    return [by_date.get(date) for date in series.dates]


def _test(
    engine: Engine,
    spec: Spec,
    treatment: OneSeriesOptions,
    series: ParsedSeries,
    covariates: list[ParsedSeries],
) -> SeriesTest:
    others = [beside(series, covariate) for covariate in covariates] or None
    try:
        prepared = prepare(series.array, treatment, series.axis, others, spec.given_period())
        result = engine.test(prepared, spec)
    except UnitRootError as error:
        return SeriesTest(id=series.id, result=None, error=Failure.of(error))
    result = result.model_copy(update={"warnings": not_about_dates(result.warnings)})
    return SeriesTest(id=series.id, result=result, error=None)


def _dates_found(result: TestResult) -> str:
    """A sentence on the episodes or the breaks, of a test that has any."""
    if result.episodes:
        spans = (
            f"{each.first_date or each.first} to {each.last_date or each.last} ({each.direction})"
            for each in result.episodes
        )
        return f" Episodes: {'; '.join(spans)}."
    return f" Breaks after: {breaks}." if (breaks := listed_breaks(result.details)) else ""


def _entry(series: ParsedSeries, tested: SeriesTest) -> Entry:
    result = tested.result
    fields = {name: getattr(result, name) if result else None for name in _FIELDS}
    finding = fields["finding"] = result.conclusion + _dates_found(result) if result else ""
    if result is None:
        return Entry(series, (), fields, finding, (), tested.error)
    p_value = f"{result.p_value:.4f}" if result.p_value >= 1e-4 else "<0.0001"
    decision = f"{result.null_hypothesis} {'rejected' if result.reject else 'not rejected'}"
    cells = f"{result.statistic:.4g}", p_value, decision.replace("_", " ")
    return Entry(
        series, cells, fields, finding, result.warnings, None, str(result.regression or "")
    )
