"""Requests that end without their answer: the caller leaves, or the replica stops."""

import json
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest

from tests.support.api import answer, metric, problem, walk
from tests.support.processes import Service, wait_for

ADF = "/v1/tests/adf"
SMALL = {"series": walk(1000), "inference": "bootstrap", "replications": 1999}
# Each takes minutes, which is longer than any of these tests waits.
ENDLESS = {"series": walk(200_000), "inference": "bootstrap", "replications": 99_999}


@pytest.fixture(scope="module")
def service(tmp_path_factory, redis):
    limits = {"heavy_concurrency": 1, "max_request_seconds": 10**6, "drain_seconds": 1}
    with Service(tmp_path_factory.mktemp("one_lane"), redis_url=redis.url, **limits) as running:
        yield running


def admitted(service):
    return metric(service.client, 'unitroot_requests_admitted{lane="heavy"}')


def send(connection, body, missing_bytes=0):
    text = json.dumps(body).encode()
    head = f"POST {ADF} HTTP/1.1\r\nHost: here\r\nContent-Type: application/json\r\n"
    connection.sendall(f"{head}Content-Length: {len(text) + missing_bytes}\r\n\r\n".encode() + text)


def test_running_and_queued_work_stops_when_its_caller_leaves(service):
    with ExitStack() as callers:
        for _ in range(3):
            call = callers.enter_context(socket.create_connection(("127.0.0.1", service.port)))
            send(call, ENDLESS)
        wait_for(lambda: admitted(service) == 3)
    answer(service.client.post(ADF, json=SMALL))
    assert admitted(service) == 0
    assert service.log().count('"status":499') == 3
    assert '"level":"error"' not in service.log()


def test_requests_that_outlast_the_drain_get_a_problem_document(service):
    with (
        ThreadPoolExecutor(2) as pool,
        socket.create_connection(("127.0.0.1", service.port)) as uploading,
    ):
        send(uploading, SMALL, missing_bytes=1)
        requests = [pool.submit(service.client.post, ADF, json=ENDLESS) for _ in range(2)]
        wait_for(lambda: admitted(service) == 2)
        assert service.stop() == 0
        for request in requests:
            problem(request.result(), 503, "unavailable")
            assert request.result().headers["Retry-After"]
        assert b" 503 " in uploading.recv(100)
