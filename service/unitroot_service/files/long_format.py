"""Tables that hold several series one under another, told apart by label columns."""

import unicodedata
from functools import reduce

import numpy as np

from unitroot_service.files import words
from unitroot_service.files.axis import holds_numbers, named_column
from unitroot_service.files.grid import Column, Indices, combine
from unitroot_service.files.models import FileOptions
from unitroot_service.files.notes import Notes, quote
from unitroot_service.files.numeric_dates import part_of_year
from unitroot_service.files.spellings import Kind
from unitroot_service.files.timeline import Timeline

_FEWEST_ROWS = 3
_MOST_KEYS = 60


def key_columns(
    timeline: Timeline | None, columns: list[Column], options: FileOptions
) -> list[Column]:
    """The columns whose labels, together, say which series a row belongs to."""
    if options.id_column == "none":
        return []
    keys = [named_column(columns, "id_column", options.id_column)] if options.id_column else []
    numeric = [column for column in columns if holds_numbers(column)]
    candidates = [
        column
        for column in columns[:_MOST_KEYS]
        if column not in keys and _could_be_key(column, numeric)
    ]
    if timeline is None:
        return keys or _undated_keys(candidates)
    moments = timeline.codes()
    rows = len(moments)
    many_repeats = moments.max() + 1 <= 0.9 * rows
    for key in keys:
        moments = combine(moments, key.codes)
    # Names that say "identifier" go first, then other labels, then whole numbers.
    candidates.sort(key=lambda column: (not _is_identifier(column), column in numeric))
    for column in candidates:
        repeats = rows - int(moments.max()) - 1
        if not repeats:
            break
        finer = combine(moments, _labels(column).codes)
        gain = int(finer.max() - moments.max())
        plausible = many_repeats or (column not in numeric and _in_blocks(column))
        if gain and (_is_identifier(column) or (plausible and gain >= _FEWEST_ROWS)):
            keys.append(column)
            moments = finer
    # Series that follow one another in time repeat no date.
    keys = keys or [each for each in candidates if _is_identifier(each) and _in_blocks(each)][:1]
    return sorted(keys, key=columns.index)


def group_codes(
    keys: list[Column], length: int, timeline: Timeline | None, notes: Notes
) -> tuple[Indices, list[Column]]:
    """A code for each row's series, and the key columns with every row labelled."""
    labelled = [_labels(key) for key in keys]
    codes = np.zeros(length, np.int64)
    for key in labelled:
        codes = combine(codes, key.codes)
    if timeline is not None:
        for place, key in enumerate(labelled):
            unified = _one_spelling(key)
            if unified is key:
                continue
            trial = [*labelled[:place], unified, *labelled[place + 1 :]]
            merged = reduce(combine, (column.codes for column in trial))
            # Labels that share a date, such as a and A, are different series after all.
            if combine(merged, timeline.codes()).max() == combine(codes, timeline.codes()).max():
                odd = int((unified.cells != key.cells).argmax())
                notes.add(
                    "labels_merged", f"{key.cite(odd)} was read as {quote(unified.cells[odd])}."
                )
                labelled, codes = trial, merged
    return codes, labelled


def _one_spelling(key: Column) -> Column:
    """Labels that differ only in case, spacing or a final stop, as their commonest spelling."""
    _, firsts, counts = np.unique(key.codes, return_index=True, return_counts=True)
    usual: dict[str, int] = {}
    chosen = firsts.copy()
    for code in np.argsort(-counts, kind="stable").tolist():
        label = unicodedata.normalize("NFKC", key.cells[firsts[code]]).casefold()
        chosen[code] = usual.setdefault(" ".join(label.split()).rstrip("."), firsts[code])
    return key if len(usual) == len(firsts) else key.take(chosen[key.codes])


def constant_identifiers(columns: list[Column]) -> list[Column]:
    """Columns that name the only series of a long table."""
    return [
        column
        for column in columns
        if _is_identifier(column) and column.kinds[0] == Kind.TEXT and column.distinct == 1
    ]


def _labels(column: Column) -> Column:
    """Pivot tables write a label once, on the first of its rows."""
    blanks = column.count(Kind.BLANK)
    return (
        column.filled_down() if blanks and column.distinct > (len(column) - blanks) / 2 else column
    )


def _is_identifier(column: Column) -> bool:
    return words.means(words.IDENTIFIER, column.name)


def _could_be_key(column: Column, numeric: list[Column]) -> bool:
    if words.means(words.ANNOTATION, column.name) or column.count(Kind.DATE) > len(column) / 2:
        return False
    if column in numeric:
        shapes = (shape for shape, _ in column.by_shape())
        is_data = words.means(words.VALUE, column.name) or any("." in shape for shape in shapes)
        if is_data or (column is numeric[-1] and not _is_identifier(column)) or len(numeric) == 1:
            return False
    return 1 < column.distinct <= len(column) / _FEWEST_ROWS


def _in_blocks(column: Column) -> bool:
    labels = _labels(column)
    return int(np.count_nonzero(np.diff(labels.codes))) == labels.distinct - 1


def _undated_keys(candidates: list[Column]) -> list[Column]:
    """With no dates to repeat, a key is named as one, or labels blocks of rows or takes turns."""
    for column in candidates:
        if _is_identifier(column):
            return [column]
    for column in candidates:
        first = column.cells[0]
        if holds_numbers(column) or part_of_year(first) or words.means(words.WEEKDAY, first):
            continue
        in_turns = (column.codes == np.arange(len(column)) % column.distinct).all()
        if (in_turns or _in_blocks(column)) and not words.names_time(column.name):
            return [column]
    return []
