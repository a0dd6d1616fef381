"""A job's result as CSV."""

import csv
import io
import json
import re
from collections.abc import Iterator
from typing import Any

Row = dict[str, Any]

_FIRST_ROW = re.compile(r'"results":\s*\[\s*')
_NEXT_ROW = re.compile(r"\s*,\s*")
_FORMULA_STARTS = tuple("=+-@＝＋－＠")
# A spreadsheet set to another separator, or careless of quotes, starts a new cell after these.
_CELL_BREAKS = ";,\t\r\n"
_BATCH_RESULT_COLUMNS = (
    *("test", "form", "statistic", "p_value", "p_value_extrapolated", "level", "reject"),
    *("null_hypothesis", "nobs", "nobs_used", "lags", "bandwidth"),
)


def result_as_csv(kind: str, result: bytes) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    for number, row in enumerate(_batch_rows(result) if kind == "batch" else _study_rows(result)):
        if number == 0:
            writer.writerow(row.keys())
        writer.writerow(map(_cell, row.values()))
    return text.getvalue().encode()


def inert(text: str) -> str:
    """`text`, with an apostrophe before each place where a spreadsheet could see a formula."""
    marked = []
    may_start_cell = True
    for character in text:
        if may_start_cell and character in _FORMULA_STARTS:
            marked.append("'")
        marked.append(character)
        is_skipped = character in ' "' or not character.isprintable()
        may_start_cell = character in _CELL_BREAKS or (may_start_cell and is_skipped)
    cell = "".join(marked)
    # A blank or a control character in front does not stop every spreadsheet.
    return "'" + cell if cell[:1].isspace() or not cell[:1].isprintable() else cell


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return "true" if value else "false"
    return inert(value) if isinstance(value, str) else value


def _study_rows(result: bytes) -> Iterator[Row]:
    document = json.loads(result)
    yield from document["quantiles" if "quantiles" in document else "rows"]


def _stored_rows(document: str) -> Iterator[Row]:
    """Parsed one at a time: all at once would stall the event loop and take gigabytes."""
    decoder = json.JSONDecoder()
    before_row = _FIRST_ROW.search(document)
    while before_row:
        row, end = decoder.raw_decode(document, before_row.end())
        yield row
        before_row = _NEXT_ROW.match(document, end)


def _batch_rows(document: bytes) -> Iterator[Row]:
    for row in _stored_rows(document.decode()):
        result, error = row["result"] or {}, row["error"] or {}
        yield {
            "id": row["id"],
            "test_index": row["test_index"],
            **{name: result.get(name) for name in _BATCH_RESULT_COLUMNS},
            "adjusted_p_value": row["adjusted_p_value"],
            "warnings": " ".join(warning["code"] for warning in result.get("warnings", ())),
            "error_code": error.get("code"),
            "error_detail": error.get("detail"),
        }
