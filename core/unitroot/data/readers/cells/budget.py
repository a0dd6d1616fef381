"""Counting cells and text before they are built."""

from unitroot.data.readers.notes import too_large

# An empty cell costs nothing in a file but does in memory, so cells have a limit too.
_BYTES_PER_CELL = 16
# An object of JSON takes as much memory as this many cells. But a file may always hold as many as
# its size suggests, since its sender then pays for them.
_CELLS_PER_OBJECT, _SENT_BYTES_PER_OBJECT = 12, 16


class Budget:
    """What the tables of one file may take together, and how long one series may be."""

    def __init__(self, max_bytes: int, max_length: int, sent_bytes: int) -> None:
        self.max_bytes, self.max_length = max_bytes, max_length
        self.max_cells = max_bytes // _BYTES_PER_CELL
        self.max_objects = max(
            self.max_cells // _CELLS_PER_OBJECT, sent_bytes // _SENT_BYTES_PER_OBJECT
        )
        self._cells = self._letters = 0

    def spend(self, cells: int, letters: int) -> None:
        self._cells, self._letters = self._cells + cells, self._letters + letters
        if self._cells > self.max_cells:
            raise too_large(f"The file spans more than the limit of {self.max_cells:,} cells.")
        if self._letters > self.max_bytes:
            raise too_large(f"The file holds over {self.max_bytes:,} bytes of text, the limit.")
