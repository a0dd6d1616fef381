"""Tables that hold several series one under another, told apart by labels."""

import unicodedata
from functools import reduce

import numpy as np

from unitroot.data.readers import words
from unitroot.data.readers.cells.arrays import Indices, combine
from unitroot.data.readers.cells.grid import Column
from unitroot.data.readers.models import FileOptions
from unitroot.data.readers.notes import Notes, check_series_count, quote
from unitroot.data.readers.series.stacks import FEWEST_ROWS, dated_stack, undated_stack
from unitroot.data.readers.spellings import Kind
from unitroot.data.readers.tables.body import Body
from unitroot.data.readers.tables.header import clean_name
from unitroot.data.readers.time.axis import named_column
from unitroot.data.readers.time.timeline import Frequency, Timeline
from unitroot.data.readers.time.units import part_of_year

_MOST_KEYS = 60


def find_groups(
    timeline: Timeline | None, columns: list[Column], body: Body, options: FileOptions, notes: Notes
) -> tuple[list[Column], Indices, list[list[str]]]:
    """The columns of labels, a code for each row's series, and the labels of each code."""
    keys = _key_columns(timeline, columns, options)
    units = [column for column in columns if column.role == "unit" and not options.id_column]
    if units and not _part_alike(keys, units[0]):
        keys = units
    if timeline and not keys and len(timeline.distinct().times) <= 0.9 * len(timeline.times):
        return [], *dated_stack(timeline, columns, body, options, notes)
    if not (keys or timeline) and len(body.captions):
        return [], *undated_stack(columns[-1], body, options, notes)
    if not keys:
        return [], np.zeros(len(columns[0]), np.int64), [[]]
    unsure = [key for key in keys if not timeline or _may_be_times(key, timeline)]
    if unsure and not (options.id_column or units):
        notes.add(
            "layout_assumed",
            f"The rows were split into series by {quote(unsure[0].title)}. For one series, set "
            f"`id_column=none`{' and `duplicates=keep`' if timeline else ''}.",
        )
    codes, labelled = _group_codes(keys, timeline, notes)
    firsts = np.unique(codes, return_index=True)[1]
    return keys, codes, [[clean_name(key[row]) for key in labelled] for row in firsts]


def _part_alike(keys: list[Column], unit: Column) -> bool:
    """Whether some labels tell the file's own units apart, and so may name them."""
    if not keys:
        return False
    codes = reduce(combine, (key.codes for key in keys))
    return bool(codes.max() == unit.codes.max() == combine(codes, unit.codes).max())


def _key_columns(
    timeline: Timeline | None, columns: list[Column], options: FileOptions
) -> list[Column]:
    """The columns whose labels, together, say which series a row belongs to."""
    if options.id_column == "none":
        return []
    keys = [named_column(columns, "id_column", options.id_column)] if options.id_column else []
    numeric = [column for column in columns if column.holds_numbers]
    candidates = [each for each in columns[:_MOST_KEYS] if _could_be_key(each, numeric)]
    candidates = [each for each in candidates if each not in keys]
    if timeline is None or not candidates:
        return keys or _undated_keys(candidates)
    moments = timeline.codes()
    rows = len(moments)
    many_repeats = moments.max() + 1 <= 0.9 * rows
    most_at_once = np.bincount(moments).max()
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
        if column in numeric and column.distinct > 2 * most_at_once:
            plausible = _in_blocks(column) and many_repeats  # Or any counts would do as labels.
        if gain and (_is_identifier(column) or (plausible and gain >= FEWEST_ROWS)):
            keys.append(column)
            moments = finer
    # Series that follow one another in time repeat no date.
    keys = keys or [each for each in candidates if _is_identifier(each) and _in_blocks(each)][:1]
    return sorted(keys, key=columns.index)


def _group_codes(
    keys: list[Column], timeline: Timeline | None, notes: Notes
) -> tuple[Indices, list[Column]]:
    """A code for each row's series, and the key columns with every row labelled."""
    labelled = [_labels(key) for key in keys]
    codes = reduce(combine, (key.codes for key in labelled))
    check_series_count(int(codes.max()) + 1)
    if timeline is not None:
        for place, key in enumerate(labelled):
            unified = key if key.role == "unit" else _one_spelling(key)
            if unified is key:
                continue
            trial = [*labelled[:place], unified, *labelled[place + 1 :]]
            merged = reduce(combine, (column.codes for column in trial))
            # Labels that share a date, such as a and A, are different series after all.
            if combine(merged, timeline.codes()).max() == combine(codes, timeline.codes()).max():
                odd = int((unified[:] != key[:]).argmax())
                notes.add("labels_merged", f"{key.cite(odd)} was read as {quote(unified[odd])}.")
                labelled, codes = trial, merged
    return codes, labelled


def _one_spelling(key: Column) -> Column:
    """Labels that differ only in case, spacing or a final stop, as their commonest spelling."""
    _, firsts, counts = np.unique(key.codes, return_index=True, return_counts=True)
    usual: dict[str, int] = {}
    chosen = firsts.copy()
    for code in np.argsort(-counts, kind="stable").tolist():
        label = unicodedata.normalize("NFKC", key[firsts[code]]).casefold()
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
    is_sparse = blanks and column.distinct > (len(column) - blanks) / 2
    return column.filled_down() if is_sparse else column


def _is_identifier(column: Column) -> bool:
    return words.means(words.IDENTIFIER, column.name)


def _may_be_times(key: Column, timeline: Timeline) -> bool:
    """Labels that mostly name parts of a year may, and bare numbers, and four or twelve labels
    that take turns in each year. Under the name of an identifier, it takes both of the last."""
    is_annual = timeline.frequencies[0] == Frequency.ANNUAL
    if is_annual and np.mean([bool(part_of_year(label)) for label in key[:50]]) > 0.5:
        return True
    fills_years = is_annual and key.distinct in (4, 12)
    signs = key.holds_numbers, fills_years and not _in_blocks(key)
    return all(signs) if _is_identifier(key) else any(signs)


def _could_be_key(column: Column, numeric: list[Column]) -> bool:
    if words.means(words.ANNOTATION, column.name) or column.count(Kind.DATE) > len(column) / 2:
        return False
    if column in numeric:
        if (column is numeric[-1] and not _is_identifier(column)) or len(numeric) == 1:
            return False
        has_decimals = any("." in shape for shape, _, _ in column.by_shape())
        if has_decimals or words.means(words.VALUE, column.name):
            return False
    return 1 < column.distinct <= len(column) / FEWEST_ROWS


def _in_blocks(column: Column) -> bool:
    labels = _labels(column)
    return int(np.count_nonzero(np.diff(labels.codes))) == labels.distinct - 1


def _undated_keys(candidates: list[Column]) -> list[Column]:
    """With no dates to repeat, a key is named as one, or labels blocks of rows or takes turns."""
    for column in candidates:
        if _is_identifier(column):
            return [column]
    for column in candidates:
        first = column[0]
        if column.holds_numbers or part_of_year(first) or words.means(words.WEEKDAY, first):
            continue
        in_turns = (column.codes == np.arange(len(column)) % column.distinct).all()
        if (in_turns or _in_blocks(column)) and not words.names_time(column.name):
            return [column]
    return []
