"""Generated requests against the live service: no 5xx, and no answer outside the document."""

import subprocess
import sys

import pytest

from tests.support.jobs import wait_for_workers
from tests.support.processes import Service

pytestmark = pytest.mark.acceptance

CHECKS = (
    "not_a_server_error",
    "status_code_conformance",
    "content_type_conformance",
    "response_headers_conformance",
    "response_schema_conformance",
    "unsupported_method",
)


def test_generated_requests_get_documented_answers(tmp_path):
    # Low cost limits keep a run short whatever is generated.
    with Service(tmp_path, workers=1, max_request_seconds=3, max_job_seconds=5) as service:
        wait_for_workers(service.client, 1)
        command = [sys.executable, "-m", "schemathesis.cli", "run", f"{service.url}/openapi.json"]
        command += ["--checks", ",".join(CHECKS), "--seed", "1", "--max-examples", "25"]
        command += ["--generation-database", "none", "--request-timeout", "60", "--no-color"]
        command += ["--suppress-health-check", "all"]
        run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=1200)
        assert run.returncode == 0, run.stdout + run.stderr
        assert '"path":"/v1/tests/adf","status":200' in service.log()
