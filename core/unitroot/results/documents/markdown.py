"""A table in GitHub's Markdown, which pandoc reads too."""

import re
from collections.abc import Iterable

from unitroot.data.readers.notes import printable
from unitroot.results.documents.layout import Layout

# Markup, pandoc's mathematics and citations, and what turns a bare address into a link.
_ACTIVE = re.compile(r"[\\`*_\[\]<>|&~$^@]|:(?=//)|(?<=www)\.", re.IGNORECASE)


def _escaped(text: str) -> str:
    return _ACTIVE.sub(r"\\\g<0>", printable(text))


def _row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def as_markdown(layout: Layout) -> str:
    headings = layout.headings()
    lines = [
        _row(map(_escaped, headings)),
        _row([":--", *["--:"] * (len(headings) - 1)]),
        *(_row(_escaped(entry.plain()) for entry in row) for row in layout.rows),
    ]
    return "\n\n".join(["\n".join(lines), *map(_escaped, layout.notes)]) + "\n"
