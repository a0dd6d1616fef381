"""Compressed bodies, and the dates and periods of a batch."""

import gzip
import json

import pytest

import unitroot
from tests.support.api import answer, problem, walk

BODY = json.dumps({"series": walk(40_000), "lags": 0}).encode()
MONTHS = [f"{2001 + month // 12}-{month % 12 + 1:02}" for month in range(61) if month != 20]


def post(client, content, encoding="gzip", path="/v1/tests/adf"):
    headers = {"Content-Type": "application/json", "Content-Encoding": encoding}
    return client.post(path, content=content, headers=headers)


def test_a_gzipped_body_gets_the_same_answer(client):
    plain, packed = answer(post(client, BODY, "identity")), gzip.compress(BODY)
    in_pieces = (packed[start : start + 999] for start in range(0, len(packed), 999))
    joined = gzip.compress(BODY[:500]) + gzip.compress(BODY[500:])
    for content in (packed, in_pieces, joined):
        assert answer(post(client, content)) == plain


def test_a_file_may_be_gzipped_on_its_way(client):
    file = "\n".join(["y", *map(str, walk(30))]).encode()
    parsed = answer(post(client, gzip.compress(file), path="/v1/files/parse"))
    assert parsed["series"][0]["values"] == pytest.approx(walk(30))


@pytest.mark.parametrize(
    "content",
    [BODY, gzip.compress(BODY)[:-5], gzip.compress(BODY) + b"more"],
    ids=["plain", "cut", "more"],
)
def test_a_body_that_is_not_whole_gzip_is_refused(client, content):
    assert "gzip" in problem(post(client, content), 400, "malformed_json")["detail"]


@pytest.mark.parametrize("encoding", ["br", "gzip, gzip"])
def test_other_compression_is_refused_by_name(client, encoding):
    assert "gzip" in problem(post(client, BODY, encoding), 415, "unsupported_media_type")["detail"]


def test_the_limit_is_on_what_a_body_expands_to(client_with):
    client, small = client_with(max_body_bytes=600_000), json.dumps({"series": walk()}).encode()
    assert answer(post(client, gzip.compress(small.ljust(600_000))))["nobs"] == 100
    refusal = problem(post(client, gzip.compress(small.ljust(600_001))), 413, "too_large")
    assert "600,000" in refusal["detail"]


def test_a_batchs_dates_serve_the_series_that_have_none(client):
    years = [str(year) for year in range(1950, 2010)]
    series = [
        {"id": "shared", "values": walk(60)},
        {"id": "own", "values": walk(60), "dates": years},
        {"id": "short", "values": walk(50)},
    ]
    body = {"series": series, "dates": MONTHS, "missing": "fill", "tests": [{"test": "adf"}]}
    shared, own, short = answer(client.post("/v1/batch", json=body))["results"]
    expected = unitroot.adf(walk(60), dates=MONTHS, missing="fill")
    assert shared["result"] == expected.model_dump(mode="json")
    assert (shared["result"]["nobs"], own["result"]["nobs"]) == (61, 60)
    assert "`dates` has 60" in short["error"]["detail"]


def test_a_series_period_comes_after_a_tests_and_before_the_batchs(client):
    periods = {"batch's": None, "own": 12, "fractional": 7.5}
    series = [{"id": name, "values": walk(60), "period": its} for name, its in periods.items()]
    tests = [{"test": "hegy"}, {"test": "hegy", "period": 2, "lags": 0}]
    body = {"series": series, "tests": tests, "period": 4}
    rows = answer(client.post("/v1/batch", json=body))["results"]
    found = [row["result"] and row["result"]["settings"]["period"] for row in rows]
    assert found == [4, 2, 12, 2, None, 2]
    assert "period" in rows[4]["error"]["detail"]


def test_a_batch_is_priced_at_its_filled_length(client):
    sparse = [str(1000 + 90 * step + step % 2) for step in range(1000)]
    sparse[1:200] = [str(1001 + step) for step in range(199)]
    body = {"series": [{"id": "a", "values": walk(1000)}] * 9, "dates": sparse}
    body |= {"tests": [{"test": "gsadf"}], "missing": "zero"}
    assert (
        "core-seconds" in problem(client.post("/v1/batch", json=body), 413, "too_large")["detail"]
    )
