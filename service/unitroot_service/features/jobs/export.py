"""The rows of a job's stored result, for its CSV."""

import json
import re
from collections.abc import Iterator
from typing import Any

from unitroot.interrupt import checkpoint

Row = dict[str, Any]

_NEXT_ROW = re.compile(r"\s*,\s*")


def stored_rows(result: bytes, field: str) -> Iterator[Row]:
    """The objects in the first list named `field`.

    They are parsed one at a time: all at once would stall the event loop and take gigabytes.
    """
    document, decoder = result.decode(), json.JSONDecoder()
    before_row = re.search(rf'"{field}":\s*\[\s*', document)
    while before_row and document[before_row.end()] != "]":
        checkpoint()
        row, end = decoder.raw_decode(document, before_row.end())
        yield row
        before_row = _NEXT_ROW.match(document, end)
