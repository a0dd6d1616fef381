"""Where in a table each of its series is, and what it is called."""

from dataclasses import dataclass

import numpy as np

from unitroot.data.readers import words
from unitroot.data.readers.cells.arrays import Floats, Indices, combine, groups_of
from unitroot.data.readers.cells.grid import Column
from unitroot.data.readers.models import FEWEST_VALUES, FileOptions
from unitroot.data.readers.notes import Notes, ambiguous, check_series_count, quote, quote_some
from unitroot.data.readers.series.capacity import Capacity
from unitroot.data.readers.series.groups import constant_identifiers, find_groups
from unitroot.data.readers.series.numbers import NumberReader
from unitroot.data.readers.spellings import Kind
from unitroot.data.readers.tables.body import Body
from unitroot.data.readers.tables.header import JOINER, clean_name
from unitroot.data.readers.time.restated import (
    Almanac,
    is_counter,
    is_row_key,
    may_be_row_key,
    numbers_rows,
)
from unitroot.data.readers.time.timeline import Frequency, Timeline


@dataclass(frozen=True)
class Source:
    """Where a series is. Its cells are read only if it is asked for."""

    name: str
    column: Column
    rows: Indices | slice
    timeline: Timeline | None
    numbers: NumberReader
    spare: bool
    """Whether its column is constant or follows from the time, and so is read only by name."""


def find_sources(
    timeline: Timeline | None,
    columns: list[Column],
    body: Body,
    options: FileOptions,
    notes: Notes,
    capacity: Capacity,
) -> list[Source]:
    is_dated = timeline and timeline.frequencies[0] != Frequency.COUNTED
    almanac = Almanac(timeline) if timeline and is_dated else None
    columns = _without_indexes(columns, almanac, options, notes)
    if not any(column.holds_numbers for column in columns):
        return []
    if len(columns) == 1 and not (timeline or len(body.head)) and options.skip_lines is None:
        _check_leading_zero(columns[0])
    keys, codes, labels = find_groups(timeline, columns, body, options, notes)
    values = _value_columns([column for column in columns if column not in keys], codes)
    generic = len(values) == 1 and (not values[0].name or words.means(words.VALUE, values[0].name))
    if generic and not any(labels):
        keys = constant_identifiers(columns)
        labels = [[clean_name(key[0]) for key in keys]]
    check_series_count(len(labels) * len(values))
    if len(labels) > 1:
        capacity.check_candidates(
            sum(len(np.unique(codes[each.kinds == Kind.NUMBER])) for each in values)
        )
    _report_unused([each for each in columns if each not in keys], values, notes)

    numbers = NumberReader(values, options, notes)
    groups = groups_of(codes) if len(labels) > 1 else [np.arange(len(codes))]
    spare = {column: len(values) > 1 and _is_spare(column, groups, almanac) for column in values}
    unspared = [column for column in values if not spare[column]]
    spare |= dict.fromkeys(_keys_among(unspared, is_dated=timeline is not None, notes=notes), True)
    sources: list[Source] = []
    for rows, label in sorted(zip(groups, labels, strict=True), key=lambda each: int(each[0][0])):
        parts = _by_frequency(rows, timeline, notes)
        check_series_count(len(sources) + len(parts) * len(values))
        for column in values:
            name = JOINER.join(filter(None, label if generic else [*label, column.title]))
            for suffix, positions in parts:
                where = slice(None) if len(positions) == len(column) else positions
                title = (name or column.title) + suffix
                sources.append(Source(title, column, where, timeline, numbers, spare[column]))
    return sources


def _without_indexes(
    columns: list[Column], almanac: Almanac | None, options: FileOptions, notes: Notes
) -> list[Column]:
    """Without the columns whose names, or place, agree that they number or date the rows."""

    def tells_time(column: Column) -> bool:
        named = words.names_time(column.name) or words.fold(column.name).startswith("decimal")
        if almanac is None or not (named or words.means(words.IDENTIFIER, column.name)):
            return False
        return almanac.explains(column, named=named)

    key = (options.id_column or "").strip().casefold()
    numeric = [each for each in columns if each.holds_numbers and each.title.casefold() != key]
    numeric = [each for each in numeric if each.role != "unit"]
    counters = [each for each in numeric if numbers_rows(each, first=not each.columns[0])]
    counters = counters if len(counters) < len(numeric) else []
    if not (indexes := [each for each in numeric if each in counters or tells_time(each)]):
        return columns
    titles = quote_some([column.title for column in indexes])
    notes.add("columns_ignored", f"Columns that number or date the rows are not series: {titles}.")
    return [column for column in columns if column not in indexes]


