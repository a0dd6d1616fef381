"""Every error is a problem document that names the field, the cause and the remedy."""

import json

import pytest

from tests.support.api import answer, pointers, post_text, problem, walk
from unitroot.methods.engine import Engine

ADF = "/v1/tests/adf"
SERIES = [{"id": "a", "values": walk()}]


def with_fourth_value(literal: str) -> str:
    values = [repr(value) for value in walk()]
    values[3] = literal
    return f"[{', '.join(values)}]"


@pytest.mark.parametrize("path", ["/v1/tests/nope", "/v1/tests/", "/nope", "/docs/assets/nope"])
def test_unknown_paths(client, path):
    problem(client.get(path), 404, "not_found")


@pytest.mark.parametrize(
    ("method", "path", "allowed"), [("GET", ADF, "POST"), ("PUT", "/v1/jobs", "GET, POST")]
)
def test_wrong_methods_list_the_right_ones(client, method, path, allowed):
    response = client.request(method, path)
    problem(response, 405, "method_not_allowed")
    assert response.headers["allow"] == allowed


@pytest.mark.parametrize("headers", [{}, {"Content-Type": "application/x-www-form-urlencoded"}])
def test_json_must_be_declared(client, headers):
    response = client.post(ADF, content=json.dumps({"series": walk()}), headers=headers)
    assert "application/json" in problem(response, 415, "unsupported_media_type")["detail"]


@pytest.mark.parametrize("text", [b"", b'{"series": [1, 2', b"{'series': []}", b'{"a": "\xff"}'])
def test_malformed_json(client, text):
    problem(post_text(client, ADF, text), 400, "malformed_json")


@pytest.mark.parametrize(
    ("path", "body", "pointer", "words"),
    [
        (ADF, [1, 2], "", "JSON object"),
        (ADF, {}, "/series", "`series` is required"),
        (ADF, {"series": "1,2"}, "/series", "list"),
        (ADF, {"series": 7}, "/series", "list"),
        (ADF, {"series": walk(), "max_lag": 2}, "/max_lag", "did you mean `max_lags`"),
        (ADF, {"series": walk(), "regression": "ct"}, "/regression", "called `trend`"),
        ("/v1/tests/kpss", {"series": walk(), "nlags": 2}, "/nlags", "called `bandwidth`"),
        (
            "/v1/batch",
            {"series": SERIES, "tests": [{"test": "adf", "maxlag": 3}]},
            "/tests/0/maxlag",
            "called `max_lags`",
        ),
        (
            "/v1/batch",
            {"series": SERIES, "tests": [{"test": "adfuller"}]},
            "/tests/0/test",
            "mean `adf`",
        ),
        (
            "/v1/jobs",
            {
                "kind": "power",
                "tests": [{"test": "zivot-andrews", "regression": "t"}],
                "nobs": 50,
                "c": [0],
            },
            "/tests/0/regression",
            "called `break_in`",
        ),
        ("/v1/jobs", {"kind": "power_envelope", "c": [0], "kapa": 1}, "/kapa", "mean `kappa`"),
        (ADF, {"series": walk(), "a/b~": 2}, "/a~1b~0", "not a field"),
        (ADF, {"series": walk(), "covariates": [walk()]}, "/covariates", "not a field"),
        (ADF, {"series": walk(), "trend": "linear"}, "/trend", "'ct'"),
        (ADF, {"series": walk(), "level": 5}, "/level", "0.5"),
        (ADF, {"series": walk(), "lags": True}, "/lags", "integer"),
        (ADF, {"series": walk(), "test": "kpss"}, "/test", "adf"),
        (ADF, {"series": walk(), "dates": ["2001"]}, "/dates", "100"),
        (ADF, {"series": walk(), "lags": 1, "max_lags": 4}, "/max_lags", "`lags`"),
        ("/v1/tests/cadf", {"series": walk()}, "/covariates", "required"),
        ("/v1/critical-values", {"test": {}, "nobs": 50}, "/test/test", "required"),
        ("/v1/critical-values", {"test": "adf", "nobs": 50}, "/test", "JSON object"),
        ("/v1/critical-values", {"test": {"test": "x"}, "nobs": 50}, "/test/test", "'kpss'"),
        (
            "/v1/batch",
            {"series": SERIES, "tests": [{"test": "pp"}, {"test": "adf", "lags": -1}]},
            "/tests/1/lags",
            "`tests[1].lags`",
        ),
        (
            "/v1/batch",
            {"series": SERIES, "tests": [{"test": "adf", "lags": 1, "max_lags": 4}]},
            "/tests/0/max_lags",
            "`lags`",
        ),
        (
            "/v1/jobs",
            {"kind": "critical_values", "test": {"test": "adf", "adf": 1}, "nobs": 50},
            "/test/adf",
            "not a field",
        ),
    ],
)
def test_field_errors_point_at_the_field(client, path, body, pointer, words):
    document = problem(client.post(path, json=body), 422, "invalid_request")
    assert pointers(document) == [pointer]
    assert words in document["detail"]


