"""Tables that stand one under another with the same header, told apart by captions or dates."""

from functools import reduce

import numpy as np

from unitroot.data.readers import words
from unitroot.data.readers.cells.arrays import Indices, codes_of, combine
from unitroot.data.readers.cells.grid import Column
from unitroot.data.readers.models import FileOptions
from unitroot.data.readers.notes import Notes
from unitroot.data.readers.spellings import Kind
from unitroot.data.readers.tables.body import Body
from unitroot.data.readers.tables.header import clean_name
from unitroot.data.readers.time.timeline import Timeline

FEWEST_ROWS = 3


def _captions(column: Column, body: Body) -> tuple[list[str], Indices]:
    """The lines of one cell that head parts of a table, and the one that each row is under."""
    grid, above = column.grid, np.concatenate([body.head, body.captions])
    kinds = grid.kinds[above]
    captions = above[(np.count_nonzero(kinds, axis=1) == 1) & (kinds == Kind.TEXT).any(axis=1)]
    texts = Column(grid, captions, grid.kinds[captions].argmax(axis=1), "")[:]
    is_title = [not text.startswith("```") and text != column.name for text in texts]
    captions, titles = captions[is_title], ["", *map(clean_name, texts[is_title])]
    is_parted = len(captions) > 0 and captions[-1] > column.rows[0]
    return titles, np.searchsorted(captions, column.rows) * is_parted


def undated_stack(
    column: Column, body: Body, options: FileOptions, notes: Notes
) -> tuple[Indices, list[list[str]]]:
    """Where the header comes again, only a caption tells a new table from the next page."""
    titles, own = _captions(column, body)
    names = [titles[each] for each in own.tolist()]
    tables = dict.fromkeys(names)
    again = body.captions[column.grid[body.captions, column.columns[0]] == column.name]
    if column.name and len(again) and options.id_column != "none":
        seen = f"The header comes again at {column.grid.place(again[0])}"
        are_pages = any(words.mentions(words.CONTINUED, name) for name in tables)
        if len(tables) > 1 and all(tables) and not are_pages:
            reading = "so each caption heads a table. To join them, set `id_column=none`"
            notes.add("layout_assumed", f"{seen}, {reading}.")
            return codes_of(names), [[name] for name in tables]
        reading = "and the rows were read as running on. Put different series in different columns"
        notes.add("layout_assumed", f"{seen}, {reading}.")
    return np.zeros_like(own), [[]]


def dated_stack(
    timeline: Timeline, columns: list[Column], body: Body, options: FileOptions, notes: Notes
) -> tuple[Indices, list[list[str]]]:
    """Where the dates start again there is a new table, named by its caption or its number."""
    rows, moments = timeline.source.rows, timeline.codes()
    titles, own = _captions(columns[-1], body)
    codes = np.unique(codes_of(titles)[own], return_inverse=True)[1]

    steps = np.diff(timeline.instants)
    restarts = (steps * np.sign(np.median(steps)) < 0) | (np.diff(own) != 0)
    tables = np.concatenate([[0], restarts.cumsum()])
    places = combine(codes, moments)
    values = reduce(combine, [column.codes for column in columns[-20:]])
    # Rows that were merely written twice agree with each other.
    conflicts = combine(places, values).max() - places.max()
    apart = combine(tables, moments).max() + 1 == len(rows) >= 2 * FEWEST_ROWS * (tables[-1] + 1)
    overlap = moments.max() < 1.5 * np.bincount(tables).max()
    numbered = apart and overlap and conflicts > 0.25 * len(rows) and options.duplicates == "refuse"
    if numbered and options.id_column != "none":
        codes = tables
        notes.add(
            "layout_assumed",
            f"The dates start again at {timeline.source.cite(restarts.argmax() + 1)}, so each run "
            "was read as a table of its own. For one series, set `duplicates`.",
        )
    firsts = own[np.unique(codes, return_index=True)[1]]
    # A caption names only the first table after it.
    names = [titles[each] for each in firsts * (np.diff(firsts, prepend=0) != 0)]
    labels = [[name or f"table {number}"] for number, name in enumerate(names, 1)]
    return codes, labels if len(labels) > 1 else [[]]
