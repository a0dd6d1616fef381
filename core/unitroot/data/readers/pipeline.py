"""The whole reading of a file, stage by stage."""

from collections import Counter
from dataclasses import replace

import numpy as np

from unitroot.data.readers import words
from unitroot.data.readers.cells.arrays import Floats
from unitroot.data.readers.cells.budget import Budget
from unitroot.data.readers.cells.formats import read_grids
from unitroot.data.readers.cells.grid import Column
from unitroot.data.readers.models import FEWEST_VALUES, FileOptions
from unitroot.data.readers.notes import (
    MAX_SERIES,
    Notes,
    bad_option,
    check_length,
    check_series_count,
    quote,
    quote_some,
    unreadable,
)
from unitroot.data.readers.parsed import ParsedFile, ParsedSeries
from unitroot.data.readers.series.capacity import Capacity
from unitroot.data.readers.series.codes import blank_codes
from unitroot.data.readers.series.numbers import OddColumnError
from unitroot.data.readers.series.ordering import in_order
from unitroot.data.readers.series.sources import Source, find_sources
from unitroot.data.readers.spellings import Kind
from unitroot.data.readers.tables.body import find_bodies
from unitroot.data.readers.tables.contents import without_contents
from unitroot.data.readers.tables.header import JOINER, clean_name, name_columns
from unitroot.data.readers.tables.orientation import upright_grids
from unitroot.data.readers.time.axis import split_off_time
from unitroot.data.readers.time.calendars import unroll_calendar
from unitroot.errors import UnitRootError
from unitroot.interrupt import checkpoint

MAX_UNPACKED_BYTES = 256 * 2**20
_ANY = Capacity()


def parse_file(
    data: bytes,
    options: FileOptions,
    *,
    max_unpacked_bytes: int = MAX_UNPACKED_BYTES,
    capacity: Capacity = _ANY,
) -> ParsedFile:
    """Read every series in a file, or raise `UnitRootError`."""
    notes = Notes()
    budget = Budget(max_unpacked_bytes, capacity.length, len(data))
    grids = read_grids(data, options, budget, notes)
    del data  # This leaves its memory to the next stage.
    if options.column:  # Then the other series are not read.
        capacity = replace(capacity, series=MAX_SERIES)
    sources: list[Source] = []
    for grid in without_contents(grids, notes):
        prefix = clean_name(grid.sheet) + JOINER if grid.sheet and len(grids) > 1 else ""
        for upright in upright_grids(grid, options, notes):
            check_series_count(upright.width)
            capacity.check_candidates(int((upright.kinds == Kind.NUMBER).any(axis=0).sum()))
            for body in find_bodies(upright, notes):
                checkpoint()
                columns = name_columns(upright, body, notes)
                timeline, columns = split_off_time(columns, options, notes)
                timeline, columns = unroll_calendar(timeline, columns, options, notes)
                found = find_sources(timeline, columns, body, options, notes, capacity)
                sources += [replace(source, name=prefix + source.name) for source in found]
                check_series_count(len(sources))
    sources = _select(_with_unique_names(sources), options.column, notes)
    _check_lengths(sources, options, capacity)
    if series := _read(sources, options, notes):
        return ParsedFile(series=series, warnings=notes.notices())
    where = f" for {quote(options.column)}" if options.column else ""
    if len(written := np.flatnonzero(grids[0].kinds.any(axis=1))[:2]):
        where += f" in lines such as {grids[0].cite(written[-1])}"
    raise unreadable(
        f"No column of numbers was found{where}. Check that the file holds values and has kept "
        "its line ends (curl needs --data-binary, not -d), or set `separator`."
    )


def _check_lengths(sources: list[Source], options: FileOptions, capacity: Capacity) -> None:
    """From the kinds of the cells, before any is turned into a number."""
    if not capacity.check_lengths and all(len(each.column) <= capacity.length for each in sources):
        return
    lengths = []
    for source in sources:
        written = source.column.kinds[source.rows] == Kind.NUMBER
        lengths.append(int(np.count_nonzero(written)))
        if source.timeline and not source.timeline.in_order and options.duplicates != "keep":
            times = np.sort(source.timeline.take(source.rows).instants[written])
            lengths[-1] -= int(np.count_nonzero(times[1:] == times[:-1]))
    check_length(max(lengths, default=0), capacity.length)
    if capacity.check_lengths:
        capacity.check_lengths([length for length in lengths if length])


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


def _select(sources: list[Source], wanted: str | None, notes: Notes) -> list[Source]:
    if wanted is None or not sources:
        kept = [source for source in sources if not source.spare] or sources
        if len(kept) < len(sources):
            titles = list(dict.fromkeys(each.column.title for each in sources if each.spare))
            notes.add(
                "columns_ignored",
                "Columns that are constant, count the rows or follow from the dates are not "
                f"series: {quote_some(titles)}. To read one all the same, name it with `column`.",
            )
        return kept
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
    return _select(found, None, notes)


def _read(sources: list[Source], options: FileOptions, notes: Notes) -> list[ParsedSeries]:
    """A column with a cell that is no number is left out, if there are others to go on with."""
    columns: dict[Column, Floats] = {}
    refusals: dict[Column, OddColumnError] = {}
    for column, numbers in {source.column: source.numbers for source in sources}.items():
        checkpoint()
        try:
            columns[column] = numbers.read(column)
        except OddColumnError as error:
            refusals[column] = error
    most = max((column.count(Kind.NUMBER) for column in columns), default=0)
    for column, refusal in refusals.items():
        if most < min(FEWEST_VALUES, len(column)) or words.names_time(column.name):
            raise UnitRootError(refusal.code, refusal.detail)
        notes.add("columns_refused", f"{quote(column.title)} was left out: {refusal.detail}")
    series: list[ParsedSeries] = []
    for source in (each for each in sources if each.column in columns):
        cells, values = source.column.take(source.rows), columns[source.column][source.rows]
        if len(cells) < len(source.column) and options.missing_mark is None:
            blank_codes(values, cells, notes)  # Larger series in its column may hide one.
        timeline = source.timeline and source.timeline.take(source.rows)
        if found := in_order(source.name, values, cells, timeline, options, notes):
            is_shared = series and found.axis == series[-1].axis
            series.append(
                found.model_copy(update={"axis": series[-1].axis}) if is_shared else found
            )
    return series
