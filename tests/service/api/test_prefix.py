"""A path prefix without a proxy. tests/acceptance/test_nginx.py has one."""

import pytest
from pydantic import ValidationError

from tests.support.api import answer, problem
from tests.support.jobs import study_of
from unitroot_service.settings import Settings


def test_routes_answer_with_and_without_the_prefix_and_keep_their_keys(client_with):
    client = client_with(root_path="api/", api_keys="key")
    for prefix in ("/api", ""):
        answer(client.get(f"{prefix}/healthz"))
        problem(client.get(f"{prefix}/v1/jobs"), 401, "unauthorized")
        job = client.post(f"{prefix}/v1/jobs", json=study_of(0.01), headers={"X-API-Key": "key"})
        assert job.headers["Location"] == f"/api/v1/jobs/{job.json()['id']}"
    problem(client.get("/api/api/v1/jobs"), 404, "not_found")
    assert client.get("/api").headers["Location"] == "/api/"


@pytest.mark.parametrize("prefix", ["/v1", "/docs", "/dashboard"])
def test_a_prefix_may_begin_like_our_own_paths(client_with, prefix):
    client = client_with(root_path=prefix)
    for path in ("/v1/tests", "/docs", "/docs/assets/swagger-ui.css", "/dashboard/main.js"):
        assert client.get(path).status_code == 200, path


@pytest.mark.parametrize("path", ["https://example.org/api", "/a b", "/a/../b", '/"><b>', "/a?b"])
def test_what_is_no_plain_path_is_refused(path):
    with pytest.raises(ValidationError, match="such as /unitroot"):
        Settings(root_path=path)
