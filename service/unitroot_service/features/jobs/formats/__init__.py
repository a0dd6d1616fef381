"""Which release's clients can read a job's request back. They hold it to closed enums and types.

`N.json` has the schema that the release of job format N published for `Job.request`. It is written
when the release is pinned, and never changes. Whatever these schemas lack is of today's format, so
a new kind, test or option needs nothing here.
"""

import math
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple, Self

import orjson
from pydantic import BaseModel

from unitroot.models import TAGS
from unitroot_service.features.jobs.records import FORMAT

Schema = dict[str, Any]

_TYPES = {
    type(None): {"null"},
    bool: {"boolean"},
    int: {"integer", "number"},
    float: {"number"},
    str: {"string"},
    list: {"array"},
    dict: {"object"},
}


class Summary(NamedTuple):
    """A request as JSON, with `series_count` in place of its series, to keep polling light."""

    whole: Any
    changed: Any
    """The same without the fields that are at their defaults."""

    @classmethod
    def of(cls, request: BaseModel) -> Self:
        count = {"series_count": len(vars(request)["series"])} if "series" in vars(request) else {}
        whole = request.model_dump(mode="json", exclude={"series"})
        changed = request.model_dump(mode="json", exclude={"series"}, exclude_defaults=True)
        return cls(whole | count, changed | count)

    def items(self) -> list["Summary"]:
        return list(map(Summary, self.whole, self.changed or [None] * len(self.whole)))

    def field(self, name: str) -> "Summary":
        return Summary(self.whole[name], (self.changed or {}).get(name))

    def uses(self, name: str) -> bool:
        return name in TAGS or name in (self.changed or {})


@dataclass(frozen=True)
class Format:
    schemas: dict[str, Schema]

    @property
    def request(self) -> Schema:
        return self.schemas["ResolvedRequest"]

    def fits(self, summary: Summary, schema: Schema) -> bool:
        """Whether the schema allows the value, and has every field that it uses."""
        return any(self._fits(summary, choice) for choice in self._choices(schema))

    def fields(self, value: dict[str, Any], schema: Schema) -> dict[str, Schema]:
        """Those of the member of `schema` that has this value's tag; none if it is unknown."""
        for choice in self._choices(schema):
            fields: dict[str, Schema] = choice.get("properties", {})
            tags = [tag for tag in TAGS if "const" in fields.get(tag, {})]
            if fields and all(value.get(tag) == fields[tag]["const"] for tag in tags):
                return fields
        return {}

    def items(self, schema: Schema) -> Schema:
        return next((one["items"] for one in self._choices(schema) if "items" in one), {})

    def _choices(self, schema: Schema) -> list[Schema]:
        if "$ref" in schema:
            return self._choices(self.schemas[schema["$ref"].rpartition("/")[2]])
        if members := schema.get("anyOf") or schema.get("oneOf"):
            return [choice for member in members for choice in self._choices(member)]
        return [schema]

    def _fits(self, summary: Summary, choice: Schema) -> bool:
        value = summary.whole
        if choice["type"] not in _TYPES[type(value)]:
            return False
        if isinstance(value, dict):
            fields = self.fields(value, choice)
            return all(
                self.fits(summary.field(name), fields[name])
                if name in fields
                else not summary.uses(name)
                for name in value
            )
        if isinstance(value, list):
            items = choice["items"]
            is_in_size = (
                choice.get("minItems", 0) <= len(value) <= choice.get("maxItems", len(value))
            )
            return is_in_size and all(self.fits(item, items) for item in summary.items())
        if isinstance(value, int | float) and not _is_in_range(value, choice):
            return False
        return value in choice.get("enum", [choice.get("const", value)])


def _is_in_range(number: float, schema: Schema) -> bool:
    return bool(
        schema.get("minimum", number) <= number <= schema.get("maximum", number)
        and schema.get("exclusiveMinimum", -math.inf) < number
        and number < schema.get("exclusiveMaximum", math.inf)
    )


@cache
def released(number: int) -> Format:
    return Format(orjson.loads((files(__package__) / f"{number}.json").read_bytes()))


def oldest_format(summary: Summary) -> int:
    """That of the first release to have everything that the request uses."""
    for number in range(1, FORMAT):
        if released(number).fits(summary, released(number).request):
            return number
    return FORMAT
