"""The whole reading of a file, step by step."""

from collections import Counter
from dataclasses import replace

import numpy as np

from unitroot_service.files.archives import checked_workbook, gunzip
from unitroot_service.files.body import find_bodies
from unitroot_service.files.delimited import read_text
from unitroot_service.files.encoding import decode
from unitroot_service.files.grid import Column, Floats, Grid
from unitroot_service.files.header import JOINER, clean_name
from unitroot_service.files.models import FileOptions, ParsedFile, ParsedSeries
from unitroot_service.files.notes import Notes, bad_option, quote, quote_some, unreadable
from unitroot_service.files.ordering import SeriesBuilder
from unitroot_service.files.orientation import upright_grids
from unitroot_service.files.table import Source, check_series_count, find_series
from unitroot_service.files.workbook import read_workbook

# An empty cell costs nothing in a file but does in memory, so cells have a limit too.
_BYTES_PER_CELL = 16


def parse_file(data: bytes, options: FileOptions, *, max_unpacked_bytes: int) -> ParsedFile:
    """Read every series in a CSV, TSV, plain text or xlsx file, or raise `UnitRootError`."""
    notes = Notes()
    grids = _grids(data, options, max_unpacked_bytes, notes)
    sources: list[Source] = []
    for grid in grids:
        prefix = f"{clean_name(grid.sheet or '')}{JOINER}" if len(grids) > 1 else ""
        for upright in upright_grids(grid, options, notes):
            check_series_count(upright.width)
            for body in find_bodies(upright, notes):
                found = find_series(upright, body, options, notes)
                sources += [replace(source, name=prefix + source.name) for source in found]
                check_series_count(len(sources))
    series = _read(_select(_with_unique_names(sources), options.column), options, notes)
    if not series:
        raise _no_numbers(grids[0], options)
    return ParsedFile.model_construct(series=series, warnings=notes.notices())


def _grids(data: bytes, options: FileOptions, limit: int, notes: Notes) -> list[Grid]:
    max_cells = limit // _BYTES_PER_CELL
    if data.startswith(b"\x1f\x8b"):
        data = gunzip(data, limit)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return read_workbook(checked_workbook(data, limit, max_cells), options, max_cells, notes)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise unreadable(
            "The file is an old xls workbook, or one with a password. Save it as xlsx or CSV, "
            "without a password."
        )
    if options.sheet:
        raise bad_option("sheet", "the file is text, not a workbook. Leave it out.")
    text = decode(data, options.encoding, notes)
    if not text or text.isspace():
        raise unreadable("The file is empty. Send its contents, as with curl --data-binary @FILE.")
    return [read_text(text, options, max_cells)]


def _no_numbers(grid: Grid, options: FileOptions) -> ValueError:
    where = f" for {quote(options.column)}" if options.column else ""
    written = np.flatnonzero(grid.kinds.any(axis=1))
    if len(written):
        row = int(written[min(1, len(written) - 1)])
        where += f"; {grid.place(row)} reads {quote(grid.row_text(row))}"
    return unreadable(
        f"No column of numbers was found{where}. Check that the file holds values and has kept "
        "its line ends (curl needs --data-binary, not -d), or set `separator`."
    )


def _with_unique_names(sources: list[Source]) -> list[Source]:
    taken = {source.name for source in sources}
    seen: Counter[str] = Counter()
    unique = []
    for source in sources:
        name = source.name
        seen[source.name] += 1
        if seen[source.name] > 1:
            while (name := f"{source.name} ({seen[source.name]})") in taken:
                seen[source.name] += 1
            taken.add(name)
        unique.append(replace(source, name=name))
    return unique


def _select(sources: list[Source], wanted: str | None) -> list[Source]:
    if wanted is None or not sources:
        return sources
    folded = wanted.strip().casefold()

    def parts(source: Source) -> list[str]:
        name = source.name.casefold()
        bare = name.rpartition(" (")[0] or name
        return [bare, *name.split(JOINER), *bare.split(JOINER), *bare.split(",")]

    found = (
        [source for source in sources if source.name == wanted]
        or [source for source in sources if source.name.casefold() == folded]
        or [source for source in sources if folded in parts(source)]
    )
    if not found:
        names = quote_some([source.name for source in sources], 20)
        raise bad_option("column", f"the file has no series {quote(wanted)}, only {names}.")
    return found


def _read(sources: list[Source], options: FileOptions, notes: Notes) -> list[ParsedSeries]:
    builder = SeriesBuilder(options.duplicates, notes)
    columns: dict[Column, Floats] = {}
    series = []
    for source in sources:
        if source.column not in columns:
            columns[source.column] = source.numbers.read(source.column)
        values = columns[source.column][source.positions]
        if np.isnan(values).all():
            notes.add("empty_series", f"Left out for having no values: {quote(source.name)}.")
            continue
        timeline = source.timeline.take(source.positions) if source.timeline else None
        series.append(builder.build(source.name, values, timeline))
    return series
