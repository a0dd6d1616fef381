"""`unitroot monitor` and `unitroot rolling`."""

import csv
import io
import json

import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

import unitroot
from tests.support.over_time import calm, noise
from unitroot_service.cli import app

_WALK, _SHIFT = noise(160, 1).cumsum(), 8 * (np.arange(160) >= 130)
FRAME = pd.DataFrame(
    {"calm": calm(160, 8), "=shifts": calm(160, 8) + _SHIFT, "walk": _WALK, "late": _WALK},
    pd.Index(range(1850, 2010), name="year"),
).round(6)
FRAME.loc[:1949, "late"] = np.nan
FRAME["follows"] = FRAME["walk"] + FRAME["=shifts"]


def run(columns, *arguments):
    return CliRunner().invoke(app, [*arguments, "-"], input=FRAME[columns].to_csv())


@pytest.mark.parametrize(
    ("columns", "flags", "status"),
    [
        (["calm"], [], 0),
        (["calm", "=shifts"], [], 3),
        (["calm", "late"], [], 1),
        (["late", "=shifts"], ["--horizon", "50"], 3),
        (["calm", "=shifts"], ["--horizon", "20"], 4),
        (["calm"], ["--watch", "nothing"], 1),
        (["calm"], ["--against", "absent"], 1),
        (["calm"], ["--no-such-flag"], 2),
    ],
)
@pytest.mark.parametrize("output", [[], ["--json"], ["--csv"]])
def test_the_exit_status_tells_cron_what_happened(columns, flags, status, output):
    result = run(columns, "monitor", "--history", "100", *flags, *output)
    assert result.exit_code == status, result.output
    assert result.exception is None or isinstance(result.exception, SystemExit)


def test_the_monitor_agrees_with_the_library_in_every_output():
    expected = unitroot.monitor(
        FRAME["follows"], against=FRAME["walk"], history=100, level=0.1, missing="drop"
    )
    command = (
        ["follows", "walk"],
        "monitor",
        "--history",
        "100",
        "--against",
        "walk",
        "--level",
        ".1",
    )
    (found,) = json.loads(run(*command, "--json").stdout)["results"]
    assert found["result"] == json.loads(expected.model_dump_json())
    (row,) = csv.DictReader(io.StringIO(run(*command, "--csv").stdout))
    assert (row["id"], row["alarm_date"]) == ("follows", expected.alarm.date)
    assert expected.conclusion in " ".join(run(*command).stdout.split())


def test_rolling_agrees_with_the_library_in_every_output():
    test = {"test": "dfgls", "trend": "ct", "lags": 1}
    expected = unitroot.rolling(FRAME["=shifts"], test, window=140, step=10, missing="drop")
    flags = "--test", "dfgls", "--trend", "ct", "--lags", "1", "--window", "140", "--step", "10"
    command = ["=shifts", "late"], "rolling", *flags
    found, _ = json.loads(run(*command, "--json").stdout)["results"]
    assert found["result"] == json.loads(expected.model_dump_json())
    rows = list(csv.DictReader(io.StringIO(run(*command, "--csv").stdout)))
    assert [row["id"] for row in rows] == ["'=shifts"] * 3 + ["late"]
    assert [float(row["p_value"]) for row in rows[:3]] == expected.to_frame().p_value.tolist()
    assert expected.conclusion in " ".join(run(*command).stdout.split())


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--window", "50", "--test", "johansen"], "not a test of one series"),
        (["--window", "50", "--kernel", "parzen"], "adf has no such option"),
        (["--window", "50", "--test", "rals"], "cannot roll"),
        ([], "--window"),
    ],
)
def test_rolling_refuses_in_terms_of_its_flags(flags, words):
    result = run(["walk"], "rolling", *flags)
    assert (result.exit_code, words in result.stderr) == (1, True), result.output