def _keys_among(values: list[Column], *, is_dated: bool, notes: Notes) -> list[Column]:
    """A key stands before or after the series. Between them, ID is likelier Idaho."""
    keys = [each for each in values if is_row_key(each)]
    series = [place for place, each in enumerate(values) if each not in keys]
    keys = [key for key in keys if series and not series[0] < values.index(key) < series[-1]]
    for column in values:
        is_named = words.means(words.ROW_KEY, column.name)
        if (is_named or is_dated) and column not in keys and may_be_row_key(column):
            notes.add(
                "suspect_values",
                f"{quote(column.title)} looks like a key to the rows, but was kept as a series. "
                "Pick the one to test with `column`.",
            )
    return keys


def _is_spare(column: Column, groups: list[Indices], almanac: Almanac | None) -> bool:
    if column.role or (almanac and almanac.explains(column, named=False)):
        return True
    if column.grid.transposed or column.count(Kind.NUMBER) < FEWEST_VALUES:
        return False
    head = column.peek(groups[0][:100])
    moves = np.diff(head[~np.isnan(head)])
    if moves.any():
        # Without a year to go with them, months and days still move as no data does.
        named = words.names_time(column.name) and not words.means(words.MAYBE_DATA, column.name)
        cycles = ((moves == 0) | (moves == 1) | (head[-len(moves) :] <= 1)).all()
        if named and cycles and not almanac:
            return True
        return _counts(head) and all(_counts(column.numbers[rows]) for rows in groups[:20])
    written = column.kinds == Kind.NUMBER
    return all(len(np.unique(column.codes[rows][written[rows]])) <= 1 for rows in groups)


def _counts(values: Floats) -> bool:
    """Whether numbers count the rows: by ones, or from 0 in even steps of any size."""
    steps = np.diff(values)
    is_even = len(values) >= FEWEST_VALUES and values[0] == 0
    return is_counter(values) or bool(is_even and np.ptp(steps) < 0.01 * abs(steps[0]))


def _check_leading_zero(column: Column) -> None:
    """pandas heads an unnamed series with 0, which would pass for its first value."""
    if len(column) < 4 or column[0] != "0":
        return
    following = column.peek(slice(1, 50))
    if abs(following[0]) > 10 * np.median(abs(np.diff(following))) > 0:
        raise ambiguous(
            f"{column.cite(0)} is far from the values after it, and may be a header as pandas "
            "writes it. Set `skip_lines=1` to leave it out, or `skip_lines=0` to keep it."
        )


def _value_columns(columns: list[Column], codes: Indices) -> list[Column]:
    numeric = [column for column in columns if column.holds_numbers]
    named = [column for column in numeric if words.means(words.VALUE, column.name)]

    def describes(column: Column) -> bool:
        """Beside a column called "value", numbers that never change in a series describe it."""
        is_note = words.means(words.ANNOTATION, column.name)
        return is_note or combine(codes, column.codes).max() == codes.max()

    return [column for column in numeric if not named or column in named or not describes(column)]


def _report_unused(columns: list[Column], values: list[Column], notes: Notes) -> None:
    read = set(values)
    unused = [column for column in columns if column not in read]
    if empty := [column.title for column in unused if column.kinds.max() <= Kind.MISSING]:
        notes.add("empty_series", f"Left out for having no values: {quote_some(empty)}.")
    if texts := [column.title for column in unused if column.kinds.max() > Kind.MISSING]:
        notes.add("columns_ignored", f"Left out as descriptions, not series: {quote_some(texts)}.")


def _by_frequency(
    rows: Indices, timeline: Timeline | None, notes: Notes
) -> list[tuple[str, Indices]]:
    if timeline is None or np.ptp(timeline.frequencies[rows]) == 0:
        return [("", rows)]
    parts = [rows[positions] for positions in groups_of(timeline.frequencies[rows])]
    names = [Frequency(timeline.frequencies[part[0]]).name.lower() for part in parts]
    examples = " and ".join(timeline.source.cite(part[0]) for part in parts)
    notes.add(
        "mixed_frequencies",
        f"Periods of different lengths, such as {examples}, were split into a series each.",
    )
    return [(f" ({name})", part) for name, part in zip(names, parts, strict=True)]
