"""Today's OpenAPI document keeps each release's, and the check notices when it does not."""

import copy

import pytest

from tests.release.contract import breaks, unknown_values
from tests.release.pinned import FOLDER, RELEASES, Release

FIRST = Release(FOLDER / "9df9ccd").document
REMOVE = object()
ADF = "POST /v1/tests/adf"
BODY, RESULT = f"{ADF} body application/json", f"{ADF} 200 application/json"
OF_ADF, OF_LIST = "paths|/v1/tests/adf|post", "paths|/v1/jobs|get"


def ref(name):
    return {"$ref": f"#/components/schemas/{name}"}


def edited(edits):
    """The first release's document after edits by path. A last step of `+` appends."""
    document = copy.deepcopy(FIRST)
    for path, value in edits.items():
        *steps, last = (
            int(step) if len(step) == 1 and step != "+" else step for step in path.split("|")
        )
        node = (
            document
            if path.startswith(("paths", "security"))
            else document["components"]["schemas"]
        )
        for step in steps:
            node = node[step]
        if value is REMOVE:
            del node[last]
        elif last == "+":
            node.append(value)
        else:
            node[last] = value
    return document


def test_todays_document_breaks_no_release(shared_service):
    today = shared_service.client.get("/openapi.json").json()
    for release in RELEASES:
        found = breaks(release.document, today)
        assert not found, "\n".join([f"{len(found)} breaks of {release.name}", *found[:40]])


@pytest.mark.parametrize(
    ("path", "value", "report"),
    [
        ("paths|/v1/tests/adf", REMOVE, f"{ADF}: removed"),
        (f"{OF_ADF}|operationId", "dickey", f"{ADF}: operationId changed"),
        (f"{OF_ADF}|responses|422", REMOVE, f"{ADF} 422: removed"),
        ("security|0", REMOVE, f"{ADF}: security narrowed"),
        (f"{OF_LIST}|parameters|0", REMOVE, "GET /v1/jobs query status: removed"),
        (f"{OF_LIST}|parameters|0|required", True, "GET /v1/jobs query status: newly required"),
        (f"{OF_LIST}|parameters|1|schema|default", 9, "GET /v1/jobs query limit: default changed"),
        (
            "paths|/v1/jobs|post|responses|202|headers|ETag",
            REMOVE,
            "POST /v1/jobs 202 ETag: removed",
        ),
        (
            "paths|/v1/jobs/{id}/result|get|responses|200|content|text/csv",
            REMOVE,
            "GET /v1/jobs/{id}/result 200 text/csv: removed",
        ),
        ("AdfRequest|properties|lags", REMOVE, f"{BODY}/lags: removed"),
        ("AdfRequest|required|+", "trend", f"{BODY}/trend: newly required"),
        ("AdfRequest|properties|lags|anyOf|1", REMOVE, f"{BODY}/lags: null removed"),
        ("AdfRequest|properties|level|type", "integer", f"{BODY}/level: number removed"),
        ("AdfRequest|properties|level|maximum", 0.2, f"{BODY}/level: maximum narrowed"),
        ("AdfRequest|properties|level|minimum", 0.01, f"{BODY}/level: minimum narrowed"),
        ("AdfRequest|properties|series|maxItems", 9, f"{BODY}/series: maxItems narrowed"),
        ("AdfRequest|properties|seed|enum", [0], f"{BODY}/seed: narrowed to an enum"),
        (
            "AdfRequest|properties|dates|anyOf|0|items|pattern",
            "a",
            f"{BODY}/dates/*: pattern narrowed",
        ),
        ("AdfTrend|enum|3", REMOVE, f"{BODY}/trend: value 'ctt' removed"),
        ("Spec|oneOf|0", REMOVE, "POST /v1/batch body application/json/tests/*: AdfSpec removed"),
        ("TestResult|properties|lags", REMOVE, f"{RESULT}/lags: removed"),
        ("TestResult|required|0", REMOVE, f"{RESULT}/test: may be absent"),
        ("TestResult|properties|nobs|type", "number", f"{RESULT}/nobs: may now be number"),
        (
            "TestResult|properties|p_value",
            {"anyOf": [{"type": "number"}, {"type": "null"}]},
            f"{RESULT}/p_value: may now be null",
        ),
        ("Tail|enum", REMOVE, f"{RESULT}/tail: no longer an enum"),
        ("Tail|enum|+", "inner", f"{RESULT}/tail: new value 'inner'"),
        ("Inference|enum|+", "auto", f"{RESULT}/inference/method: new value 'auto'"),
        (
            "Inference|enum|+",
            "auto",
            "GET /v1/tests 200 application/json/tests/*/inference/*: new value 'auto'",
        ),
        (
            "NullHypothesis|enum|+",
            "bubble",
            "GET /v1/jobs/{id}/result 200 application/json/BatchResult/results/*/result"
            "/null_hypothesis: new value 'bubble'",
        ),
        ("ProblemCode|enum|+", "odd", f"{ADF} 422 application/problem+json/code: new value 'odd'"),
        ("JobStatus|enum|+", "held", "POST /v1/jobs 202 application/json/status: new value 'held'"),
        (
            "BatchSummary|properties|adjust",
            REMOVE,
            "POST /v1/jobs 202 application/json/request/BatchSummary/adjust: removed",
        ),
    ],
)
def test_each_kind_of_break_is_reported_with_its_path(path, value, report):
    route = report.split()[1].rstrip(":")
    released = FIRST | {"paths": {route: FIRST["paths"][route]}}
    assert report in breaks(released, edited({path: value}))


def test_a_renamed_schema_is_a_break():
    half_life = FIRST["components"]["schemas"]["HalfLife"]
    renamed = {
        "Fade": half_life,
        "HalfLife": REMOVE,
        "RootInterval|properties|half_life": ref("Fade"),
    }
    assert "schema HalfLife: removed" in breaks(FIRST, edited(renamed))


def test_additions_are_no_break():
    additions = {
        "paths|/v1/panel": FIRST["paths"]["/v1/batch"],
        f"{OF_LIST}|parameters|+": {"in": "query", "name": "kind", "schema": {"type": "string"}},
        "AdfRequest|properties|period": {"type": "integer"},
        "AdfRequest|properties|level|maximum": 0.9,
        "TestResult|properties|forms": {"type": "array"},
        "TestResult|required|+": "forms",
        "Asked": {"type": "string", "enum": ["finite_sample", "asymptotic", "bootstrap", "auto"]},
        "AdfRequest|properties|inference": ref("Asked"),
        "AdfSpec|properties|inference": {
            "anyOf": [ref("Inference"), {"type": "string", "const": "auto"}]
        },
        "Transform|enum|+": "auto",
        "Newer": {"type": "object", "properties": {}},
        "Spec|oneOf|+": ref("Newer"),
        "JobKind|enum|+": "pairs",
        "JobRequest|oneOf|+": ref("Newer"),
        "ResolvedRequest|oneOf|+": ref("Newer"),
        "JobResult|anyOf|+": ref("Newer"),
    }
    assert breaks(FIRST, edited(additions)) == []


@pytest.mark.parametrize(
    ("spec", "count"),
    [
        ({"test": "adf", "period": 4}, 0),
        ({"test": "hegy"}, 1),
        ({"test": "adf", "inference": "auto"}, 1),
    ],
)
def test_a_newer_value_is_found_in_a_list_of_jobs(spec, count):
    page = {"jobs": [{"kind": "power", "request": {"kind": "power", "tests": [spec]}}]}
    assert len(unknown_values(FIRST, ref("JobPage"), page)) == count
