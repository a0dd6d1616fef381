"""What the commands on files share: reading the file, showing progress, and printing."""

import csv
import json
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import typer
from pydantic import BaseModel, ValidationError

from unitroot.data.readers.models import FileOptions
from unitroot.data.readers.notes import printable, quote
from unitroot.data.readers.parsed import ParsedFile, ParsedSeries
from unitroot.data.readers.pipeline import parse_file
from unitroot.errors import UnitRootError
from unitroot.models import Notice
from unitroot.results.documents.delimited import inert
from unitroot.results.files import FileContents
from unitroot.results.group import GroupResult
from unitroot.results.group_findings import GroupAnalysis
from unitroot.results.pairs import PairsResult
from unitroot_service.cli.flags import as_flags, parse_flags
from unitroot_service.cli.refusal import refuse
from unitroot_service.cli.report import Report, render
from unitroot_service.settings import Settings

Item = TypeVar("Item")
Flags = Mapping[str, Any]
Records = Sequence[Mapping[str, object]]
_MANY_SERIES = 5


@contextmanager
def refusing(flags: Flags) -> Iterator[None]:
    """Ends the command with a message, in terms of its flags, on bad input."""
    if flags["as_json"] and flags["as_csv"]:
        refuse("Give --json or --csv, not both.")
    try:
        yield
    except OSError as error:
        refuse(f"Cannot read {quote(flags['file'], 200)}: {error.strerror}.")
    except UnitRootError as error:
        refuse(f"{printable(as_flags(error.detail, flags))} [{error.code}]")
    except ValidationError as invalid:
        first = invalid.errors()[0]
        refuse(f"UNITROOT_{str(first['loc'][0]).upper()}: {first['msg']}.")


def file_bytes(flags: Flags) -> bytes:
    return sys.stdin.buffer.read() if flags["file"] == "-" else Path(flags["file"]).read_bytes()


def read(data: bytes, options: FileOptions) -> ParsedFile:
    return parse_file(data, options, max_unpacked_bytes=Settings().max_unpacked_bytes)


def chosen_series(flags: Flags) -> FileContents:
    """Those that `--series` names, in that order, or else all."""
    data, options = file_bytes(flags), parse_flags(FileOptions, flags)
    parsed = read(data, options)
    by_id = {series.id: [series] for series in parsed.series}
    chosen = [
        series
        for name in flags["series"]
        for series in by_id.get(name) or _named(name, data, options)
    ]
    return FileContents.model_construct(series=chosen or parsed.series, warnings=parsed.warnings)


def _named(name: str, data: bytes, options: FileOptions) -> list[ParsedSeries]:
    try:
        return read(data, options.model_copy(update={"column": name})).series
    except UnitRootError as error:
        raise UnitRootError(error.code, error.detail.replace("`column`", "`series`")) from None


def with_progress(series: Sequence[Item]) -> Iterable[Item]:
    """A bar on standard error, if that is a terminal. It leaves no trace."""
    if len(series) < _MANY_SERIES or not sys.stderr.isatty():
        return series
    from rich.console import Console
    from rich.progress import track

    return track(series, f"{len(series):,} series", console=Console(stderr=True), transient=True)


def show(flags: Flags, answer: BaseModel, report: Report, records: Records | None = None) -> None:
    """Prints in the form that was asked for, and fails if no series has a result.

    `records` are the rows of the CSV, if there is more than one for each series.
    """
    if flags["as_json"]:
        print_json(answer)
    elif flags["as_csv"]:
        print_csv(flags, records or [entry.record() for entry in report.entries], report.warnings)
    else:
        print_text(render(report, flags) + "\n")
    if all(entry.error for entry in report.entries):
        raise typer.Exit(1)


def show_whole(
    flags: Flags, result: GroupResult | PairsResult | GroupAnalysis, records: Records
) -> None:
    """The same for one result about all the file's series."""
    if flags["as_json"]:
        print_json(result)
    elif flags["as_csv"]:
        print_csv(flags, records, result.warnings)
    else:
        spelled = [
            warning.model_copy(update={"message": as_flags(warning.message, flags)})
            for warning in result.warnings
        ]
        text = str(result.model_copy(update={"warnings": spelled}))
        print_text(text.replace("`to_frame()` has", "--csv has") + "\n")


def print_text(text: str) -> None:
    _Output().write(text)


def print_json(answer: BaseModel) -> None:
    # Escaping all but printable ASCII also keeps control codes from the terminal.
    print(json.dumps(answer.model_dump(mode="json"), indent=2))


def print_csv(flags: Flags, records: Records, warnings: Sequence[Notice]) -> None:
    for warning in warnings:
        typer.echo(f"Warning: {printable(as_flags(warning.message, flags))}", err=True)
    writer = csv.writer(_Output(), lineterminator="\n")
    writer.writerows([*records[:1], *(map(_cell, record.values()) for record in records)])


class _Output:
    def write(self, text: str) -> None:
        encoding = sys.stdout.encoding or "utf-8"
        sys.stdout.write(text.encode(encoding, "replace").decode(encoding))


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    return inert(printable(value)) if isinstance(value, str) else value
