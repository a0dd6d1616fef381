"""What a request could say in job format 1, whose clients read closed enums.

`first_format.json` is a record, and never changes. For each kind, test and nested object it has
the fields in their order, each with the words that it could hold.
"""

from importlib.resources import files
from typing import Any

import orjson

_WORDS: dict[str, dict[str, list[str]]] = orjson.loads(
    (files(__package__) / "first_format.json").read_bytes()
)


def _fields_of(value: dict[str, Any], name: str) -> dict[str, list[str]]:
    tag = value.get("kind") or value.get("test")
    return _WORDS.get(tag if isinstance(tag, str) else name, {})


def without_newer_defaults(whole: Any, changed: Any, name: str = "") -> Any:
    """A request as format 1 wrote it, followed by any newer options that are in use.

    `whole` is its dump, and `changed` its dump without defaults.
    """
    if isinstance(whole, list):
        pairs = zip(whole, changed or [None] * len(whole), strict=True)
        return [without_newer_defaults(*pair, name) for pair in pairs]
    if not isinstance(whole, dict) or not (fields := _fields_of(whole, name)):
        return whole
    changed = changed or {}
    return {
        field: without_newer_defaults(whole[field], changed.get(field), field)
        for field in (*fields, *changed)
        if field in whole
    }


def fits(value: Any, name: str = "", words: list[str] | None = None) -> bool:
    """Whether format 1 had every field and every word in `value`."""
    if isinstance(value, list):
        return all(fits(item, name, words) for item in value)
    if isinstance(value, dict):
        fields = _fields_of(value, name)
        return all(key in fields and fits(item, key, fields[key]) for key, item in value.items())
    return not isinstance(value, str) or value in (words or ())
