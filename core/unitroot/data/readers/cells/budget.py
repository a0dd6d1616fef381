"""Counting cells and text before they are built."""

from unitroot.data.readers.notes import too_large

# An empty cell costs nothing in a file but does in memory, so cells have a limit too.
_BYTES_PER_CELL = 16


class Budget:
    """What the tables of one file may take together, and how long one series may be."""

    def __init__(self, max_bytes: int, max_length: int) -> None:
        self.max_bytes, self.max_length = max_bytes, max_length
        self.max_cells = max_bytes // _BYTES_PER_CELL
        self._cells = self._letters = 0

    def spend(self, cells: int, letters: int) -> None:
        self._cells, self._letters = self._cells + cells, self._letters + letters
        if self._cells > self.max_cells:
            raise too_large(f"The file spans more than the limit of {self.max_cells:,} cells.")
        if self._letters > self.max_bytes:
            raise too_large(f"The file holds over {self.max_bytes:,} bytes of text, the limit.")
