"""Jobs on groups of series, run by a real worker."""

import csv
import io

import pytest

import unitroot
from tests.support.api import answer, pointers, problem
from tests.support.groups import entries, planted_pairs
from tests.support.jobs import result, state, submit
from unitroot.inference.tables.store import LocalSource
from unitroot.methods.engine import Engine
from unitroot_service.features.jobs.kinds.pairs import PairsJob, PairsKind
from unitroot_service.settings import Settings


@pytest.fixture(scope="module")
def client(one_worker):
    return one_worker.client


def test_a_screen_in_several_chunks_is_that_of_the_library(client):
    series, planted = planted_pairs(190, 1000, 3, seed=1)
    spec = {"test": "johansen", "trend": "rc"}
    request = {"kind": "pairs", "series": entries(series), "test": spec, "top": 20}
    request["series"][5]["values"][0] = None
    plan = PairsKind().plan(PairsJob.parse(request), Engine(LocalSource()), Settings())
    assert plan.chunks >= 3
    job = submit(client, request)
    screen = result(client, job).json()
    assert screen == unitroot.pairs(request["series"], spec, top=20).model_dump(mode="json")
    assert {tuple(row["ids"]) for row in screen["rows"][:3]} == planted
    assert screen["warnings"][0]["code"] == "missing_trimmed"
    assert state(client, job)["request"]["series_count"] == 190


def test_a_pairwise_screen_in_several_chunks_is_that_of_the_library(client):
    series = entries(planted_pairs(190, 1000, 3, seed=4)[0])
    for place, late in ((7, 400), (8, 30), (100, 700)):
        series[place]["values"][:-late] = [None] * (1000 - late)
    series[9]["values"][500] = 1e4
    options = {"overlap": "pairwise", "outliers": "replace", "top": 300}
    request = {"kind": "pairs", "series": series, "test": {"test": "johansen"}, **options}
    assert PairsKind().plan(PairsJob.parse(request), Engine(LocalSource()), Settings()).chunks > 1
    screen = result(client, submit(client, request)).json()
    assert screen == unitroot.pairs(series, "johansen", **options).model_dump(mode="json")
    assert (screen["tested"], screen["nobs"]) == (189 * 188 // 2, 1000)


def test_a_screen_as_csv_keeps_names_as_text(client):
    series = entries(planted_pairs(3, 60, 1, seed=2)[0])
    series[0]["id"] = "=1+1"
    job = submit(client, {"kind": "pairs", "series": series})
    rows = result(client, job).json()["rows"]
    table = client.get(f"/v1/jobs/{job}/result", headers={"Accept": "text/csv"}).text
    lines = list(csv.DictReader(io.StringIO(table)))
    assert [float(line["hedge_ratio"]) for line in lines] == [row["hedge_ratio"] for row in rows]
    assert "'=1+1" in {line["first_id"] for line in lines}


def test_a_bad_series_is_refused_before_the_job_is_stored(client):
    series = [*entries(planted_pairs(3, 60, 0, seed=3)[0]), {"id": "flat", "values": [1] * 60}]
    response = client.post("/v1/jobs", json={"kind": "pairs", "series": series})
    assert pointers(problem(response, 422, "constant_series")) == ["/series/3"]


def test_critical_values_of_a_group_match_mackinnon_and_stay_out_of_the_plain_list(client):
    spec = {"test": "engle-granger", "lags": 0}
    request = {"kind": "critical_values", "test": spec, "nobs": 51, "series_count": 2, "seed": 1}
    job = submit(client, request | {"probabilities": [0.05], "replications": 20_000})
    (quantile,) = result(client, job).json()["quantiles"]
    assert quantile["value"] == pytest.approx(-3.461, abs=4 * quantile["standard_error"])
    assert job not in [listed["id"] for listed in answer(client.get("/v1/jobs"))["jobs"]]
    assert job in [listed["id"] for listed in answer(client.get("/v1/jobs?all=true"))["jobs"]]
