"""`unitroot test` for groups, and `unitroot pairs`."""

import csv
import io
import json

import pandas as pd
import pytest
from typer.testing import CliRunner

import unitroot
from tests.support.groups import planted_pairs
from unitroot.methods.groups import GROUP_TESTS
from unitroot_service.cli import app

SERIES, (PLANTED,) = planted_pairs(4, 60, 1, seed=1, root=0.1)
FRAME = pd.DataFrame(SERIES, pd.Index(range(1950, 2010), name="year")).round(6)


def run(*arguments, frame=FRAME, index=True):
    return CliRunner().invoke(app, [*arguments, "-"], input=frame.to_csv(index=index))


def printed(*arguments, **file):
    result = run(*arguments, **file)
    assert result.exit_code == 0, result.output
    return result.stdout


@pytest.mark.parametrize("name", GROUP_TESTS)
def test_each_test_agrees_with_the_library_in_every_output(name):
    expected = getattr(unitroot, name.replace("-", "_"))(FRAME, level=0.1)
    command = "test", name, "--level", "0.1"
    answer = json.loads(printed(*command, "--json"))
    assert (answer["p_value"], answer["ids"]) == (expected.p_value, list(SERIES))
    rows = list(csv.DictReader(io.StringIO(printed(*command, "--csv"))))
    assert len(rows) == 4
    assert float(rows[0]["statistic"]) == pytest.approx(expected.statistic)
    assert expected.conclusion in " ".join(printed(*command).split())


def test_series_are_chosen_ordered_and_aligned_by_date():
    frame = FRAME.copy()
    frame.loc[:1954, "s3"] = None
    flags = "--series", "s3", "--series", "s0", "--json"
    answer = json.loads(printed("test", "engle-granger", *flags, frame=frame))
    assert answer["statistic"] == unitroot.engle_granger(FRAME.loc[1955:, ["s3", "s0"]]).statistic
    assert "series_aligned" in [warning["code"] for warning in answer["warnings"]]


def test_undated_series_that_start_apart_are_not_slid_together():
    frame = FRAME[["s0", "s1"]].copy()
    frame.loc[1950, "s0"] = frame.loc[2009, "s1"] = None
    result = run("test", "engle-granger", frame=frame, index=False)
    assert result.exit_code == 1
    assert "cannot be aligned" in result.stderr


def test_a_spread_is_written_as_a_row_for_each_date():
    rows = list(csv.DictReader(io.StringIO(printed("test", "engle-granger", "--spread", "--csv"))))
    expected = unitroot.engle_granger(FRAME, spread=True).spread
    assert [float(row["spread"]) for row in rows] == expected.values
    assert (rows[-1]["date"], float(rows[-1]["z_score"])) == (
        "2009",
        pytest.approx(expected.z_score),
    )


def test_pairs_takes_a_direction_and_an_overlap():
    frame = FRAME.copy()
    frame.loc[:1969, "s3"] = None
    flags = "--direction", "first", "--overlap", "pairwise", "--min-overlap", "30", "--json"
    expected = unitroot.pairs(frame, direction="first", overlap="pairwise", min_overlap=30)
    answer = json.loads(printed("pairs", *flags, frame=frame))
    assert answer["rows"] == expected.model_dump(mode="json")["rows"]
    assert {row["nobs"] for row in answer["rows"]} == {40, 60}


def test_pairs_takes_a_test_and_its_flags():
    flags = "--test", "johansen", "--trend", "rc", "--top", "2", "--adjust", "holm"
    expected = unitroot.pairs(FRAME, {"test": "johansen", "trend": "rc"}, top=2, adjust="holm")
    answer = json.loads(printed("pairs", *flags, "--json"))
    assert answer["rows"] == expected.model_dump(mode="json")["rows"]
    best = next(csv.DictReader(io.StringIO(printed("pairs", "--csv"))))
    assert (best["first_id"], best["second_id"]) == PLANTED
    assert "of 6 pairs" in printed("pairs")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("test", "johansen", "--series", "s0"), "only `s0`"),
        (("test", "johansen", "--series", "s0", "--series", "nothing"), "nothing"),
        (("test", "johansen", "--rank", "4"), "--rank must be below"),
        (("pairs", "--test", "adf"), "--test"),
        (("pairs", "--kernel", "parzen"), "--kernel"),
    ],
)
def test_refusals(arguments, words):
    result = run(*arguments)
    assert result.exit_code == 1
    assert words in result.stderr


@pytest.mark.parametrize("family", ["cointegration", "panel"])
def test_each_analysis_agrees_with_the_library_in_every_output(family):
    chosen = [*sorted(PLANTED, reverse=True)]
    expected = getattr(unitroot, f"analyze_{family}")(FRAME[chosen], level=0.1)
    command = f"analyze-{family}", "--level", "0.1", "--series", chosen[0], "--series", chosen[1]
    answer = json.loads(printed(*command, "--json"))
    assert (answer["finding"], answer["summary"]) == (expected.finding, expected.summary)
    rows = list(csv.DictReader(io.StringIO(printed(*command, "--csv"))))
    assert [(row["id"], row["finding"]) for row in rows] == [(n, expected.finding) for n in chosen]
    assert expected.summary in " ".join(printed(*command).split())
