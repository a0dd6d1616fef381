"""Logs, metrics and the drain on SIGTERM."""

import json
import logging
import signal
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from prometheus_client.parser import text_string_to_metric_families

from tests.support.api import answer, metric, walk
from tests.support.processes import Service, wait_for
from unitroot_service.logs import JsonFormatter
from unitroot_service.settings import Settings

ADF = "/v1/tests/adf"


def test_logs_are_json_with_the_request_id_and_without_the_data(service):
    body = {"series": [123456.789, *walk()], "dates": ["private"] * 101}
    service.client.post(f"{ADF}?column=private", json=body, headers={"X-Request-ID": "mine-1"})
    service.client.post(ADF, json=body | {"trend": "private"}, headers={"X-Request-ID": "mine-2"})
    wait_for(lambda: "mine-2" in service.log())
    entries = {
        entry.get("request_id"): entry for entry in map(json.loads, service.log().splitlines())
    }
    assert (entries["mine-1"]["path"], entries["mine-1"]["status"]) == (ADF, 200)
    assert entries["mine-2"]["code"] == "invalid_request"
    assert "123456.789" not in service.log()
    assert "private" not in service.log()


@pytest.mark.parametrize("offered", ['a"b c', "x" * 65])
def test_an_unusable_request_id_is_replaced(client, offered):
    given = client.get("/healthz", headers={"X-Request-ID": offered}).headers["x-request-id"]
    assert given.isalnum()
    assert given != offered


def test_a_logged_fault_has_its_place_and_not_its_message(caplog):
    try:
        float("private")
    except ValueError:
        logging.getLogger("unitroot_service").exception("Failed")
    line = JsonFormatter().format(caplog.records[0])
    assert json.loads(line)["exception"] == "ValueError"
    assert "test_operations.py" in line
    assert "private" not in line


def test_metrics_count_by_route_template_and_error_code(client_with):
    client = client_with()
    for path in ("/v1/jobs/private-1", "/v1/jobs/private-2", "/private"):
        client.get(path)
    answer(client.post(ADF, json={"series": walk()}))
    text = client.get("/metrics").text
    assert "private" not in text
    assert metric(client, 'unitroot_errors_total{code="not_found"}') == 3
    labels = f'method="POST",route="{ADF}",status="200"'
    assert metric(client, f"unitroot_request_duration_seconds_count{{{labels}}}") == 1
    families = {family.name: family for family in text_string_to_metric_families(text)}
    assert sum(sample.value for sample in families["unitroot_table_reads"].samples) > 0
    assert {"unitroot_queue_depth", "unitroot_workers", "unitroot_jobs"} <= families.keys()


def test_sigterm_lets_accepted_requests_finish(tmp_path, redis):
    body = {"series": walk(1000), "inference": "bootstrap", "replications": 9999}
    with (
        Service(tmp_path, redis_url=redis.url, heavy_concurrency=1) as service,
        ThreadPoolExecutor(5) as pool,
    ):
        requests = [pool.submit(service.client.post, ADF, json=body) for _ in range(5)]

        def all_accepted():
            done = sum(request.done() for request in requests)
            return done + metric(service.client, 'unitroot_requests_admitted{lane="heavy"}') == 5

        wait_for(all_accepted)
        assert not all(request.done() for request in requests)
        assert service.stop(signal.SIGTERM) == 0
        assert [request.result().status_code for request in requests] == [200] * 5


def test_the_manual_lists_every_setting():
    manual = (Path(__file__).parents[3] / "docs/deployment.md").read_text()
    assert [name for name in Settings.model_fields if f"`{name.upper()}`" not in manual] == []
