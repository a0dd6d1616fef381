"""Finds where an OpenAPI document breaks a program written against an earlier one."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

# A job repeats its own request, so only a caller who sent a newer value gets it back. The list
# shows others' jobs too, which no schema can rule out: test_stored_jobs.py holds it by asking.
_ECHO = re.compile(
    r"(POST /v1/jobs 202|GET /v1/jobs/\{id\} 200|POST /v1/jobs/\{id\}/cancel 200|GET /v1/jobs 200)"
    r" application/json(/jobs/\*)?/(kind$|request\b)"
)
# A newer kind of job has a newer kind of result. The released kinds are held as usual.
_JOB_RESULT = "GET /v1/jobs/{id}/result 200 application/json"

_FLOORS = ("minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties")
_CEILINGS = ("maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties")
_RULES = ("pattern", "format", "multipleOf", "uniqueItems", "allOf", "not", "prefixItems")


@dataclass(frozen=True)
class _Place:
    path: str
    is_request: bool
    within: tuple[str, ...] = ()

    def at(self, step: str) -> "_Place":
        return replace(self, path=self.path + step)

    @property
    def may_grow(self) -> bool:
        return self.is_request or bool(_ECHO.match(self.path))


def choices(document: dict, schema: dict, name: str = "") -> dict[str, dict]:
    """What a value may be, with references followed: named objects by name, the rest by type."""
    if "$ref" in schema:
        name = schema["$ref"].rpartition("/")[2]
        beside = {key: value for key, value in schema.items() if key != "$ref"}
        return choices(document, document["components"]["schemas"][name] | beside, name)
    if members := schema.get("anyOf") or schema.get("oneOf"):
        found: dict[str, dict] = {}
        for member in members:
            for key, choice in choices(document, member).items():
                earlier = found.get(key, choice)
                if "enum" in earlier and "enum" in choice:
                    choice = choice | {"enum": earlier["enum"] + choice["enum"]}
                found[key] = choice if "enum" in earlier else earlier
        return found
    if "const" in schema:
        schema = schema | {"enum": [schema["const"]]}
    return {name if name and "properties" in schema else schema.get("type", "any"): schema}


def breaks(released: dict, today: dict) -> list[str]:
    """Each break, with its path."""
    return list(dict.fromkeys(_Comparison(released, today).documents()))


@dataclass(frozen=True)
class _Comparison:
    released: dict
    today: dict

    def documents(self) -> Iterator[str]:
        for name in self.released["components"]["schemas"]:
            if name not in self.today["components"]["schemas"]:
                yield f"schema {name}: removed"
        for name, scheme in self.released["components"].get("securitySchemes", {}).items():
            now = self.today["components"].get("securitySchemes", {}).get(name, {})
            if any(now.get(key) != scheme.get(key) for key in ("type", "scheme", "in", "name")):
                yield f"security scheme {name}: changed"
        for route, operations in self.released["paths"].items():
            for method, old in operations.items():
                path = f"{method.upper()} {route}"
                if new := self.today["paths"].get(route, {}).get(method):
                    yield from self._operations(old, new, path)
                else:
                    yield f"{path}: removed"

    def _operations(self, old: dict, new: dict, path: str) -> Iterator[str]:
        for key in ("operationId", "tags"):  # Generated clients take their names from both.
            if old.get(key) != new.get(key):
                yield f"{path}: {key} changed"
        ways_in = new.get("security", self.today.get("security")) or [{}]
        for way in old.get("security", self.released.get("security")) or [{}]:
            if way not in ways_in:
                yield f"{path}: security narrowed"
        yield from self._inputs(_parameters(old), _parameters(new), _Place(path, is_request=True))
        for status, response in old["responses"].items():
            place = _Place(f"{path} {status}", is_request=False)
            if (now := new["responses"].get(status)) is None:
                yield f"{place.path}: removed"
                continue
            for part in ("content", "headers"):
                yield from self._parts(response.get(part, {}), now.get(part, {}), place)

    def _inputs(self, old: dict, new: dict, place: _Place) -> Iterator[str]:
        yield from self._parts(old, new, place)
        for name, now in new.items():
            if now.get("required") and not old.get(name, {}).get("required"):
                yield f"{place.path} {name}: newly required"

    def _parts(self, old: dict, new: dict, place: _Place) -> Iterator[str]:
        for name, part in old.items():
            here = place.at(f" {name}")
            if name not in new:
                yield f"{here.path}: removed"
            elif "content" in part:
                yield from self._parts(part["content"], new[name].get("content", {}), here)
            else:
                yield from self._schemas(part.get("schema", {}), new[name].get("schema", {}), here)

    def _schemas(self, old: dict, new: dict, place: _Place) -> Iterator[str]:
        if place.is_request and "default" in old and old["default"] != new.get("default"):
            yield f"{place.path}: default changed"
        before, after = choices(self.released, old), choices(self.today, new)
        for key, choice in before.items():
            wider = after.get("number") if place.is_request and key == "integer" else None
            is_named = key[0].isupper()
            if (now := after.get(key, wider)) is None:
                # A response that is never null any more breaks nobody.
                if place.is_request or key != "null":
                    yield f"{place.path}: {key} removed"
            elif key not in place.within:
                here = replace(place, within=(*place.within, key)) if is_named else place
                here = (
                    here.at(f"/{key}") if is_named and len(before.keys() - {"null"}) > 1 else here
                )
                yield from self._values(choice, now, here)
                yield from self._members(choice, now, here)
        if not place.may_grow and place.path != _JOB_RESULT and "any" not in before:
            for key in sorted(after.keys() - before.keys()):
                yield f"{place.path}: may now be {key}"

    def _values(self, old: dict, new: dict, place: _Place) -> Iterator[str]:
        if "enum" in new:
            if "enum" not in old and place.is_request:
                yield f"{place.path}: narrowed to an enum"
            for value in old.get("enum", []):
                if value not in new["enum"]:
                    yield f"{place.path}: value {value!r} removed"
        if not place.may_grow and "enum" in old:
            if "enum" not in new:
                yield f"{place.path}: no longer an enum"
            for value in new.get("enum", []):
                if value not in old["enum"]:
                    yield f"{place.path}: new value {value!r}"
        if place.is_request:
            yield from (f"{place.path}: {key} narrowed" for key in _tighter(new, old))
        elif not place.may_grow:
            yield from (f"{place.path}: {key} widened" for key in _tighter(old, new))

    def _members(self, old: dict, new: dict, place: _Place) -> Iterator[str]:
        for name, schema in old.get("properties", {}).items():
            if name in new.get("properties", {}):
                yield from self._schemas(schema, new["properties"][name], place.at(f"/{name}"))
            else:
                yield f"{place.path}/{name}: removed"
        before, after = set(old.get("required", [])), set(new.get("required", []))
        if place.is_request:
            yield from (f"{place.path}/{name}: newly required" for name in sorted(after - before))
            if new.get("additionalProperties") is False is not old.get("additionalProperties"):
                yield f"{place.path}: additionalProperties narrowed"
        else:
            yield from (f"{place.path}/{name}: may be absent" for name in sorted(before - after))
        for key in ("items", "additionalProperties"):
            if isinstance(old.get(key), dict):
                now = new[key] if isinstance(new.get(key), dict) else {}
                yield from self._schemas(old[key], now, place.at("/*"))


def _parameters(operation: dict) -> dict[str, dict]:
    found = {f"{one['in']} {one['name']}": one for one in operation.get("parameters", [])}
    return found | ({"body": operation["requestBody"]} if "requestBody" in operation else {})


def _tighter(one: dict, other: dict) -> list[str]:
    """The keywords by which `one` refuses something that `other` allows."""
    return [
        *(key for key in _FLOORS if one.get(key, -math.inf) > other.get(key, -math.inf)),
        *(key for key in _CEILINGS if one.get(key, math.inf) < other.get(key, math.inf)),
        *(key for key in _RULES if key in one and one[key] != other.get(key)),
    ]


def unknown_values(document: dict, schema: dict, value: object, path: str = "") -> list[str]:
    """Where `value` holds an enum value, or a member of a union, that `document` lacks."""
    attempts = []
    for choice in choices(document, schema).values():
        if isinstance(value, dict) and choice.get("type") == "object":
            known = choice.get("properties", {})
            inner = [(known[name], value[name], name) for name in value if name in known]
        elif isinstance(value, list) and "items" in choice:
            inner = [(choice["items"], item, index) for index, item in enumerate(value)]
        elif isinstance(value, str) and "enum" in choice:
            attempts.append([] if value in choice["enum"] else [f"{path}: {value!r}"])
            continue
        else:
            continue
        attempts.append(
            [
                found
                for part, item, step in inner
                for found in unknown_values(document, part, item, f"{path}/{step}")
            ]
        )
    return min(attempts, key=len, default=[])
