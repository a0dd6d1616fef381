"""Explains the codes and the keys of `details` in words.

An enum or a model would close them, and a generated client would then fail on a new one.
"""

import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from unitroot.methods.catalogue import ALL_TESTS, TESTS

Node = dict[str, Any]


def read_glossary() -> Node:
    return tomllib.loads(Path(__file__).with_name("glossary.toml").read_text(encoding="utf-8"))


def details_of(glossary: Node, test: str) -> dict[str, str]:
    """The meaning of each key that the test can put in `details`."""
    meanings = {
        key: meaning
        for entry in glossary["details"]
        if test in entry["tests"]
        for key, meaning in entry["keys"].items()
    }
    remedies: dict[str, str] = glossary["details_of_one_series"]
    if test not in TESTS:
        remedies = {key: f"{meaning} By id." for key, meaning in remedies.items()}
    return meanings | remedies


def add_glossary(document: Node) -> None:
    glossary = read_glossary()
    for schema, meanings in glossary["codes"].items():
        code = document["components"]["schemas"][schema]["properties"]["code"]
        code["description"] += "\n\n" + _table("Code", meanings)
    for path, operations in document["paths"].items():
        if (test := path.rpartition("/")[2]) in ALL_TESTS:
            meanings = details_of(glossary, test)
            operations["post"]["description"] += "\n\n" + _table("In `details`", meanings)


def _table(heading: str, meanings: Mapping[str, str]) -> str:
    rows = (f"| `{name}` | {meaning} |" for name, meaning in meanings.items())
    return "\n".join([f"| {heading} | Meaning |", "| --- | --- |", *rows])
