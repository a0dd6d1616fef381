"""The size and depth of a JSON text, measured before it is parsed."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from unitroot.data.readers.cells.budget import Budget
from unitroot.data.readers.notes import check_depth, check_length, check_size, too_large

_PIECE_BYTES = 2**20
_IS_MARK = bytes(byte in b'[]{},"' for byte in range(256))
_DEPTH_CHANGE = np.array([(byte in b"[{") - (byte in b"]}") for byte in range(256)], np.int8)


class Outline(NamedTuple):
    """The brackets and commas outside strings."""

    positions: NDArray[np.intp]
    marks: NDArray[np.uint8]
    depths: NDArray[np.int64]
    """After each."""
    unfinished: bytes
    """The open quotation mark and backslash that the text's next piece has to start with."""


def outline_of(text: bytes) -> Outline:
    if b"\\" in text:
        text = text.replace(b"\\\\", b"__").replace(b'\\"', b"__")
    positions = np.flatnonzero(np.frombuffer(text.translate(_IS_MARK), np.bool_))
    marks = np.frombuffer(text, np.uint8)[positions]
    is_quote = marks == ord('"')
    quoted = np.logical_xor.accumulate(is_quote)
    outside = ~(quoted | is_quote)
    marks = marks[outside]
    depths = np.cumsum(_DEPTH_CHANGE[marks], dtype=np.int64)
    unfinished = b'"' * bool(quoted[-1:].any()) + b"\\" * text.endswith(b"\\")
    return Outline(positions[outside], marks, depths, unfinished)


def check_outline(text: bytes, budget: Budget) -> None:
    depth = objects = commas = 0
    unfinished = b""
    for start in range(0, len(text), _PIECE_BYTES):
        _, marks, depths, unfinished = outline_of(unfinished + text[start : start + _PIECE_BYTES])
        check_depth(depth + int(depths.max(initial=0)), "JSON")
        depth += int(depths[-1:].sum())
        objects += int(np.count_nonzero(_DEPTH_CHANGE[marks] > 0))
        commas += int(np.count_nonzero(marks == ord(",")))
        if objects > budget.max_objects:
            raise too_large(
                f"The JSON has over {budget.max_objects:,} objects and lists, the limit for a file "
                "of its size. The same table as CSV takes less."
            )
        check_size(commas + 1, 1, budget.max_cells)
    if commas < objects:  # Records of one field each are one series.
        check_length(commas + 1 - text.count(b"null"), budget.max_length)
