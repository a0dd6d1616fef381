"""`unitroot analyze`. Slow imports wait inside the command, so that `--help` is quick."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from unitroot_service.cli.refusal import refuse


def _option(meaning: str, metavar: str, *, reading: bool = True) -> Any:
    panel = "Reading the file (worked out from it unless given)" if reading else None
    return typer.Option(help=meaning, metavar=metavar, rich_help_panel=panel, show_default=False)


def analyze_command(
    file: Annotated[
        Path, typer.Argument(help="CSV, TSV, plain text or xlsx; - for standard input.")
    ],
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, as the API does.")] = False,
    column: Annotated[str | None, _option("Only this series.", "NAME", reading=False)] = None,
    transform: Annotated[
        str | None, _option("Take logarithms first.", "none|log", reading=False)
    ] = None,
    missing: Annotated[
        str | None, _option("Close gaps (the default), or refuse them.", "drop|trim", reading=False)
    ] = None,
    level: Annotated[
        float | None, _option("Significance level; 0.05 by default.", "NUMBER", reading=False)
    ] = None,
    sheet: Annotated[str | None, _option("Only this sheet of a workbook.", "NAME")] = None,
    encoding: Annotated[str | None, _option("Such as cp1250 or shift_jis.", "NAME")] = None,
    separator: Annotated[
        str | None, _option("comma, semicolon, tab, pipe, space or none.", "NAME")
    ] = None,
    decimal: Annotated[str | None, _option("The decimal mark.", "point|comma")] = None,
    date_order: Annotated[str | None, _option("For dates like 01/02/24.", "dmy|mdy|ymd")] = None,
    layout: Annotated[
        str | None, _option("Series in columns or rows, or a calendar of a row a year.", "NAME")
    ] = None,
    skip_lines: Annotated[int | None, _option("Lines to pass over at the top.", "N")] = None,
    date_column: Annotated[str | None, _option("The column of dates, or none.", "NAME")] = None,
    id_column: Annotated[
        str | None, _option("The column of series names, or none.", "NAME")
    ] = None,
    missing_mark: Annotated[str | None, _option("A code such as -999.", "TEXT")] = None,
    bad_numbers: Annotated[str | None, _option("For cells like <0.5.", "refuse|missing")] = None,
    duplicates: Annotated[
        str | None, _option("For repeated dates: refuse, first, last or keep.", "NAME")
    ] = None,
) -> None:
    """Say whether each series in a file should be differenced, detrended or left alone."""
    flags = {name: value for name, value in locals().items() if name not in ("file", "as_json")}

    import json
    import shutil

    from pydantic import ValidationError

    from unitroot.data.readers.notes import quote
    from unitroot.data.readers.pipeline import parse_file
    from unitroot.errors import UnitRootError
    from unitroot.inference.tables import LocalTables
    from unitroot.methods.engine import Engine
    from unitroot_service.cli.report import as_flags, render
    from unitroot_service.features.files.analysis import FileAnalysisOptions, analyze_file
    from unitroot_service.settings import Settings

    try:
        options = FileAnalysisOptions.parse(flags)
        data = sys.stdin.buffer.read() if str(file) == "-" else file.read_bytes()
        parsed = parse_file(data, options, max_unpacked_bytes=Settings().max_unpacked_bytes)
    except OSError as error:
        refuse(f"Cannot read {quote(str(file), 200)}: {error.strerror}.")
    except UnitRootError as error:
        refuse(f"{as_flags(error.detail)} [{error.code}]")
    except ValidationError as invalid:
        first = invalid.errors()[0]
        refuse(f"UNITROOT_{str(first['loc'][0]).upper()}: {first['msg']}.")
    analysis = analyze_file(Engine(LocalTables()), parsed, options)
    if as_json:
        # Escaping all but printable ASCII also keeps control codes from the terminal.
        print(json.dumps(analysis.model_dump(mode="json"), indent=2))
    else:
        text = render(parsed, analysis, min(shutil.get_terminal_size().columns, 100))
        encoding = sys.stdout.encoding or "utf-8"
        print(text.encode(encoding, "replace").decode(encoding))
    if all(result.error for result in analysis.results):
        raise typer.Exit(1)
