"""Groups of series for tests, and other programs' answers on them."""

import csv
import json
from pathlib import Path

import numpy as np

_DATA = Path(__file__).parent.parent / "data"
_REFERENCE = json.loads((_DATA / "group_results.json").read_text())
GROUPS = _REFERENCE["groups"]


def reference_cases(*tests):
    return [case for case in _REFERENCE["cases"] if case["test"] in tests]


def published_cells(test):
    """Rows of (options, series, length or None for the limit, level, value)."""
    with (_DATA / "published" / "group_critical_values.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["test"] == test]
    cells = []
    for row in rows:
        pairs = (item.split("=") for item in row["options"].split(";"))
        options = {name: int(value) if value.isdigit() else value for name, value in pairs}
        series, nobs = options.pop("series"), None if row["T"] == "inf" else int(row["T"])
        cells.append((options, series, nobs, float(row["level"]), float(row["value"])))
    return cells


def walks(members=2, nobs=100, seed=0):
    """Independent random walks named a, b, c and so on."""
    steps = np.random.default_rng(seed).standard_normal((members, nobs))
    return {chr(ord("a") + index): row for index, row in enumerate(steps.cumsum(axis=1))}


def entries(group):
    """A mapping of series as a request has it."""
    return [{"id": name, "values": list(map(float, values))} for name, values in group.items()]


def codes(result):
    return [notice.code for notice in result.warnings]
