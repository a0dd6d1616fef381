"""What the child process is asked to do, and within which limits."""

from typing import NamedTuple


class ExcessError(Exception):
    """The file is over a limit."""


class Task(NamedTuple):
    kind: str
    sheet: str | None
    size: int
    max_bytes: int
    max_cells: int
    max_sheets: int

    @property
    def seconds(self) -> int:
        return 10 + self.max_bytes // 2**22

    @property
    def memory(self) -> int:
        return 768 * 2**20 + min(20 * self.size, 8 * self.max_bytes)

    def check_cells(self, cells: int) -> None:
        within(cells, self.max_cells, "cells")

    def check_text(self, letters: int) -> None:
        within(letters, self.max_bytes, "bytes of text")


def within(amount: int, limit: int, unit: str) -> None:
    if amount > limit:
        raise ExcessError(f"The file holds {amount:,} {unit}, over the limit of {limit:,}.")
