"""JSON as tables: the largest one in the document, however it is nested."""

import json
import re
from collections.abc import Iterator
from typing import Any

from unitroot.data.readers.cells.convert import as_text
from unitroot.data.readers.cells.grid import NAME
from unitroot.data.readers.models import FEWEST_VALUES
from unitroot.data.readers.notes import Notes, check_size, quote_some, too_large, unreadable

Rows = list[list[Any]]
_LONGEST_PATH = 60
_MAX_TABLES = 10_000


def json_in(text: bytes) -> str | None:
    """The text if it is JSON, without a comment or a Markdown fence around it."""
    found = re.match(rb'(?:\s*+(?://|#|```).*+)*+\s*+(?=\{\s*"|\[\s*[\[{])', text)
    return found and text[found.end() :].decode().rstrip().removesuffix("```")


def json_tables(text: str, max_cells: int, notes: Notes) -> list[str]:
    check_size(sum(map(text.count, ",[{")), 1, max_cells)
    try:
        lines = re.match(r"\s*\{.*\}\s*\n\{", text) and text.strip().split("\n")
        document = [json.loads(each) for each in lines if each] if lines else json.loads(text)
        if named := _named_series(document):
            return _as_texts(named)
        tables = sorted(_tables(document, "", max_cells), key=lambda table: -_size(table[1]))
    except (json.JSONDecodeError, RecursionError) as error:
        raise unreadable(f"The file starts as JSON but is not valid: {error}.") from None
    except ValueError as error:  # Ours, or Python's limit on the digits of a whole number.
        raise error if error.args[1:] else unreadable("A number in the JSON is too long.") from None
    if not tables:
        raise unreadable("The JSON holds no list of records and no lists of values.")
    largest = tables[0][1]
    alike = [rows for _, rows in tables if rows[0] == largest[0]]
    large = [(path, rows) for path, rows in tables if len(rows) > len(largest) / 2]
    if others := [path for path, rows in large if rows[0] != largest[0]]:
        notes.add("columns_ignored", f"Only the largest table was read, not {quote_some(others)}.")
    return _as_texts(alike)


def _as_texts(tables: list[Rows]) -> list[str]:
    if len(tables) > _MAX_TABLES:
        raise too_large(f"The JSON holds over {_MAX_TABLES:,} tables or series, the limit.")
    return list(map(as_text, tables))


def _size(rows: Rows) -> int:
    return sum(not isinstance(cell, list | dict) for row in rows for cell in row)


def _named_series(document: Any) -> list[Rows]:
    """A table for each of `series: [{id, values, dates}]`, as this service takes and gives."""
    items: Any = document.get("series") if isinstance(document, dict) else document
    if not _all(items, dict) or not all(isinstance(each.get("values"), list) for each in items):
        return []
    tables = []
    for number, item in enumerate(items, 1):
        dates = {"date": item["dates"]} if isinstance(item.get("dates"), list) else {}
        tables.append(_from_columns(dates | {f"{NAME}{item.get('id', number)}": item["values"]}))
    return tables


def _all(items: Any, kind: Any) -> bool:
    return isinstance(items, list) and bool(items) and all(isinstance(each, kind) for each in items)


def _from_columns(columns: dict[str, list[Any]]) -> Rows:
    if len({len(column) for column in columns.values()}) > 1:
        raise unreadable(f"The JSON lists {quote_some(list(columns))} differ in length.")
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def _from_records(records: list[dict[str, Any]], max_cells: int) -> Rows:
    flat = [dict(_leaves(record)) for record in records]
    names = list(dict.fromkeys(name for record in flat for name in record))
    check_size(len(flat), len(names), max_cells)
    return [names, *([record.get(name) for name in names] for record in flat)]


def _leaves(record: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in record.items():
        if isinstance(value, dict):
            yield from _leaves(value, f"{prefix}{name}."[-_LONGEST_PATH:])
        elif not isinstance(value, list):
            yield prefix + name, value


def _tables(node: Any, path: str, max_cells: int) -> Iterator[tuple[str, Rows]]:
    """Records, rows, columns or a mapping from dates, wherever they are."""
    children = list(node.values()) if isinstance(node, dict) else node
    if _all(node, dict):
        yield path, _from_records(node, max_cells)
    elif _all(node, list):
        yield path, node
    elif isinstance(node, dict) and _all(node.get("data"), list) and "columns" in node:
        rows = [node["columns"], *node["data"]]  # As pandas splits a frame.
        if not _all(rows, list):
            return
        if isinstance(index := node.get("index"), list) and len(index) == len(rows) - 1:
            rows = [[label, *row] for label, row in zip(["", *index], rows, strict=True)]
        yield path, rows
        return
    elif isinstance(node, dict):
        lists = {name: each for name, each in node.items() if _all(each, str | int | float | None)}
        # Short lists deeper down describe the data.
        if (longest := max(map(len, lists.values()), default=0)) >= (FEWEST_VALUES if path else 1):
            yield path, _from_columns({k: v for k, v in lists.items() if len(v) > longest / 2})
        elif all(re.match(r"-?\d", name) for name in node) and len(node) > 2:
            records = (each if isinstance(each, dict) else {"value": each} for each in children)
            keyed = [{"": name} | each for name, each in zip(node, records, strict=True)]
            yield path, _from_records(keyed, max_cells)
            return
        elif _all(children, dict) and len({tuple(each) for each in children}) == 1:
            columns = {name: list(each.values()) for name, each in node.items()}
            yield path, _from_columns({"": list(children[0])} | columns)
    for name, child in node.items() if isinstance(node, dict) else enumerate(node):
        if isinstance(child, dict | list) and (isinstance(node, dict) or len(node) < 100):
            yield from _tables(child, f"{path}/{name}"[-_LONGEST_PATH:], max_cells)
