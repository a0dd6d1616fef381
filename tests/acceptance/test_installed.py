"""The distribution, installed outside the checkout into a folder that cannot be written to."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.support.jobs import result, study_of, submit
from tests.support.processes import Service
from unitroot_service.http.examples import REAL_GDP

pytestmark = pytest.mark.acceptance

ROOT = Path(__file__).parents[2]
# Root ignores permissions unless it gives up this capability.
OBEYING_PERMISSIONS = (
    ("setpriv", "--bounding-set=-dac_override", "--inh-caps=-all") if os.geteuid() == 0 else ()
)


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Holds one environment and one home, so that dependencies are installed once."""
    folder = tmp_path_factory.mktemp("installed")
    run(sys.executable, "-m", "venv", "venv", cwd=folder)
    (folder / "home").mkdir()
    return folder


def a_wheel(folder):
    run(sys.executable, "-m", "build", "--outdir", "dist", ROOT, cwd=folder)
    (wheel,) = folder.glob("dist/*.whl")
    return wheel


def a_git_url(folder):
    return f"git+{ROOT.as_uri()}"


@contextmanager
def read_only(tree):
    run("chmod", "-R", "a-w", tree, cwd=tree)
    try:
        attempt = subprocess.run([*OBEYING_PERMISSIONS, "touch", tree / "x"], capture_output=True)
        assert b"Permission denied" in attempt.stderr
        yield
    finally:
        run("chmod", "-R", "u+w", tree, cwd=tree)


@pytest.mark.parametrize("source", [a_wheel, a_git_url])
def test_serve_runs_a_test_a_job_and_the_dashboard(folder, tmp_path, source):
    venv = folder / "venv"
    pip = (venv / "bin/python", "-m", "pip")
    run(*pip, "uninstall", "--yes", "unitroot", cwd=folder)
    run(
        *pip,
        "install",
        "--constraint",
        ROOT / "requirements/runtime.txt",
        source(folder),
        cwd=folder,
    )
    where = "import unitroot_service as s; print(s.__file__)"
    assert run(venv / "bin/python", "-c", where, cwd=folder).startswith(str(venv))

    program = (*OBEYING_PERMISSIONS, str(venv / "bin/unitroot"))
    service = Service(tmp_path, workers=1, program=program, env={"HOME": str(folder / "home")})
    for inherited in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "PYTHONPATH"):
        service.env.pop(inherited, None)
    with read_only(venv), service:
        client = service.client
        test = client.post("/v1/tests/adf", json={"series": REAL_GDP, "transform": "log"}).json()
        assert test["reject"] is False
        assert 'source="simulated"} 0' in client.get("/metrics").text, "the tables were shipped"
        assert result(client, submit(client, study_of(0.1))).json()["quantiles"]
        assert client.get("/docs").is_success
        page = client.get("/")
        assert page.is_success
        assert page.headers["content-type"].startswith("text/html")
        assets = re.findall(r'<(?:script|link)[^>]* (?:src|href)="(?!data:)([^"]+)"', page.text)
        assert assets
        for asset in assets:
            assert client.get(asset).is_success, asset
    assert list((folder / "home").rglob("*.nbc")), "compiled kernels are kept for the next start"