@pytest.mark.parametrize(
    ("name", "route"),
    [
        ("adfuller", ADF),
        ("ng_perron", "/v1/tests/ng-perron"),
        ("coint", "/v1/cointegration/engle-granger"),
    ],
)
def test_another_name_for_a_test_is_answered_with_its_route(client, name, route):
    assert f"{route}?" in problem(client.post(f"/v1/tests/{name}"), 404, "not_found")["detail"]


def test_a_bad_query_parameter_is_named(client):
    document = problem(client.get("/v1/jobs?status=done"), 422, "invalid_request")
    assert pointers(document) == ["/status"]


@pytest.mark.parametrize(
    ("body", "code", "words"),
    [
        ({"series": [5.0] * 8}, "series_too_short", "10"),
        ({"series": [5.0] * 80}, "constant_series", ""),
        ({"series": list(range(1, 198, 2))}, "deterministic_series", ""),
        ({"series": walk(12), "lags": 9}, "too_many_lags", ""),
        ({"series": [*walk(41), None, *walk(20)]}, "missing_values", "41"),
        ({"series": walk(), "transform": "log"}, "nonpositive_values", ""),
    ],
)
@pytest.mark.parametrize("path", [ADF, "/v1/root-interval"])
def test_refusals_by_the_library_keep_their_code(client, path, body, code, words):
    assert words in problem(client.post(path, json=body), 422, code)["detail"]


def test_nan_is_read_as_null(client):
    with_nan = post_text(client, ADF, json.dumps({"series": [float("nan"), *walk()]}))
    assert answer(with_nan) == answer(client.post(ADF, json={"series": [None, *walk()]}))
    problem(
        post_text(client, ADF, f'{{"series": {with_fourth_value("NaN")}}}'), 422, "missing_values"
    )


@pytest.mark.parametrize(
    "literal", ["Infinity", "-Infinity", "1e999", "9" * 400, "true", '"7.5"', '"NaN"', "[1]", "{}"]
)
def test_values_that_are_no_numbers_are_refused_by_position(client, literal):
    values = with_fourth_value(literal)
    response = post_text(client, ADF, f'{{"series": {values}}}')
    assert pointers(problem(response, 422, "invalid_request")) == ["/series/3"]
    response = post_text(
        client, "/v1/tests/cadf", f'{{"series": {walk()}, "covariates": [{values}]}}'
    )
    assert pointers(problem(response, 422, "invalid_request")) == ["/covariates/0/3"]


def test_a_flood_of_errors_gets_a_short_answer(client):
    response = client.post(ADF, json={"series": walk(), **{f"x{i}": 0 for i in range(500)}})
    assert len(problem(response, 422, "invalid_request")["errors"]) == 20


def test_a_flood_too_large_to_describe_is_counted(client):
    series = [{"id": "a", "values": walk(), **{f"x{i}": 0 for i in range(60_000)}}]
    response = client.post("/v1/batch", json={"series": series, "tests": [{"test": "adf"}]})
    assert "60,000" in problem(response, 422, "invalid_request")["detail"]


def test_a_fault_gives_the_request_id_and_no_trace(client_with, monkeypatch):
    def fail(*_):
        raise RuntimeError("private words")

    monkeypatch.setattr(Engine, "test", fail)
    origin = {"Origin": "https://app.example"}
    client = client_with(cors_origins=origin["Origin"])
    response = client.post(ADF, json={"series": walk()}, headers=origin)
    document = problem(response, 500, "internal_error")
    assert document["request_id"] in document["detail"]
    assert "private" not in response.text
    assert response.headers["access-control-allow-origin"] == origin["Origin"]
