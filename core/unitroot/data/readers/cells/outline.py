"""The size and depth of a JSON text, measured before it is parsed."""

import numpy as np

from unitroot.data.readers.notes import check_depth, check_size, too_large

# An object takes as much memory as this many numbers do in a table.
_CELLS_PER_OBJECT = 12
_PIECE_BYTES = 2**20
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{},'))


def check_outline(text: bytes, max_cells: int) -> None:
    max_objects = max_cells // _CELLS_PER_OBJECT
    depth = objects = commas = 0
    in_text, escape = False, b""
    for start in range(0, len(text), _PIECE_BYTES):
        piece = escape + text[start : start + _PIECE_BYTES]
        if b"\\" in piece:
            piece = piece.replace(b"\\\\", b"").replace(b'\\"', b"")
        escape = b"\\" * piece.endswith(b"\\")
        marks = np.frombuffer(piece.translate(None, _NOT_STRUCTURE), np.uint8)
        quoted = np.logical_xor.accumulate(np.append(in_text, marks == ord('"')))
        marks, in_text = marks[~quoted[1:]], bool(quoted[-1])
        opens, closes = (np.isin(marks, list(pair)) for pair in (b"[{", b"]}"))
        depths = np.append(depth, opens.astype(np.int8) - closes).cumsum()
        check_depth(int(depths.max()), "JSON")
        depth, objects = int(depths[-1]), objects + int(opens.sum())
        commas += int(np.count_nonzero(marks == ord(",")))
        if objects > max_objects:
            raise too_large(f"The JSON has over {max_objects:,} objects and lists, the limit.")
        check_size(commas + objects, 1, max_cells)
