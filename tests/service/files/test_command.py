"""`unitroot analyze` and `unitroot test`."""

import csv
import io
import json
import re
import tomllib

import numpy as np
import pandas as pd
import pytest
import typer
from typer.testing import CliRunner

import unitroot
from tests.support.files import DATA, EXPECTED
from unitroot.methods.catalogue import TESTS
from unitroot_service.cli import app
from unitroot_service.features.files.analysis import FileAnalysisOptions

NEWEST_FIRST = str(DATA / "files/newest_first.csv")


def analyze(*arguments: str, text: str | None = None):
    return CliRunner().invoke(app, ["analyze", *arguments], input=text, color=True)


def run_test(*arguments: str, text: str | None = None):
    return CliRunner().invoke(app, ["test", *arguments], input=text)


def flags_of(command) -> set[str]:
    flags = {flag for each in command.get_params(typer.Context(command)) for flag in each.opts}
    return {flag.removeprefix("--").replace("-", "_") for flag in flags}


def test_every_query_option_is_a_flag():
    flags = flags_of(typer.main.get_command(app).commands["analyze"])
    assert flags == {*FileAnalysisOptions.model_fields, "file", "json", "csv", "help"}


@pytest.mark.parametrize("name", TESTS)
def test_every_test_has_a_flag_for_each_option_and_none_twice(name):
    command = typer.main.get_command(app).commands["test"].get_command(None, name)
    assert flags_of(command) >= TESTS[name].options.model_fields.keys() - {"test"}
    assert len(flags_of(command)) == len(command.get_params(typer.Context(command)))
    assert "--level" in run_test(name, "--help").stdout


@pytest.mark.parametrize(
    ("name", "flags", "options"),
    [
        (
            "adf",
            "--trend ct --max-lags 3 --transform log",
            {"trend": "ct", "max_lags": 3, "transform": "log"},
        ),
        (
            "kpss",
            "--bandwidth=4 --level .1 --difference 1",
            {"bandwidth": 4, "level": 0.1, "difference": 1},
        ),
        ("ng_perron", "--cbar -9 --inference asymptotic", {"cbar": -9, "inference": "asymptotic"}),
        ("pp", "--period 4 --outliers replace", {"period": 4, "outliers": "replace"}),
    ],
)
def test_a_test_gives_the_library_s_result(name, flags, options):
    expected = getattr(unitroot, name)(EXPECTED["values"], missing="drop", **options)
    answer = json.loads(run_test(name, NEWEST_FIRST, *flags.split(), "--json").stdout)
    assert answer["results"] == [
        {"id": "GDP", "result": expected.model_dump(mode="json"), "error": None}
    ]
    assert "newest_first" in [warning["code"] for warning in answer["warnings"]]
    table = run_test(name, NEWEST_FIRST, *flags.split()).stdout
    assert table.splitlines()[2].split()[4] == f"{expected.statistic:.4g}"
    assert expected.conclusion in " ".join(table.split())


def test_covariates_are_columns_of_the_file_aligned_by_date():
    frame = pd.read_csv(DATA / "nelson_plosser.csv", index_col=0)
    other = frame.columns[frame.count().argmax()]
    expected = unitroot.cadf(frame["real_gnp"], covariates=[frame[other]], inference="asymptotic")
    arguments = "--column", "real_gnp", "--covariates", other, "--inference", "asymptotic", "--json"
    (found,) = json.loads(run_test("cadf", str(DATA / "nelson_plosser.csv"), *arguments).stdout)[
        "results"
    ]
    assert found["result"]["statistic"] == pytest.approx(expected.statistic)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["adfuller", NEWEST_FIRST], "adfuller"),
        (["adf", NEWEST_FIRST, "--bandwidth", "3"], "--bandwidth"),
        (["adf", NEWEST_FIRST, "--lags", "many"], "--lags"),
        (["adf", NEWEST_FIRST, "--lags", "2", "--max-lags", "3"], "--max-lags has no effect"),
        (["adf", NEWEST_FIRST, "--json", "--csv"], "not both"),
        (
            ["cadf", NEWEST_FIRST, "--covariates", "GNP"],
            '--covariates: the file has no series "GNP"',
        ),
    ],
)
def test_a_mistake_in_a_test_s_options_is_named(arguments, cause):
    result = run_test(*arguments)
    assert result.exit_code != 0
    assert cause in re.sub(r"\x1b\[[\d;]*m", "", result.stderr)


@pytest.mark.parametrize("command", [["analyze"], ["test", "adf"]])
def test_csv_has_a_row_a_series_and_no_formulas(command):
    rows = (f"{1950 + n},{v},{v if n < 3 else ''}\n" for n, v in enumerate(EXPECTED["values"]))
    result = CliRunner().invoke(
        app, [*command, "-", "--csv"], input="year,=1+A1,b;@c\n" + "".join(rows)
    )
    good, bad = csv.DictReader(io.StringIO(result.stdout))
    assert (good["id"], good["first_date"], good["nobs"], good["error_code"]) == (
        "'=1+A1",
        "1950",
        "60",
        "",
    )
    assert (bad["id"], bad["nobs"], bad["error_code"]) == ("b;'@c", "", "series_too_short")
    assert "trimmed" in result.stderr


def test_csv_keeps_what_a_test_found_beside_its_decision():
    noise = np.random.default_rng(0).standard_normal(100)
    text = "y\n" + "\n".join(map(str, noise))
    printed = CliRunner().invoke(app, ["test", "long-memory", "-", "--csv"], input=text).stdout
    (row,) = csv.DictReader(io.StringIO(printed))
    lower, upper = map(float, re.findall(r"for d is (\S+) to (\S+)\.$", row["finding"])[0])
    assert lower < 0 < upper < 1


@pytest.mark.parametrize("command", [["analyze"], ["test", "adf"]])
def test_a_gap_in_the_dates_is_reported_once(command):
    rows = (f"{1900 + n + n // 30},{v}\n" for n, v in enumerate(EXPECTED["values"]))
    result = CliRunner().invoke(app, [*command, "-", "--json"], input="year,y\n" + "".join(rows))
    assert result.stdout.count('"uneven_dates"') == 1


def test_version():
    version = tomllib.loads((DATA.parents[1] / "pyproject.toml").read_text())["project"]["version"]
    assert CliRunner().invoke(app, ["--version"]).stdout == f"unitroot {version}\n"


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


def test_the_period_comes_from_the_flag_or_from_the_file_s_dates():
    rows = (
        f"{1990 + n // 4}Q{n % 4 + 1},{v + 900 * (n % 4)}\n"
        for n, v in enumerate(EXPECTED["values"])
    )
    text = "date,y\n" + "".join(rows)

    def period(*flags):
        (result,) = json.loads(analyze("-", "--json", *flags, text=text).stdout)["results"]
        return (result["analysis"]["seasonality"] or {}).get("period")

    assert (period(), period("--period", "12"), period("--period", "1")) == (4, 12, None)
