"""A file whose rows skip a month, on the command line."""

import json

import pytest
from typer.testing import CliRunner

import unitroot
from tests.support.groups import walks
from unitroot_service.cli import app

MONTHS = [f"{2001 + month // 12}-{month % 12 + 1:02}" for month in range(61) if month != 20]
SERIES = {name: abs(values).round(3) for name, values in walks(2, 60).items()}
ROWS = zip(MONTHS, *SERIES.values(), strict=True)
FILE = "\n".join(["month,a,b", *(",".join(map(str, row)) for row in ROWS)])


@pytest.mark.parametrize("missing", ["fill", "zero"])
def test_commands_fill_as_the_library_does(missing):
    def command(name):
        flags = ["--missing", missing, "--transform", "log1p", "--json"]
        return json.loads(CliRunner().invoke(app, ["test", name, "-", *flags], input=FILE).stdout)

    options = {"dates": MONTHS, "missing": missing, "transform": "log1p"}
    alone, together = command("adf")["results"][0]["result"], command("cips")
    assert alone["statistic"] == unitroot.adf(SERIES["a"], **options).statistic
    assert together["statistic"] == unitroot.cips(SERIES, **options).statistic
    assert (alone["nobs"], together["nobs"]) == (61, 61)
