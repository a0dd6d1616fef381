import csv
import io
import json
import random
import re

import pytest

from unitroot.results.documents.delimited import as_csv, inert
from unitroot_service.features.jobs.kinds import KINDS


def result_as_csv(kind, result):
    return as_csv(KINDS[kind].csv_rows(result))


def read(table: bytes, **dialect):
    return list(csv.reader(io.StringIO(table.decode(), newline=""), **dialect))


def failed_batch(names):
    error = {"code": "constant_series", "detail": "=Constant."}
    row = {"test_index": 0, "result": None, "adjusted_p_value": None, "error": error}
    return json.dumps({"results": [{"id": name, **row} for name in names]}).encode()


@pytest.mark.parametrize(
    ("name", "written"),
    [
        ("=1+1", "'=1+1"),
        ("+1", "'+1"),
        ("-A1", "'-A1"),
        ("@SUM(A1)", "'@SUM(A1)"),
        ("＝1", "'＝1"),
        ("\t=1", "'\t'=1"),
        ("gdp;=1", "gdp;'=1"),
        ("gdp\n=1", "gdp\n'=1"),
        ("real-gdp, per head", "real-gdp, per head"),
        ("Größe", "Größe"),
        ("", ""),
    ],
)
def test_only_what_could_start_a_formula_is_marked(name, written):
    assert inert(name) == written


@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_no_cell_is_a_formula_whatever_separator_the_spreadsheet_expects(separator):
    draw = random.Random(3)
    names = ["".join(draw.choices('=+-@ a1",;\t\r\n\ufeff', k=6)) for _ in range(3000)]
    table = result_as_csv("batch", failed_batch(names))
    cells = [cell for row in read(table, delimiter=separator) for cell in row]
    assert len(cells) >= len(names)
    assert [cell for cell in cells if re.match(r"[\s\ufeff]*[=+\-@]", cell)] == []


def test_names_survive_but_for_the_marks():
    names = ['say "hi", twice', "two\nlines", "=1"]
    _, *rows = read(result_as_csv("batch", failed_batch(names)))
    assert [row[0] for row in rows] == ['say "hi", twice', "two\nlines", "'=1"]


def test_numbers_keep_their_sign_and_every_digit():
    rows = [{"c": -7.0, "power": 0.1 + 0.2, "standard_error": None}]
    assert read(result_as_csv("power_envelope", json.dumps({"rows": rows}).encode())) == [
        ["c", "power", "standard_error"],
        ["-7.0", "0.30000000000000004", ""],
    ]
