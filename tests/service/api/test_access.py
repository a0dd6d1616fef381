"""API keys, CORS, and pages on other origins."""

import logging

import pytest
from pydantic import ValidationError

from tests.support.api import answer, problem
from unitroot_service.settings import Settings

JOB = {"kind": "critical_values", "test": {"test": "adf"}, "nobs": 50, "replications": 1000}
FIRST = {"Authorization": "Bearer first-key"}
SECOND = {"X-API-Key": "second-key"}
APP = "https://app.example"


def submit(client, headers):
    response = client.post("/v1/jobs", json=JOB, headers=headers)
    assert response.status_code == 202, response.text
    return response


def test_keys_guard_the_api_and_leave_probes_and_pages_open(client_with):
    client = client_with(api_keys="first-key, second-key")
    for headers in ({}, {"X-API-Key": "first-ke"}, {"Authorization": "Basic first-key"}):
        response = client.get("/v1/tests", headers=headers)
        problem(response, 401, "unauthorized")
        assert response.headers["www-authenticate"] == "Bearer"
    answer(client.get("/v1/tests", headers=FIRST))
    answer(client.get("/v1/tests", headers=SECOND))
    for path in ("/healthz", "/readyz", "/metrics", "/docs"):
        assert client.get(path).status_code == 200


def test_keys_hold_under_a_path_prefix(client_with):
    client = client_with(api_keys="first-key")
    client.app.root_path = "/unitroot"
    for path in ("/unitroot/v1/tests", "/v1/tests"):
        problem(client.get(path), 401, "unauthorized")
        answer(client.get(path, headers=FIRST))


def test_a_key_sees_only_its_own_jobs(client_with):
    client = client_with(api_keys="first-key,second-key")
    job = submit(client, FIRST).headers["location"]
    for method, path in [("GET", ""), ("GET", "/result"), ("POST", "/cancel"), ("DELETE", "")]:
        problem(client.request(method, job + path, headers=SECOND), 404, "not_found")
    assert answer(client.get("/v1/jobs", headers=SECOND))["jobs"] == []
    assert answer(client.get(job, headers={"X-API-Key": "first-key"}))["status"] == "queued"


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://other.example", "Sec-Fetch-Site": "cross-site"},
        {"Origin": "http://127.0.0.1:1", "Sec-Fetch-Site": "same-site"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
    ],
)
def test_a_foreign_page_cannot_start_cancel_or_delete_a_job(client, headers):
    job = submit(client, {}).headers["location"]
    problem(client.post("/v1/jobs", json=JOB, headers=headers), 403, "forbidden")
    problem(client.post(f"{job}/cancel", headers=headers), 403, "forbidden")
    problem(client.delete(job, headers=headers), 403, "forbidden")
    assert answer(client.get(job))["status"] == "queued"


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://stats.internal:8000", "Host": "stats.internal:8000"},
        # Behind proxies that rewrite Host.
        {"Origin": "https://stats.example", "Sec-Fetch-Site": "same-origin"},
        {"Origin": "http://stats.internal", "X-Forwarded-Host": "stats.internal"},
        {"Origin": "http://stats.internal", "X-Requested-With": "fetch"},
    ],
)
def test_the_services_own_pages_can(client, headers):
    job = submit(client, headers).headers["location"]
    assert client.post(f"{job}/cancel", headers=headers).json()["status"] == "canceled"


def preflight(client, origin):
    asked = {
        "Access-Control-Request-Method": "POST",
        "Access-Control-Request-Headers": "authorization,content-type,idempotency-key",
    }
    return client.options("/v1/jobs", headers={"Origin": origin, **asked})


def test_without_cors_no_preflight_passes(client):
    assert "access-control-allow-origin" not in preflight(client, APP).headers


def test_cors_admits_its_origins_and_exposes_the_polling_headers(client_with):
    client = client_with(cors_origins=f"{APP}/", api_keys="first-key")
    assert preflight(client, APP).headers["access-control-allow-origin"] == APP
    problem(preflight(client, "https://other.example"), 403, "forbidden")
    page = {"Origin": APP, "Sec-Fetch-Site": "cross-site"}
    exposed = submit(client, FIRST | page).headers["access-control-expose-headers"]
    assert {"ETag", "Location", "Retry-After"} <= set(exposed.split(", "))
    assert client.get("/v1/jobs", headers=page).headers["access-control-allow-origin"] == APP


@pytest.mark.parametrize(
    ("settings", "warns"),
    [({"host": "0.0.0.0"}, True), ({"host": "0.0.0.0", "api_keys": "k"}, False), ({}, False)],
)
def test_listening_widely_without_keys_warns(client_with, caplog, settings, warns):
    with caplog.at_level(logging.WARNING):
        client_with(**settings)
    assert ("without API keys" in caplog.text) == warns


@pytest.mark.parametrize(
    ("name", "value"),
    [("API_KEYS", '["secret"]'), ("API_KEYS", " , "), ("CORS_ORIGINS", "a.example")],
)
def test_settings_that_would_not_do_what_was_meant_are_refused(monkeypatch, name, value):
    monkeypatch.setenv(f"UNITROOT_{name}", value)
    with pytest.raises(ValidationError) as caught:
        Settings()
    assert "secret" not in str(caught.value)
