"""Rolling tests and monitors over HTTP."""

import json

import pytest

import unitroot
from tests.support.api import answer, metric, pointers, problem, walk
from tests.support.over_time import calm, wanders_from

Y, X = wanders_from(110, 160, 1), walk(160, 2)
DATES = [f"{2000 + month // 12}-{month % 12 + 1:02}" for month in range(160)]
WINDOWS = {"window": 150, "step": 5, "test": {"test": "adf", "lags": 0}}


def as_json(result):
    return json.loads(result.model_dump_json())


def test_the_routes_give_what_the_library_gives(client):
    pair = {"series": (Y + X).tolist(), "against": [X], "dates": DATES, "history": 100}
    watched = answer(client.post("/v1/monitor", json=pair))
    assert watched == as_json(unitroot.monitor(**pair))
    assert watched["alarm"]["date"] == DATES[watched["alarm"]["position"]]
    rolled = answer(client.post("/v1/rolling", json={"series": X, "dates": DATES, **WINDOWS}))
    assert rolled == as_json(unitroot.rolling(X, dates=DATES, **WINDOWS))

    bad = {"id": "text", "values": ["a"] * 160}
    series = [{"id": "pair", "values": pair["series"], "against": [X]}, bad]
    many = {"series": series, "dates": DATES, "history": 100, "paths": True}
    good, failed = answer(client.post("/v1/batch/monitor", json=many))["results"]
    assert (good["result"], failed["error"]["code"]) == (watched, "invalid_request")
    many = {"series": [{"id": "walk", "values": X}, bad], "dates": DATES, **WINDOWS}
    good, failed = answer(client.post("/v1/batch/rolling", json=many))["results"]
    assert (good["result"], failed["error"]["code"]) == (rolled, "invalid_request")


def test_a_threshold_is_simulated_once_for_all_replicas(client_with):
    client, other, y = client_with(), client_with(), calm(120, 3).tolist()
    first = answer(client.post("/v1/monitor", json={"series": y[:101], "history": 100}))
    later = answer(other.post("/v1/monitor", json={"series": y, "history": 100}))
    assert later["path"][:1] == first["path"]
    assert metric(other, 'unitroot_table_reads_total{source="simulated"}') == 0


def test_thresholds_push_no_table_out_of_redis(client_with):
    first, rolling = client_with(max_cached_tables=2), {"series": X[:155], **WINDOWS}
    answer(first.post("/v1/rolling", json=rolling))
    series = [{"id": str(seed), "values": calm(60, seed).tolist()} for seed in range(3)]
    answer(first.post("/v1/batch/monitor", json={"series": series, "history": 50}))
    second = client_with()
    answer(second.post("/v1/rolling", json=rolling))
    assert metric(second, 'unitroot_table_reads_total{source="simulated"}') == 0


@pytest.mark.parametrize(
    ("path", "body", "kind"),
    [
        ("/v1/monitor", {"series": X, "history": 100, "horizon": 10**7}, "monitor"),
        (
            "/v1/monitor",
            {"series": X, "history": 99, "horizon": 10**4, "watch": "bubble"},
            "monitor",
        ),
        ("/v1/rolling", {"series": walk(50_000), "window": 250}, "rolling"),
        ("/v1/rolling", {"series": walk(150_000), "window": 10}, "rolling"),
        (
            "/v1/batch/monitor",
            {"series": [{"id": "", "values": X}] * 3, "history": 100, "replications": 10**6},
            "monitor",
        ),
        (
            "/v1/batch/rolling",
            {"series": [{"id": "", "values": walk(50_000)}], "window": 250},
            "rolling",
        ),
    ],
)
def test_what_is_too_large_is_sent_to_a_job(client, path, body, kind):
    assert f"kind `{kind}`" in problem(client.post(path, json=body), 413, "too_large")["detail"]


@pytest.mark.parametrize(
    ("path", "body", "code", "pointer"),
    [
        ("/v1/monitor", {"history": 10}, "series_too_short", "/history"),
        ("/v1/monitor", {"history": 100, "against": [X[1:]]}, "invalid_request", "/against/0"),
        ("/v1/monitor", {"history": 100, "against": X}, "invalid_request", "/against"),
        ("/v1/monitor", {"history": 100, "watch": "trend"}, "invalid_request", "/watch"),
        ("/v1/rolling", {"window": 161}, "series_too_short", "/window"),
        ("/v1/rolling", {"window": 50, "test": {"test": "rals"}}, "invalid_request", "/test"),
    ],
)
def test_a_refusal_points_at_its_cause(client, path, body, code, pointer):
    document = problem(client.post(path, json={"series": X, **body}), 422, code)
    assert [found.removeprefix("#") for found in pointers(document)] == [pointer]
