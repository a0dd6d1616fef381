"""Each limit is refused with its figure, and load is queued or turned away, never dropped."""

import json
import threading
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager

import psutil
import pytest

from tests.support.api import answer, metric, pointers, post_text, problem, walk
from tests.support.processes import Service, wait_for
from unitroot.data.sample import Shape
from unitroot.data.series import SeriesOptions, prepare
from unitroot.methods.engine import Engine
from unitroot.methods.univariate.adf import AdfSpec

ADF = "/v1/tests/adf"
HEAVY = {"series": walk(1000), "inference": "bootstrap", "replications": 9999}
ADMITTED = 'unitroot_requests_admitted{lane="heavy"}'


def batch_of(count, tests=({"test": "adf"},)):
    return {"series": [{"id": str(i), "values": walk(50)} for i in range(count)], "tests": tests}


@pytest.fixture(scope="module")
def service(tmp_path_factory, redis):
    """Its own, so that memory which other tests left free cannot hide a growth."""
    with Service(tmp_path_factory.mktemp("limits"), redis_url=redis.url) as running:
        yield running


def test_a_body_over_the_limit_is_refused_with_or_without_a_length(client):
    piece = b" " * 2**20
    for path in (ADF, "/v1/files/parse", "/v1/jobs"):
        for body in (piece * 65, (piece for _ in range(65))):
            assert (
                "67,108,864" in problem(post_text(client, path, body), 413, "too_large")["detail"]
            )


@pytest.mark.parametrize("depth", [17, 500_000])
def test_nesting(client, depth):
    response = post_text(client, ADF, "[" * depth + "]" * depth)
    assert "16 levels" in problem(response, 413, "too_large")["detail"]


def test_series_length(client):
    response = client.post(ADF, json={"series": [0] * 1_000_001})
    assert "1,000,000" in problem(response, 413, "too_large")["detail"]


def test_limits_are_settings(client_with):
    client = client_with(max_series_length=100, max_batch_series=3, max_batch_results=5, max_lags=4)
    answer(client.post(ADF, json={"series": walk(100)}))
    answer(client.post("/v1/batch", json=batch_of(3)))
    for path in (ADF, "/v1/analysis", "/v1/root-interval"):
        document = problem(client.post(path, json={"series": walk(101)}), 413, "too_large")
        assert "limit is 100" in document["detail"]
    for batch, limit in [(batch_of(4), 3), (batch_of(3, [{"test": "adf"}] * 2), 5)]:
        detail = problem(client.post("/v1/batch", json=batch), 413, "too_large")["detail"]
        assert f"limit is {limit}" in detail
        assert "/v1/jobs" in detail
    spec = {"test": "adf", "max_lags": 5}
    for path, body, pointer in [
        (ADF, {"series": walk(), "lags": 5}, "/lags"),
        ("/v1/root-interval", {"series": walk(), "lags": 5}, "/lags"),
        ("/v1/batch", batch_of(1, [spec]), "/tests/0/max_lags"),
        ("/v1/critical-values", {"test": spec, "nobs": 100}, "/test/max_lags"),
    ]:
        document = problem(client.post(path, json=body), 422, "too_many_lags")
        assert pointers(document) == [pointer]
        assert "limit is 4" in document["detail"]


def test_a_dear_bootstrap_points_to_jobs(client):
    spec = {"inference": "bootstrap", "replications": 99_999}
    y = walk(50_000)
    for path, body in [
        (ADF, {"series": y, **spec}),
        ("/v1/batch", {"series": [{"id": "y", "values": y}], "tests": [{"test": "adf", **spec}]}),
    ]:
        detail = problem(client.post(path, json=body), 413, "too_large")["detail"]
        assert "/v1/jobs" in detail
        assert "is 20" in detail


def test_a_refusal_for_cost_does_not_depend_on_what_is_cached(client_with):
    client = client_with(max_request_seconds=0.001)
    engine = client.app.state.context.engine
    body = {"series": walk(20), "lags": 1}
    cold = problem(client.post(ADF, json=body), 413, "too_large")
    spec = AdfSpec(lags=1)
    engine.test(prepare(body["series"], SeriesOptions()), spec)
    assert engine.runner(spec, Shape(20)).judge.is_warm
    assert problem(client.post(ADF, json=body), 413, "too_large")["detail"] == cold["detail"]


@contextmanager
def stuck(client, monkeypatch, bodies):
    """Holds these bootstrap requests inside the service, and checks that they then succeed."""
    release = threading.Event()
    run_test = Engine.test

    def wait_then_test(engine, series, spec):
        assert spec.inference != "bootstrap" or release.wait(60)
        return run_test(engine, series, spec)

    monkeypatch.setattr(Engine, "test", wait_then_test)
    with ThreadPoolExecutor(len(bodies)) as pool:
        waiting = [pool.submit(client.post, ADF, json=body) for body in bodies]
        try:
            wait_for(lambda: metric(client, ADMITTED) == len(bodies), 30)
            yield
        finally:
            release.set()
    for request in waiting:
        answer(request.result())
    assert metric(client, ADMITTED) == 0


def test_a_full_gate_answers_429_and_small_requests_pass(client_with, monkeypatch):
    client = client_with(heavy_concurrency=1, heavy_queue=1)
    with stuck(client, monkeypatch, [HEAVY] * 2):
        response = client.post(ADF, json=HEAVY)
        problem(response, 429, "busy")
        assert int(response.headers["retry-after"]) > 0
        answer(client.post(ADF, json={"series": walk()}))


def test_bodies_held_at_once_are_bounded(client_with, monkeypatch):
    client = client_with(max_body_bytes=500_000, max_buffered_bytes=500_000)
    large = {"series": walk(20_000)}
    assert 350_000 < len(json.dumps(large)) < 450_000
    with stuck(client, monkeypatch, [large | {"inference": "bootstrap", "replications": 199}]):
        assert "500,000" in problem(client.post(ADF, json=large), 429, "busy")["detail"]
        answer(client.post(ADF, json={"series": walk()}))
    answer(client.post(ADF, json=large))


def test_sixteen_long_series_at_once_are_all_answered_in_little_memory(service):
    text = json.dumps({"series": walk(40_000)})
    first = answer(post_text(service.client, ADF, text))
    process = psutil.Process(service.pid)
    before = peak = process.memory_info().rss
    with ThreadPoolExecutor(16) as pool:
        requests = [pool.submit(post_text, service.client, ADF, text) for _ in range(16)]
        while wait(requests, timeout=0.002).not_done:
            peak = max(peak, process.memory_info().rss)
    assert [answer(request.result()) for request in requests] == [first] * 16
    assert peak - before < 8 * 16 * len(text)
