"""From one table of a grid to the series that it holds."""

from dataclasses import dataclass

import numpy as np

from unitroot.errors import UnitRootError
from unitroot_service.files import words
from unitroot_service.files.axis import holds_numbers, split_off_time
from unitroot_service.files.body import Body
from unitroot_service.files.calendar_layout import unroll_calendar
from unitroot_service.files.grid import Column, Grid, Indices, combine, groups_of
from unitroot_service.files.header import JOINER, clean_name, name_columns
from unitroot_service.files.long_format import (
    constant_identifiers,
    group_codes,
    key_columns,
)
from unitroot_service.files.models import FileOptions
from unitroot_service.files.notes import Notes, ambiguous, quote, quote_some
from unitroot_service.files.numbers import NumberReader, rough_numbers
from unitroot_service.files.spellings import Kind
from unitroot_service.files.timeline import Frequency, Timeline

MAX_SERIES = 100_000


@dataclass(frozen=True)
class Source:
    """Where a series is. Its cells are read only if it is asked for."""

    name: str
    column: Column
    positions: Indices
    timeline: Timeline | None
    numbers: NumberReader


def check_series_count(count: int) -> None:
    if count > MAX_SERIES:
        raise UnitRootError(
            "too_large", f"The file holds over {MAX_SERIES:,} series, the limit. Split it."
        )


def find_series(grid: Grid, body: Body, options: FileOptions, notes: Notes) -> list[Source]:
    columns = name_columns(grid, body, notes)
    if len(columns) == 1 and not len(body.head) and options.skip_lines is None:
        _check_leading_zero(columns[0])
    timeline, columns = split_off_time(columns, options, notes)
    timeline, columns = unroll_calendar(timeline, columns, options, notes)
    if not any(map(holds_numbers, columns)):
        return []
    keys = key_columns(timeline, columns, options)
    if not keys and timeline is not None:
        keys = _caption_key(grid, body, timeline)
    codes, labels = group_codes(keys, len(columns[0]), timeline, notes)
    check_series_count(int(codes.max()))
    values = _value_columns([column for column in columns if column not in keys], codes)
    if timeline is None and keys and not options.id_column:
        notes.add(
            "layout_assumed",
            f"The rows were split into series by {quote(keys[0].title)}. For one series, set "
            "`id_column=none`.",
        )
    generic = len(values) == 1 and (not values[0].name or words.means(words.VALUE, values[0].name))
    if generic and not keys:
        keys = labels = constant_identifiers(columns)
    _report_unused([each for each in columns if each not in keys], values, notes)

    numbers = NumberReader(values, options, notes)
    sources: list[Source] = []
    for rows in sorted(groups_of(codes), key=lambda rows: int(rows[0])):
        label = [clean_name(key.cells[rows[0]]) for key in labels]
        parts = _by_frequency(rows, timeline, notes)
        check_series_count(len(sources) + len(parts) * len(values))
        for column in values:
            name = JOINER.join(filter(None, label if generic else [*label, column.title]))
            sources += [
                Source((name or column.title) + suffix, column, positions, timeline, numbers)
                for suffix, positions in parts
            ]
    return sources


def _check_leading_zero(column: Column) -> None:
    """pandas heads an unnamed series with 0, which would pass for its first value."""
    if len(column) < 4 or column.cells[0] != "0":
        return
    following = rough_numbers(column.take(np.arange(1, min(len(column), 50))))
    if abs(following[0]) > 10 * np.median(abs(np.diff(following))) > 0:
        raise ambiguous(
            f"{column.cite(0)} is far from the values after it, and may be a header as pandas "
            "writes it. Set `skip_lines=1` to leave it out, or `skip_lines=0` to keep it."
        )


def _value_columns(columns: list[Column], codes: Indices) -> list[Column]:
    numeric = [column for column in columns if holds_numbers(column)]
    if not any(words.means(words.VALUE, column.name) for column in numeric):
        return numeric
    # Beside a column called "value", numbers that never change in a series describe it.
    return [
        column
        for column in numeric
        if words.means(words.VALUE, column.name)
        or not (
            words.means(words.ANNOTATION, column.name)
            or combine(codes, column.codes).max() == codes.max()
        )
    ]


def _report_unused(columns: list[Column], values: list[Column], notes: Notes) -> None:
    read = set(values)
    unused = [column for column in columns if column not in read]
    if empty := [column.title for column in unused if column.kinds.max() <= Kind.MISSING]:
        notes.add("empty_series", f"Left out for having no values: {quote_some(empty)}.")
    if texts := [column.title for column in unused if column.kinds.max() > Kind.MISSING]:
        notes.add("columns_ignored", f"Left out as descriptions, not series: {quote_some(texts)}.")


def _caption_key(grid: Grid, body: Body, timeline: Timeline) -> list[Column]:
    """Where dates start again under each caption, the captions name the series."""
    above = np.concatenate([body.head, body.captions])
    kinds = grid.kinds[above]
    captions = above[(np.count_nonzero(kinds, axis=1) == 1) & (kinds == Kind.TEXT).any(axis=1)]
    rows = timeline.source.rows
    if len(captions) < 2 or captions[0] > rows[0] or timeline.codes().max() + 1 > 0.9 * len(rows):
        return []
    own = captions[np.searchsorted(captions, rows) - 1]
    return [Column(grid, own, grid.kinds[own].argmax(axis=1), "caption")]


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
