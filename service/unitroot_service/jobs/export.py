"""A job's result as CSV."""

import csv
import io
from collections.abc import Iterator
from typing import Any

import orjson

Row = dict[str, Any]

_FORMULA_STARTS = tuple("=+-@＝＋－＠")
# A spreadsheet set to another separator, or careless of quotes, starts a new cell after these.
_CELL_BREAKS = ";,\t\r\n"
_BATCH_RESULT_COLUMNS = (
    *("test", "form", "statistic", "p_value", "p_value_extrapolated", "level", "reject"),
    *("null_hypothesis", "nobs", "nobs_used", "lags", "bandwidth"),
)


def result_as_csv(kind: str, result: bytes) -> bytes:
    document = orjson.loads(result)
    rows = list(_batch_rows(document) if kind == "batch" else _study_rows(document))
    text = io.StringIO()
    writer = csv.writer(text)
    columns = list(dict.fromkeys(name for row in rows for name in row))
    writer.writerow(columns)
    writer.writerows([_cell(row.get(name)) for name in columns] for row in rows)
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
    if isinstance(value, list | dict):
        value = orjson.dumps(value).decode()
    return inert(value) if isinstance(value, str) else value


def _study_rows(document: Row) -> Iterator[Row]:
    yield from document["quantiles" if "quantiles" in document else "rows"]


def _batch_rows(document: Row) -> Iterator[Row]:
    for row in document["results"]:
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
