"""`unitroot table`: the table that a paper prints, of a file's series."""

import json
from pathlib import Path
from typing import Any

import typer
from typer.core import TyperOption

from unitroot.api.batches import batch_series
from unitroot.api.calls import ENGINE
from unitroot.api.specs import specs_of
from unitroot.data.readers.notes import bad_option, quote
from unitroot.data.series import Missing
from unitroot.inference import fields
from unitroot.inference.spec import InferenceChoice, Spec
from unitroot.models import Input, Level
from unitroot.results.paper_table import TableResult
from unitroot.simulation.paper_table.request import TableOptions, TableRequest
from unitroot_service.cli.console import (
    Flags,
    chosen_series,
    print_csv,
    print_json,
    print_text,
    refusing,
    with_progress,
)
from unitroot_service.cli.flags import flag, flags_of, parse_flags
from unitroot_service.cli.refusal import refuse
from unitroot_service.features.files.analysis import not_about_dates

_FORMATS = ("as_json", "as_csv", "markdown", "latex", "xlsx")


class FileTableOptions(TableOptions):
    missing: Missing = "drop"
    """For missing values inside a series: `drop` closes the gaps and warns, `trim` refuses."""


class SharedOptions(Input):
    """Each goes to every test that has a use for it and does not give its own."""

    lags: fields.LagsField = None
    lag_method: fields.LagMethodField = "aic"
    max_lags: fields.MaxLagsField = None
    bandwidth: fields.BandwidthField = None
    bandwidth_method: fields.BandwidthMethodField = "schwert"
    inference: InferenceChoice = "finite_sample"
    """Where the p-values come from."""
    level: Level = 0.05
    """The significance level that the order is decided at."""


def flags_of_table() -> list[TyperOption]:
    tests = 'Names with commas between, or JSON such as [{"test": "adf", "lags": 2}, "kpss"].'
    series = "A series of the file, by its id. Repeat it to choose and order them. Absent: all."
    shared = flags_of(SharedOptions, "For every test that has the option")
    for option in shared:
        option.show_default = False  # Each test has its own.
    return [
        flag("markdown", "Print Markdown.", is_flag=True),
        flag("latex", "Print a LaTeX table.", is_flag=True),
        flag("xlsx", "Write a workbook to this file.", metavar="PATH"),
        flag("tests", tests, metavar="A,B", show_default="adf,pp,kpss"),
        flag("series", series, metavar="ID", multiple=True),
        *flags_of(FileTableOptions, "The table"),
        *shared,
    ]


def _named_tests(text: str | None) -> list[Any] | None:
    if text is None:
        return None
    if not text.lstrip().startswith(("[", "{")):
        return specs_of([name.strip() for name in text.split(",")])
    try:
        return specs_of(json.loads(text))
    except ValueError as error:
        raise bad_option("tests", f"this is not JSON ({error}).") from None


def _with_shared(specs: list[Spec], flags: Flags) -> list[Spec]:
    shared = parse_flags(SharedOptions, flags)
    for option, value in shared.model_dump(exclude_unset=True).items():
        takes = [
            option in type(spec).model_fields.keys() - spec.model_fields_set - spec.unused().keys()
            for spec in specs
        ]
        if not any(takes):
            raise bad_option(
                option, "none of the tests has a use for it beside their other options."
            )
        specs = [
            spec.parse(spec.model_dump(exclude_unset=True) | {"test": spec.test, option: value})
            if does
            else spec
            for spec, does in zip(specs, takes, strict=True)
        ]
    return specs


def run_table(flags: Flags) -> None:
    if sum(bool(flags[name]) for name in _FORMATS) > 1:
        refuse("Give only one of --json, --csv, --markdown, --latex and --xlsx.")
    with refusing(flags):
        options, file = dict(parse_flags(FileTableOptions, flags)), chosen_series(flags)
        options |= {"series": batch_series(file), "tests": _named_tests(flags["tests"])}
        specs = _with_shared(TableRequest.parse(options).given_specs(), flags)
        work = TableRequest.parse(options | {"tests": specs})
    table = work.run(ENGINE, with_progress(range(len(work.series))))
    cells = tuple(
        cell.model_copy(update={"warnings": tuple(not_about_dates(cell.warnings))})
        for cell in table.cells
    )
    _show(table.model_copy(update={"cells": cells, "warnings": tuple(file.warnings)}), flags)
    if all(cell.error for cell in cells):
        raise typer.Exit(1)


def _show(table: TableResult, flags: Flags) -> None:
    if flags["xlsx"]:
        try:
            Path(flags["xlsx"]).write_bytes(table.to_xlsx())
        except OSError as error:
            refuse(f"Cannot write {quote(flags['xlsx'], 200)}: {error.strerror}.")
    if flags["as_json"]:
        print_json(table)
    elif flags["as_csv"]:
        print_csv(flags, table.records(), table.warnings)
    elif flags["markdown"] or flags["latex"]:
        print_text(table.to_markdown() if flags["markdown"] else table.to_latex())
    else:
        print_text(f"{table}\n")
