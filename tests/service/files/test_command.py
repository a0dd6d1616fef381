"""`unitroot analyze`."""

import json
import re

import pytest
import typer
from typer.testing import CliRunner

import unitroot
from tests.support.files import DATA, EXPECTED
from unitroot_service.cli import app
from unitroot_service.features.files.analysis import FileAnalysisOptions

NEWEST_FIRST = str(DATA / "files/newest_first.csv")


def analyze(*arguments: str, text: str | None = None):
    return CliRunner().invoke(app, ["analyze", *arguments], input=text, color=True)


def test_every_query_option_is_a_flag():
    command = typer.main.get_command(app).commands["analyze"]
    flags = {flag for parameter in command.params for flag in parameter.opts}
    options = {f"--{name.replace('_', '-')}" for name in FileAnalysisOptions.model_fields}
    assert flags == options | {"file", "--json"}


def test_the_table_and_the_json_give_the_library_s_verdict():
    expected = unitroot.analyze(EXPECTED["values"], transform="log")
    table = analyze(NEWEST_FIRST, "--transform", "log")
    assert table.exit_code == 0
    headings, _, row, *rest = table.stdout.splitlines()
    assert headings.split() == ["Series", "Values", "From", "To", "Order", "Verdict"]
    assert re.split(" {2,}", row) == [
        "GDP",
        "60",
        "1994-10-01",
        "2009-07-01",
        f"I({expected.order_of_integration})",
        expected.verdict.replace("_", " "),
    ]
    words = " ".join(" ".join(rest).split())
    assert expected.summary in words
    assert "newest first" in words

    (result,) = json.loads(analyze(NEWEST_FIRST, "--transform", "log", "--json").stdout)["results"]
    statistics = [step["result"]["statistic"] for step in result["analysis"]["steps"]]
    assert statistics == [step.result.statistic for step in expected.steps]


def test_an_ambiguous_file_names_the_flag_that_settles_it():
    text = "x\ty\n" + "".join(f"a\t{value:,.0f}\n" for value in EXPECTED["values"])
    refused = analyze("-", text=text)
    assert (refused.exit_code, refused.stdout) == (1, "")
    assert "--decimal point" in refused.stderr
    assert analyze("-", "--decimal", "point", text=text).exit_code == 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["no-such-file.csv"], "No such file"),
        ([str(DATA)], "directory"),
        ([NEWEST_FIRST, "--date-order", "dym"], "--date-order"),
        ([NEWEST_FIRST, "--column", "GNP"], 'only "GDP"'),
    ],
)
def test_mistakes_are_explained(arguments, cause):
    result = analyze(*arguments)
    assert result.exit_code == 1
    assert cause in result.stderr


def test_a_file_with_nothing_to_analyse_fails():
    result = analyze("-", text="y\n1\n2\n4\n")
    assert result.exit_code == 1
    assert "series_too_short" in result.stdout


@pytest.mark.parametrize("arguments", [[], ["--json"], ["--column", "\x1b[2J"]])
def test_names_cannot_steer_the_terminal(arguments):
    name = "a\x1b]0;title\x07\x9b31m\x7f\u202eb"
    text = f"{name}\n\n{name},{name}!\n" + "".join(f"{v},{name}\n" for v in EXPECTED["values"])
    output = analyze("-", *arguments, text=text).output
    assert "title" in output
    assert output.replace("\n", "").isprintable()
