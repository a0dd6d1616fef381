"""Builds the OpenAPI document, shaped for client generators."""

import json
from collections.abc import Iterator
from importlib.metadata import version
from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from fastapi.routing import iter_route_contexts
from pydantic import TypeAdapter

from unitroot_service.http.access import KEYED_PREFIX, READING_METHODS
from unitroot_service.http.body import BodyDeclaration
from unitroot_service.http.document.answers import add_answers
from unitroot_service.http.document.glossary import add_glossary
from unitroot_service.http.problems import Problem, problem_responses

Node = dict[str, Any]

_REFERENCE = "#/components/schemas/"
_DESCRIPTION = """\
Unit root and stationarity tests whose p-values allow for the sample size and the lag search.

In a request, an explicit `null` means the default, and an unknown field is refused by name.
Every error is a problem document (RFC 9457) with a stable `code`.

Each test's route lists the keys of its `details`. The schemas `Notice`, `AnalysisAdjustment` and
`Event` list the codes of warnings, adjustments and events. Later releases may add to all of these.

An example of an answer is what the service gave for the request of the same name, to six digits.
All routes share the examples of errors.
"""
_TAGS = {
    "tests": "One test of one series, and critical values.",
    "groups": "Cointegration and panel tests, of a group of series.",
    "analysis": "The order of integration, the largest root, and many series at once.",
    "over time": "Rolling tests, and monitors whose false alarms are controlled.",
    "files": "Series from text files, workbooks, JSON, Parquet and Stata.",
    "jobs": "Simulations and batches that take too long to wait for.",
    "service": "Probes and metrics.",
}
_SECURITY = {
    "bearer": {"type": "http", "scheme": "bearer", "description": "An API key, if any are set."},
    "api_key": {
        "type": "apiKey",
        "in": "header",
        "name": "X-API-Key",
        "description": "The same key, for callers that cannot set `Authorization`.",
    },
}


def build_document(app: FastAPI) -> Node:
    document = get_openapi(
        title=app.title,
        version=version("unitroot"),
        description=_DESCRIPTION,
        routes=app.routes,
        tags=[{"name": name, "description": text} for name, text in _TAGS.items()],
    )
    schemas: Node = document["components"]["schemas"]
    schemas.update(_add_request_bodies(app, document["paths"]))
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            _add_errors(path, method, operation)
    document["security"] = [{}, *({name: []} for name in _SECURITY)]
    document["components"] = {
        "schemas": {name: schemas[name] for name in sorted(_used(document["paths"], schemas))},
        "securitySchemes": _SECURITY,
    }
    _tidy(document)
    add_glossary(document)
    add_answers(document)
    return document


def _add_request_bodies(app: FastAPI, paths: Node) -> Node:
    """Point each route at the schema of its `JsonBody`, and return the schemas these need."""
    adapters: dict[str, TypeAdapter[Any]] = {
        str(route.path): route.openapi_extra.body.adapter
        for route in iter_route_contexts(app.routes)
        if isinstance(getattr(route, "openapi_extra", None), BodyDeclaration)
    }
    roots, definitions = TypeAdapter.json_schemas(
        [(path, "validation", adapter) for path, adapter in adapters.items()],
        ref_template=_REFERENCE + "{model}",
    )
    for (path, _), schema in roots.items():
        paths[path]["post"]["requestBody"]["content"]["application/json"]["schema"] = schema
    for schema in definitions["$defs"].values():
        _describe_input(schema)
    problem = Problem.model_json_schema(ref_template=_REFERENCE + "{model}", mode="serialization")
    return {**definitions["$defs"], **problem.pop("$defs"), "Problem": problem}


def _describe_input(schema: Node) -> None:
    fields = schema.get("properties", {})
    for field in fields.values():
        # Generated clients send every `default`, and `lag_method` beside `lags` is refused.
        default = field.pop("default", None)
        if "const" in field:
            field.setdefault("description", f"Always `{field['const']}`.")
        elif default is not None:
            words = default if isinstance(default, str) else json.dumps(default)
            field["description"] = f"{field['description']} Default: `{words}`."
    if required := schema.get("required"):
        schema["properties"] = {name: fields[name] for name in required} | fields


def _add_errors(path: str, method: str, operation: Node) -> None:
    responses = operation["responses"]
    statuses = {500, *(int(status) for status in responses if int(status) >= 400)}
    if path.startswith(KEYED_PREFIX):
        statuses.add(401)
    else:
        operation["security"] = []
    if method.upper() not in READING_METHODS:
        statuses.add(403)
    if "requestBody" in operation:
        statuses |= {413, 415, 422, 429, 503}
        if "application/json" in operation["requestBody"]["content"]:
            statuses.add(400)
    errors = problem_responses(*statuses)
    responses.update({str(status): response for status, response in errors.items()})
    operation["responses"] = dict(sorted(responses.items()))


def _nodes(value: Any) -> Iterator[Node]:
    """Every JSON object within `value`, outside examples."""
    if isinstance(value, dict):
        yield value
        value = [child for key, child in value.items() if key != "examples"]
    if isinstance(value, list):
        for child in value:
            yield from _nodes(child)


def _used(paths: Node, schemas: Node) -> set[str]:
    names: set[str] = set()
    unread = [paths]
    while unread:
        for node in _nodes(unread.pop()):
            name = node.get("$ref", "").removeprefix(_REFERENCE)
            if name and name not in names:
                names.add(name)
                unread.append(schemas[name])
    return names


def _tidy(document: Node) -> None:
    schemas = document["components"]["schemas"]
    for node in _nodes([document["paths"], schemas]):
        # Generators name classes after titles, and pydantic's are only field names.
        if isinstance(node.get("title"), str):
            del node["title"]
        if union := node.get("discriminator"):
            for reference in union["mapping"].values():
                _require(schemas[reference.removeprefix(_REFERENCE)], union["propertyName"])


def _require(schema: Node, name: str) -> None:
    schema["required"] = list(dict.fromkeys([name, *schema.get("required", ())]))
