"""Groups of series for tests, and other programs' answers on them."""

import csv
import json
from pathlib import Path

import numpy as np
from scipy.signal import lfilter

import unitroot

_DATA = Path(__file__).parent.parent / "data"
_REFERENCE = json.loads((_DATA / "group_results.json").read_text())
GROUPS = _REFERENCE["groups"]


def reference_cases(*tests):
    return [case for case in _REFERENCE["cases"] if case["test"] in tests]


def published_cells(test):
    """Rows of (options, series, length or None for the limit, level, value)."""
    rows = []
    for name in ("group_critical_values.csv", "relation_critical_values.csv"):
        with (_DATA / "published" / name).open() as file:
            rows += [row for row in csv.DictReader(file) if row["test"] == test]
    cells = []
    for row in rows:
        pairs = (item.split("=") for item in row["options"].split(";"))
        options = {name: int(value) if value.isdigit() else value for name, value in pairs}
        series, nobs = options.pop("series"), None if row["T"] == "inf" else int(row["T"])
        cells.append((options, series, nobs, float(row["level"]), float(row["value"])))
    return cells


def published_point(test, cell):
    """Our critical value for one of `published_cells`."""
    options, series, nobs, level, _ = cell
    if series == 1:  # One walk is the last rank of any larger system.
        options, series = options | {"rank": 1}, 2
    spec = {"test": test, **options, "inference": None if nobs else "asymptotic"}
    found = unitroot.look_up_critical_values(
        spec, nobs=nobs or 500, series_count=series, levels=[level]
    )
    return found.critical_values[0].value


def walks(members=2, nobs=100, seed=0):
    """Independent random walks named a, b, c and so on."""
    steps = np.random.default_rng(seed).standard_normal((members, nobs))
    return {chr(ord("a") + index): row for index, row in enumerate(steps.cumsum(axis=1))}


def entries(group):
    """A mapping of series as a request has it."""
    return [{"id": name, "values": list(map(float, values))} for name, values in group.items()]


def codes(result):
    return [notice.code for notice in result.warnings]


def system(members, nobs, seed, *, spreads=0, momentum=0.0):
    """A (T, M) array: mixtures of walks and `spreads` stationary series, with AR(1) steps."""
    rng = np.random.default_rng(seed)
    steps = lfilter([1], [1, -momentum], rng.standard_normal((nobs, members)), axis=0)
    sources = steps.cumsum(axis=0)
    sources[:, :spreads] = lfilter([1], [1, -0.3], steps[:, :spreads], axis=0)
    return sources @ rng.standard_normal((members, members))


def planted_pairs(count, nobs, pairs, seed, root=0.7, noise=1.0):
    """Walks, of which `pairs` are replaced by a multiple of another plus an AR(1) spread."""
    rng = np.random.default_rng(seed)
    values = rng.standard_normal((count, nobs)).cumsum(axis=1)
    chosen = np.sort(rng.permutation(count)[: 2 * pairs].reshape(pairs, 2))
    for first, second in chosen:
        spread = lfilter([noise], [1, -root], rng.standard_normal(nobs))
        values[first] = rng.uniform(0.5, 2) * values[second] + spread
    series = {f"s{place}": row for place, row in enumerate(values)}
    return series, {(f"s{first}", f"s{second}") for first, second in chosen}
