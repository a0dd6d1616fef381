"""Generates both clients from the live document, and runs the examples against the service."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import unitroot
from tests.support.processes import Service
from unitroot_service.features.jobs.kinds import KINDS
from unitroot_service.http.examples import UNEMPLOYMENT

pytestmark = pytest.mark.acceptance

EXAMPLES = Path(__file__).parents[2] / "examples"
KEY = "example-key"

# Every example in the document, through the generated classes and back from the service.
ROUND_TRIPS = """
import importlib, json, sys, time
from unitroot_client import Client, models
from unitroot_client.api.jobs import get_job, get_job_result

client = Client(sys.argv[1], headers={"X-API-Key": sys.argv[2]}, raise_on_unexpected_status=True)
document = json.load(open("openapi/openapi.json"))
for operations in document["paths"].values():
    operation = operations.get("post", {})
    content = operation.get("requestBody", {}).get("content", {}).get("application/json", {})
    for example in content.get("examples", {}).values():
        name = content["schema"]["$ref"].rpartition("/")[2]
        if union := document["components"]["schemas"][name].get("discriminator"):
            name = union["mapping"][example["value"][union["propertyName"]]].rpartition("/")[2]
        package = operation["tags"][0].replace(" ", "_")
        module = f"unitroot_client.api.{package}.{operation['operationId']}"
        body = getattr(models, name).from_dict(example["value"])
        answer = importlib.import_module(module).sync(client=client, body=body)
        assert not isinstance(answer, models.Problem), answer
        print(name)
        if isinstance(answer, models.Job):
            while get_job.sync(answer.id, client=client).finished_at is None:
                time.sleep(0.1)
            result = get_job_result.sync(answer.id, client=client)
            print(f"{answer.kind}:{type(result).__name__}")
"""


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    with Service(tmp_path_factory.mktemp("service"), workers=1, api_keys=KEY) as running:
        yield running


@pytest.fixture
def checkout(tmp_path, service):
    """A folder laid out as the repository is, so that nothing is generated inside it."""
    (tmp_path / "openapi").mkdir()
    (tmp_path / "openapi/openapi.json").write_bytes(service.client.get("/openapi.json").content)
    made = shutil.ignore_patterns("node_modules", "generated", "build")
    shutil.copytree(EXAMPLES, tmp_path / "examples", ignore=made)
    return tmp_path


def run(folder: Path, *command: str) -> str:
    # The generator calls ruff, which is installed beside this interpreter.
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    env = os.environ | {"PATH": path, "PYTHONPATH": "build", "API_KEY": KEY}
    done = subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


@pytest.fixture(scope="module")
def expected() -> set[str]:
    """What the examples should print of the file, according to the library."""
    germany = unitroot.read(EXAMPLES / "west_germany.csv").to_frame()
    income, pair = germany["income"], germany[["consumption", "income"]]
    analysis = unitroot.analyze(income)
    forecast = analysis.recipe.undo(income, analysis.recipe.apply(income).to_list()[-1:])
    relation, panel = unitroot.analyze_cointegration(pair), unitroot.analyze_panel(pair)
    shifted = unitroot.gregory_hansen(pair, transform="log", spread=True)
    watched = unitroot.monitor(income, transform="log", difference=1, history=60)
    rolled = unitroot.rolling(income, "kpss", transform="log", difference=1, window=40, step=4)
    return {
        f"Advice: {analysis.advice}",
        f"Forecast {forecast[0]:.1f}",
        f"As a relation {relation.finding}; as a panel {panel.finding}",
        *(
            f"Bounds p-value {bound.p_value:.3f} if the others are {bound.others}"
            for bound in unitroot.ardl_bounds(pair, transform="log").bounds
        ),
        f"Gregory-Hansen {shifted.statistic:.3f}, z-score {shifted.spread.z_score:.2f}",
        f"Monitor: {watched.conclusion}",
        f"Rolling p-value {rolled.p_value:.3f} over {len(rolled.windows)} windows",
        *(
            f"Table: {row.id} is {row.label}"
            for row in unitroot.table(germany, transform="log", trend="ct").series
        ),
    }


def check_output(output: str, expected: set[str]) -> None:
    assert expected <= set(output.splitlines()), output
    # Without lags, the statistic is the t-ratio of a correlation.
    r = np.corrcoef(UNEMPLOYMENT[:-1], np.diff(UNEMPLOYMENT))[0, 1]
    assert f"ADF statistic {r * np.sqrt(37 / (1 - r**2)):.3f}." in output
    assert "Refused with series_too_short" in output
    # Fuller's table for T = 100.
    assert float(re.search(r"critical value (\S+)", output)[1]) == pytest.approx(-2.89, abs=0.04)


def test_python_client(checkout, service, expected):
    (checkout / "build").mkdir()
    generate = ["openapi-python-client", "generate", "--path", "openapi/openapi.json"]
    generate += ["--meta", "none", "--output-path", "build/unitroot_client", "--fail-on-warning"]
    assert "warning" not in run(checkout, *generate).lower()
    check_output(run(checkout, sys.executable, "examples/python_client.py", service.url), expected)
    posted = run(checkout, sys.executable, "-c", ROUND_TRIPS, service.url, KEY).split()
    assert {"AdfRequest", "Batch", "PowerStudy"} <= set(posted)
    # The results have no tag, so a client takes the first class that fits.
    assert {f"{name}:{kind.result_type.__name__}" for name, kind in KINDS.items()} <= set(posted)


def test_typescript_client(checkout, service, expected):
    folder = checkout / "examples/typescript_client"
    run(folder, "npm", "ci", "--no-audit", "--no-fund")
    run(folder, "npm", "run", "generate")
    run(folder, "npm", "run", "build")
    check_output(run(folder, "npm", "start", "--", service.url), expected)
