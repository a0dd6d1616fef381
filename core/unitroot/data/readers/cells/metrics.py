"""JSON in which each series has its labels and its own list of points, as Prometheus answers."""

from typing import Any

from unitroot.data.readers.cells.typed import NAME, stored
from unitroot.data.readers.models import FEWEST_VALUES
from unitroot.data.readers.notes import quote, unreadable
from unitroot.data.readers.spellings import Kind, field_kind

Rows = list[list[Any]]


def check_answer(document: Any) -> None:
    """Prometheus also answers with errors, and with a single moment of each series."""
    if not isinstance(document, dict):
        return
    if document.get("status") == "error" and "errorType" in document:
        error = quote(str(document.get("error"))[:200], 200)
        raise unreadable(f"The JSON is an error from Prometheus: {error}.")
    data = document.get("data", document)
    kind = data.get("resultType") if isinstance(data, dict) else None
    if kind in ("vector", "scalar", "string"):
        raise unreadable("The JSON answers an instant query. Send the answer of `query_range`.")
    if kind == "matrix" and not data.get("result"):
        raise unreadable("The JSON answers a query that matched no series.")


def point_tables(records: list[dict[str, Any]]) -> list[Rows]:
    """A table for each record, if each holds one list of pairs and has labels to name it by."""
    is_prometheus = all(isinstance(each.get("metric"), dict) for each in records)
    if is_prometheus:  # A series of histograms has no values.
        records = [each for each in records if each.get("values")]
    points = []
    for record in records:
        lists = [each for each in record.values() if _are_pairs(each)]
        if len(lists) != 1:
            return []
        points += lists
    if not is_prometheus and (len(points) < 2 or max(map(len, points)) < FEWEST_VALUES):
        return []
    labels = [_labels(each["metric"] if is_prometheus else each) for each in records]
    names = _names(labels)
    if is_prometheus:  # It writes its numbers as text.
        pairs = ([[time, stored(str(value))] for time, value in each] for each in points)
        return [[["timestamp", name], *rows] for name, rows in zip(names, pairs, strict=True)]
    # Records that only their dates tell apart are the rows of one table.
    undated = {
        tuple(text for text in each.values() if field_kind(text) != Kind.DATE) for each in labels
    }
    if len(undated) < len(names):
        return []
    return [[_header(name, rows), *rows] for name, rows in zip(names, points, strict=True)]


def _are_pairs(items: Any) -> bool:
    if not (isinstance(items, list) and items):
        return False
    return all(isinstance(each, list) and len(each) == 2 for each in items)


def _header(name: str, pairs: Rows) -> list[str]:
    """The time comes first, unless only the second place holds Unix times, as in Graphite."""

    def is_unix_time(cell: object) -> bool:
        return isinstance(cell, int) and cell >= 3e8

    times = [all(is_unix_time(pair[place]) for pair in pairs) for place in (0, 1)]
    is_number = all(isinstance(pair[0], int | float | None) for pair in pairs)
    if times[1] and not times[0] and is_number:
        return [name, "timestamp"]
    return ["timestamp" if times[0] else "", name]


def _labels(record: dict[str, Any]) -> dict[str, str]:
    """Its texts, and those of the objects in it."""
    nested = [record, *(each for each in record.values() if isinstance(each, dict))]
    return {key: text for each in nested for key, text in each.items() if isinstance(text, str)}


def _names(labels: list[dict[str, str]]) -> list[str]:
    """The metric's name, and the labels that tell the series apart."""
    shared = set.intersection(*(set(each.items()) for each in labels)) if labels else set()
    names = []
    for each in labels:
        own = [
            text for key, text in each.items() if (key, text) not in shared and key != "__name__"
        ]
        parts = [each.get("__name__", ""), *dict.fromkeys(own)]
        names.append(
            NAME + (" / ".join(filter(None, parts)) or " / ".join(each.values()) or "value")
        )
    return names
