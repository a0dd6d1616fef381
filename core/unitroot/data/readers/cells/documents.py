"""JSON as tables: the largest one in the document, however it is nested."""

import json
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from unitroot.data.readers.cells.budget import Budget
from unitroot.data.readers.cells.metrics import Rows, check_answer, point_tables
from unitroot.data.readers.cells.outline import check_outline
from unitroot.data.readers.cells.typed import NAME, as_text
from unitroot.data.readers.models import FEWEST_VALUES
from unitroot.data.readers.notes import Notes, quote_some, too_large, unreadable
from unitroot.interrupt import checkpoint

_LONGEST_PATH = 60
_CONTAINERS = {dict, list}
_MAX_TABLES = 10_000
# Small lists that only describe the data may outnumber the tables that are read.
_MAX_CANDIDATES = 10 * _MAX_TABLES
_START = re.compile(rb'(?:\s*+(?://|#|```).*+)*+\s*+(?=\{\s*"|\[\s*[\[{])')


def is_json(text: bytes) -> bool:
    """A comment or a Markdown fence may stand around it."""
    return _START.match(text) is not None


def json_tables(text: bytes, budget: Budget, notes: Notes) -> list[str]:
    text = text[start.end() :] if (start := _START.match(text)) else text
    check_outline(text, budget)
    check_answer(document := _parsed(text.decode().rstrip().removesuffix("```")))
    if named := _named_series(document):
        return _as_texts(named)
    tables = list(islice(_tables(document, "", budget), _MAX_CANDIDATES + 1))
    if len(tables) > _MAX_CANDIDATES:
        raise too_large(f"The JSON holds over {_MAX_CANDIDATES:,} small tables, the limit.")
    if not tables:
        raise unreadable("The JSON holds no list of records and no lists of values.")
    if len(tables) > 1:
        tables.sort(key=lambda found: -sum(map(_size, found[1])))
    header, length = tables[0][1][0][0], len(tables[0][1][0])
    alike = [rows for _, parts in tables if parts[0][0] == header for rows in parts]
    large = [(path, parts[0][0]) for path, parts in tables if len(parts[0]) > length / 2]
    if others := [path for path, names in large if names != header]:
        notes.add("columns_ignored", f"Only the largest table was read, not {quote_some(others)}.")
    return _as_texts(alike)


def _parsed(text: str) -> Any:
    try:
        lines = re.match(r"\s*\{.*\}\s*\n\{", text) and text.strip().split("\n")
        return [json.loads(each) for each in lines if each] if lines else json.loads(text)
    except json.JSONDecodeError as error:
        raise unreadable(f"The file starts as JSON but is not valid: {error}.") from None
    except ValueError:  # Python's limit on the digits of a whole number.
        raise unreadable("A number in the JSON is too long.") from None


def _check_table_count(count: int) -> None:
    if count > _MAX_TABLES:
        raise too_large(f"The JSON holds over {_MAX_TABLES:,} tables or series, the limit.")


def _as_texts(tables: list[Rows]) -> list[str]:
    _check_table_count(len(tables))
    return list(map(as_text, tables))


def _size(rows: Rows) -> int:
    return sum(not isinstance(cell, list | dict) for row in rows for cell in row)


def _named_series(document: Any) -> list[Rows]:
    """A table for each of `series: [{id, values, dates}]`, as this service takes and gives."""
    items: Any = document.get("series") if isinstance(document, dict) else document
    if not _all(items, dict) or not all(isinstance(each.get("values"), list) for each in items):
        return []
    _check_table_count(len(items))
    if any(_all(each["values"], list) for each in items):  # Points, not plain values.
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


def _from_records(records: list[dict[str, Any]], budget: Budget) -> Rows:
    flat: list[dict[str, Any]] = []
    names: dict[str, Any] = {}
    for record in records:
        is_flat = _CONTAINERS.isdisjoint(map(type, record.values()))
        flat.append(record if is_flat else _leaves(record, "", {}))
        known = len(names)
        names.update(flat[-1])
        if len(names) > known:  # Each new name is a column as long as the table.
            budget.spend((len(names) - known) * len(records), 0)
    return [list(names), *([*map(record.get, names)] for record in flat)]


def _leaves(record: dict[str, Any], prefix: str, found: dict[str, Any]) -> dict[str, Any]:
    for name, value in record.items():
        if isinstance(value, dict):
            _leaves(value, f"{prefix}{name}."[-_LONGEST_PATH:], found)
        elif not isinstance(value, list):
            found[prefix + name] = value
    return found


def _tables(node: Any, path: str, budget: Budget) -> Iterator[tuple[str, list[Rows]]]:
    """Records, rows, columns or a mapping from dates, wherever they are. Series that each have
    their own points are one table in several parts."""
    checkpoint()
    children = list(node.values()) if isinstance(node, dict) else node
    if _all(node, dict):
        if parts := point_tables(node):
            yield path, parts
            return
        yield path, [_from_records(node, budget)]
    elif _all(node, list):
        yield path, [node]
    elif isinstance(node, dict) and _all(node.get("data"), list) and "columns" in node:
        rows = [node["columns"], *node["data"]]  # As pandas splits a frame.
        if not _all(rows, list):
            return
        if isinstance(index := node.get("index"), list) and len(index) == len(rows) - 1:
            rows = [[label, *row] for label, row in zip(["", *index], rows, strict=True)]
        yield path, [rows]
        return
    elif isinstance(node, dict):
        lists = {name: each for name, each in node.items() if _all(each, str | int | float | None)}
        # Short lists deeper down describe the data.
        if (longest := max(map(len, lists.values()), default=0)) >= (FEWEST_VALUES if path else 1):
            yield path, [_from_columns({k: v for k, v in lists.items() if len(v) > longest / 2})]
        elif all(re.match(r"-?\d", name) for name in node) and len(node) > 2:
            records = (each if isinstance(each, dict) else {"value": each} for each in children)
            keyed = [{"": name} | each for name, each in zip(node, records, strict=True)]
            yield path, [_from_records(keyed, budget)]
            return
        elif _all(children, dict) and len({tuple(each) for each in children}) == 1:
            columns = {name: list(each.values()) for name, each in node.items()}
            yield path, [_from_columns({"": list(children[0])} | columns)]
    for name, child in node.items() if isinstance(node, dict) else enumerate(node):
        if child and isinstance(child, dict | list) and (isinstance(node, dict) or len(node) < 100):
            yield from _tables(child, f"{path}/{name}"[-_LONGEST_PATH:], budget)
