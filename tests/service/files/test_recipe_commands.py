"""`unitroot apply` and `unitroot undo`."""

import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

from unitroot_service.cli import app

PASSENGERS = Path(__file__).parents[3] / "examples" / "air_passengers.csv"


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


@pytest.fixture
def files(tmp_path):
    past, stored = tmp_path / "past.csv", tmp_path / "analysis.json"
    past.write_text("".join(PASSENGERS.read_text().splitlines(keepends=True)[:-12]))
    stored.write_text(run("analyze", past, "--json").stdout)
    return past, stored


def test_a_file_is_treated_and_a_forecast_is_brought_back(files, tmp_path):
    past, stored = files
    passengers = pd.read_csv(PASSENGERS)["passengers"]
    treated = pd.read_csv(io.StringIO(run("apply", PASSENGERS, "--recipes", stored).stdout))
    np.testing.assert_allclose(treated["value"], np.log(passengers).diff(12).diff(), atol=1e-12)
    treated[-12:].to_csv(forecast := tmp_path / "forecast.csv", index=False)
    restored = run("undo", past, "--recipes", stored, "--forecast", forecast, "--json")
    np.testing.assert_allclose(
        json.loads(restored.stdout)["results"][0]["values"], passengers[-12:]
    )
    early = run("undo", PASSENGERS, "--recipes", stored, "--forecast", forecast)
    assert (early.exit_code, "not the period after" in early.stderr) == (1, True)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("[1]", "--recipes takes"), ("{}", "has none"), ('{"steps": 1}', "recipe.version")],
)
def test_bad_recipes_are_named(text, cause, tmp_path):
    (stored := tmp_path / "recipes.json").write_text(text)
    result = run("apply", PASSENGERS, "--recipes", stored)
    assert (result.exit_code, cause in result.stderr) == (1, True)
