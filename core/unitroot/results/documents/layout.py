"""A table as it is printed, before any format has had its say."""

from collections.abc import Sequence
from typing import NamedTuple


class Entry(NamedTuple):
    """One printed cell: `-2.420`, `**` and `(3)`."""

    text: str
    marks: str = ""
    """Raised, where the format can."""
    aside: str = ""
    is_number: bool = False

    def plain(self) -> str:
        return f"{self.text}{self.marks} {self.aside}".rstrip()


class Band(NamedTuple):
    """A heading over several columns, or with one column and no name, none."""

    name: str
    headings: Sequence[str]


class Layout(NamedTuple):
    title: str
    bands: Sequence[Band]
    rows: Sequence[Sequence[Entry]]
    """The first entry of each names it."""
    notes: Sequence[str]
    """Paragraphs, none of which begins with a user's text."""

    def headings(self) -> list[str]:
        """For a format with one row of them."""
        return [
            f"{band.name}: {heading}" if band.name else heading
            for band in self.bands
            for heading in band.headings
        ]
