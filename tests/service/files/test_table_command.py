"""`unitroot table`."""

import json
from pathlib import Path

import pytest
from typer.testing import CliRunner

import unitroot
from unitroot_service.cli import app

FILE = str(Path(__file__).parents[3] / "examples/west_germany.csv")


def run(*flags):
    return CliRunner().invoke(app, ["table", FILE, *flags])


def test_every_output_is_the_library_s(tmp_path):
    table = unitroot.table(unitroot.read(FILE), trend="ct", transform="log")
    printed = {
        (): f"{table}\n",
        ("--markdown",): table.to_markdown(),
        ("--latex",): table.to_latex(),
        ("--csv",): table.to_csv().replace("\r", ""),
        ("--xlsx", str(tmp_path / "table.xlsx")): f"{table}\n",
    }
    for flags, expected in printed.items():
        assert run("--trend", "ct", "--transform", "log", *flags).stdout == expected
    assert (tmp_path / "table.xlsx").read_bytes() == table.to_xlsx()


def test_a_shared_flag_goes_to_the_tests_that_can_use_it():
    tests = '["adf", {"test": "dfgls", "lags": 0}, "kpss"]'
    flags = "--tests", tests, "--lag-method", "bic", "--bandwidth", "0", "--differences", "1"
    answer = json.loads(run(*flags, "--series", "income", "--json").stdout)
    specs = [
        {"test": "adf", "lag_method": "bic"},
        {"test": "dfgls", "lags": 0},
        {"test": "kpss", "bandwidth": 0},
    ]
    expected = unitroot.table(unitroot.read(FILE, column="income"), specs, differences=[1])
    assert answer == expected.model_dump(mode="json")


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        (("--tests", "kpss", "--lags", "2"), "--lags"),
        (("--tests", "adf,kss"), "nonlinear test is not offered"),
        (("--tests", "[adf"), "not JSON"),
        (("--tests", "[1]"), "tests"),
        (("--latex", "--csv"), "only one"),
        (("--series", "wages"), "--series"),
        (("--xlsx", "no/such/folder.xlsx"), "Cannot write"),
    ],
)
def test_refusals_name_the_cause(flags, named):
    result = run(*flags)
    assert (result.exit_code, named in result.stderr) == (1, True), result.output


def test_an_unknown_test_command_is_answered_by_meaning():
    for name, meant in (("pperron", "'pp'"), ("pedroni", "offered")):
        result = CliRunner().invoke(app, ["test", name, FILE])
        assert (result.exit_code, meant in result.stderr) == (2, True)
        assert "'perron'" not in result.stderr


def test_a_test_prints_its_regression():
    flags = "--column", "income", "--lags", "0", "--regression"
    printed = CliRunner().invoke(app, ["test", "adf", FILE, *flags]).stdout
    (income,) = unitroot.read(FILE, column="income").series
    expected = unitroot.adf(income.values, lags=0, regression=True).regression
    assert str(expected).split() == printed.split()[-len(str(expected).split()) :]
