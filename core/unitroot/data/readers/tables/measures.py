"""Headers whose cells each hold a period and a measure, as `2012 Q1 Value` and `gdp_2012` do."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from unitroot.data.readers.cells.grid import Grid
from unitroot.data.readers.cells.typed import NAME
from unitroot.data.readers.spellings import Kind, date_spelling, without_flag

_HEAD_ROWS, _SAMPLE_COLUMNS = 40, 30
_LONGEST_HEADING = 200
# No date is written in more pieces than this.
_MOST_PIECES = 12
_PIECE = re.compile(r"9+|[^\W\d_]+")
_JOINERS = " _-–:;,./|"


class _Parts(NamedTuple):
    """The shapes of the two parts of a heading, and how many digits come before each."""

    period: str
    measure: str
    before_period: int
    before_measure: int


def _parts(shape: str) -> _Parts | None:
    """The longest period in a heading, and the rest."""
    if "9" not in shape or len(shape) > _LONGEST_HEADING:
        return None
    pieces = [each.span() for each in _PIECE.finditer(shape)]
    spans = [(pieces[0][0], end) for _, end in pieces[:-1][:_MOST_PIECES]]
    spans += [(start, pieces[-1][1]) for start, _ in pieces[1:][-_MOST_PIECES:]]
    inner = pieces[1:-1][:_MOST_PIECES]
    spans += [(start, end) for n, (start, _) in enumerate(inner) for _, end in inner[n : n + 3]]
    for start, end in sorted(spans, key=lambda span: span[0] - span[1]):
        period = "Y9999" if shape[start:end] == "9999" else shape[start:end]
        # Two digits after a letter, as in t_12_1, are too little to go by.
        if not (date_spelling(period) and re.search(r"9999|[^\W\d_]{3}|[qQ]|9/99?/99", period)):
            continue
        before, after = shape[:start].rstrip("([" + _JOINERS), shape[end:].lstrip(")]" + _JOINERS)
        rest = f"{before} {after}".strip(_JOINERS)
        # The measure's digits must lie together, as those of any cell do.
        if not re.search(r"[^\W\d_]|%", rest) or ("9" in before and "9" in after):
            continue
        measure = found[1] if (found := re.fullmatch(r"[(\[]([^()]*)[)\]]", rest)) else rest
        before_measure = 0 if "9" in before else period.count("9")
        return _Parts(period, measure, before.count("9"), before_measure)
    return None


def with_measures_apart(grid: Grid) -> tuple[Grid, int] | None:
    """The grid from such a header on, with its periods in one row and its measures in the next,
    and the header's place. One measure alone gets no row."""
    numbers = grid.kinds[: _HEAD_ROWS + 10] == Kind.NUMBER
    for row in range(min(_HEAD_ROWS, grid.height - 1)):
        columns = np.flatnonzero(numbers[row + 1 :].any(axis=0))
        headed = columns[grid.kinds[row, columns] == Kind.TEXT]
        if len(headed) < max(3, 0.4 * len(columns)):
            continue
        sample = grid.ids[row, headed[:: len(headed) // _SAMPLE_COLUMNS + 1]].tolist()
        if np.mean([bool(_parts(grid.shapes.texts[each])) for each in sample]) >= 0.6:
            apart = _split(grid.take(slice(row, None)))
            return (apart, row) if apart else None
    return None


def _split(grid: Grid) -> Grid | None:
    texts, kinds = grid.shapes.texts, grid.shapes.kinds
    # Beside `2012 Actual`, the Estimate of `2012 Estimate` is a measure and no mark.
    shapes = [
        each
        for each in np.unique(grid.ids[0]).tolist()
        if kinds[each] == Kind.TEXT or without_flag(texts[each]) != texts[each]
    ]
    parts = {each: found for each in shapes if (found := _parts(texts[each]))}
    fields = [text for each in parts.values() for text in (each.period, NAME + each.measure)]
    places = {shape: len(texts) + 2 * place for place, shape in enumerate(parts)}
    apart = grid.take(np.arange(-1, grid.height).clip(0))
    apart = replace(apart, shapes=grid.shapes.plus(fields))
    apart.ids[1] = apart.kinds[1] = 0
    for column, shape in enumerate(grid.ids[0].tolist()):
        if found := parts.get(shape):
            apart.ids[:2, column] = places[shape], places[shape] + 1
            apart.starts[:2, column] += np.array(found[2:], np.uint32)
            apart.kinds[:2, column] = Kind.DATE, Kind.TEXT
        elif texts[shape] == "9999":
            apart.kinds[0, column] = Kind.DATE
    dated = apart.kinds[0] == Kind.DATE
    periods, measures = apart[0, dated].tolist(), apart[1, dated].tolist()
    years = [int(each[1:]) for each in periods if re.fullmatch("Y[0-9]{4}", each)]
    if not all(1700 <= year <= 2100 for year in years) or len(set(measures)) > len(measures) / 2:
        return None
    if len(set(periods)) == len(periods):
        return apart.take(np.delete(np.arange(apart.height), 1))
    return apart if len(set(zip(periods, measures, strict=True))) == len(periods) else None
