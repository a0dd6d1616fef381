"""`POST /v1/table`, and the test regression over HTTP."""

import pytest

import unitroot
from tests.support.method_cases import walk
from unitroot.api.calls import ENGINE
from unitroot_service.features.jobs.kinds.batch import BatchJob, BatchKind
from unitroot_service.settings import Settings

SERIES = [{"id": "R&D 5%", "values": walk().tolist()}, {"id": "Δflat", "values": [1] * 30}]
WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def post(client, accept="*/*", **body):
    return client.post("/v1/table", json={"series": SERIES} | body, headers={"Accept": accept})


def test_each_format_is_the_library_s(client):
    table = unitroot.table(SERIES)
    assert post(client).json() == table.model_dump(mode="json")
    documents = {
        "text/markdown": table.to_markdown().encode(),
        "application/x-latex": table.to_latex().encode(),
        "text/csv": table.to_csv().encode(),
        WORKBOOK: table.to_xlsx(),
    }
    for media_type, expected in documents.items():
        response = post(client, f"application/json;q=0.5, {media_type}")
        assert response.headers["content-type"].startswith(media_type)
        assert (response.content, response.headers["vary"]) == (expected, "Accept")


def test_a_refusal_is_a_problem_whatever_was_accepted(client):
    response = post(client, "text/csv", tests=[{"test": "pedroni"}])
    assert response.headers["content-type"] == "application/problem+json"
    assert "Pedroni's test of panel cointegration is not offered" in response.text


@pytest.mark.parametrize(
    ("limit", "one_difference_fits"), [({"max_batch_results": 11}, True), ({}, False)]
)
def test_its_size_and_cost_are_counted_first(client_with, limit, one_difference_fits):
    client = client_with(**limit)
    dear = [{"test": "adf", "inference": "bootstrap", "replications": 1_000_000}] * 20
    body = {} if one_difference_fits else {"tests": dear}
    problem = post(client, **body).json()
    assert (problem["code"], "`batch`" in problem["detail"]) == ("too_large", True)
    assert post(client, differences=[0], **body).is_success == one_difference_fits


def test_the_regression_is_the_library_s(client):
    body = {"series": SERIES[0]["values"], "regression": True}
    expected = unitroot.adf(**body).model_dump(mode="json")["regression"]
    assert client.post("/v1/tests/adf", json=body).json()["regression"] == expected
    refusal = client.post("/v1/tests/adf", json=body | {"regression": "ct"})
    assert (refusal.status_code, "`trend`" in refusal.text) == (422, True)


def test_a_job_counts_the_room_that_regressions_take():
    series = [{"id": str(place), "values": walk(400).tolist()} for place in range(3)]
    tests = [{"test": "adf", "lags": 30, "inference": "asymptotic", "regression": True}]
    request = BatchJob.parse({"series": series, "tests": tests})
    plan = BatchKind().plan(request, ENGINE, Settings.model_construct())
    assert 1 <= plan.output_bytes / len(request.run(ENGINE).model_dump_json()) < 2
