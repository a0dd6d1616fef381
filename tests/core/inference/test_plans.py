"""The planner against the plans of release 9e3d753, and the builder against the shipped files."""

import gzip
import json
from pathlib import Path

import pytest

from tests.support.plans import plan_of
from unitroot.inference.grid import UsualLengths
from unitroot.inference.tables import build
from unitroot.inference.tables.store import LocalSource, read_tables, shipped_file, write_tables
from unitroot.methods.catalogue import ALL_TESTS

with gzip.open(Path(__file__).parents[2] / "data" / "plans.jsonl.gz") as file:
    RECORDED = [json.loads(line) for line in file]

# Listing the usual lengths of a test takes seconds, so one with few stands for the rest.
LISTED = ["cadf"] + [
    name for name, test in ALL_TESTS.items() if not isinstance(test.grid.lengths, UsualLengths)
]


@pytest.mark.parametrize("name", sorted({name for name, *_ in RECORDED}))
def test_plans_are_those_of_the_release(name):
    for _, options, shape, recorded in (case for case in RECORDED if case[0] == name):
        found, expected = plan_of(name, options, shape, LocalSource()), dict(recorded)
        for figure in ("cost", "critical_values"):
            expected[figure] = pytest.approx(expected[figure], rel=1e-6)
        assert found == expected, (options, shape)


@pytest.mark.parametrize("name", LISTED)
def test_a_file_holds_just_the_tables_that_its_grid_lists(name):
    tables = build.tables_to_ship(ALL_TESTS[name])
    keys = {table.key(node) for table in tables for node in table.nodes}
    assert keys == shipped_file(name).keys()


def test_a_build_adds_what_is_missing_drops_what_is_unlisted_and_keeps_the_rest(
    tmp_path, monkeypatch
):
    monkeypatch.setattr(build, "TABLE_FOLDER", tmp_path)
    shipped, path = shipped_file("sadf"), tmp_path / "sadf.npz"
    missing, kept = [key for key in shipped if "|24|" in key][:2]
    start = {key: table for key, table in shipped.items() if key != missing}
    write_tables(path, start | {kept: shipped[kept] + 1, "sadf|unlisted": shipped[kept]})
    build.build_file("sadf", lambda done: build.batches_of(ALL_TESTS["sadf"], done), force=False)
    built = read_tables(path)
    assert built.keys() == shipped.keys()
    assert built[missing] == pytest.approx(shipped[missing], rel=1e-4, abs=1e-6)
    assert (built[kept] == shipped[kept] + 1).all()
