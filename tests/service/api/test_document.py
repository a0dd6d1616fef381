"""The OpenAPI document and the page that shows it."""

import json
import re
from pathlib import Path

import pytest

from tests.support.api import answer
from unitroot.methods.catalogue import TESTS
from unitroot_service import openapi
from unitroot_service.app import create_app
from unitroot_service.features.jobs.kinds import KINDS
from unitroot_service.settings import Settings

DOCUMENT = create_app(Settings.model_construct()).openapi()
SCHEMAS = DOCUMENT["components"]["schemas"]
OPERATIONS = {
    (method, path): operation
    for path, operations in DOCUMENT["paths"].items()
    for method, operation in operations.items()
}
WITH_BODY = [path for (_, path), operation in OPERATIONS.items() if "requestBody" in operation]


def test_the_check_fails_until_the_document_is_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    openapi.main()
    openapi.main(check=True)
    Path("openapi/openapi.json").write_text("{}")
    with pytest.raises(SystemExit, match="stale"):
        openapi.main(check=True)


def test_the_service_serves_this_document(client):
    assert answer(client.get("/openapi.json")) == json.loads(json.dumps(DOCUMENT))


def test_operation_ids_are_short_and_unique():
    ids = [operation["operationId"] for operation in OPERATIONS.values()]
    assert len(set(ids)) == len(ids)
    # The one that is longer has the name of its library function.
    assert all(re.fullmatch(r"[a-z_]{2,20}|analyze_cointegration", name) for name in ids)


def test_each_test_lists_only_its_own_options():
    assert {("post", f"/v1/tests/{name}") for name in TESTS} <= OPERATIONS.keys()
    adf, kpss = (SCHEMAS[name]["properties"].keys() for name in ("AdfRequest", "KpssRequest"))
    assert "lags" in adf - kpss
    assert "bandwidth" in kpss - adf


def test_every_error_is_a_problem_document():
    for where, operation in OPERATIONS.items():
        errors = [entry for status, entry in operation["responses"].items() if status >= "400"]
        assert errors, where
        for entry in errors:
            assert list(entry["content"]) == ["application/problem+json"], where


def test_schemas_have_plain_names():
    assert [name for name in SCHEMAS if not re.fullmatch("[A-Z][A-Za-z]+", name)] == []


def test_every_field_and_parameter_is_described():
    undescribed = [
        (name, field)
        for name, schema in SCHEMAS.items()
        for field, definition in schema.get("properties", {}).items()
        if not definition.get("description")
    ] + [
        (where, parameter["name"])
        for where, operation in OPERATIONS.items()
        for parameter in operation.get("parameters", ())
        if not parameter.get("description")
    ]
    assert undescribed == []


def test_enums_are_named_and_no_field_is_a_union_of_scalars():
    for name, schema in SCHEMAS.items():
        for field, definition in schema.get("properties", {}).items():
            choices = definition.get("anyOf", [definition])
            assert not any("enum" in choice for choice in choices), (name, field)
            assert len({choice.get("type") for choice in choices} - {"null"}) == 1, (name, field)


def test_specs_and_job_kinds_are_discriminated():
    mappings = [
        (schema["discriminator"]["propertyName"], set(schema["discriminator"]["mapping"]))
        for schema in SCHEMAS.values()
        if "discriminator" in schema
    ]
    assert ("test", set(TESTS)) in mappings
    assert ("kind", set(KINDS)) in mappings


@pytest.mark.parametrize("path", WITH_BODY)
def test_every_example_works(client, path):
    examples = [
        (media_type, example["value"])
        for media_type, content in OPERATIONS["post", path]["requestBody"]["content"].items()
        for example in content.get("examples", {}).values()
    ]
    assert examples
    for media_type, value in examples:
        text = json.dumps(value) if media_type == "application/json" else value
        response = client.post(path, content=text, headers={"Content-Type": media_type})
        assert response.is_success, response.text
        assert not any(row["error"] for row in response.json().get("results", ()))


def test_the_docs_page_loads_everything_from_the_service(client):
    page = client.get("/docs").text
    assert "://" not in page
    assets = re.findall(r'(?:src|href)="([^"]+)"', page)
    assert len(assets) >= 2
    assert [client.get(asset).status_code for asset in assets] == [200] * len(assets)
