"""How a route declares and reads its JSON body, and writes a large answer.

    BODY = JsonBody[Thing](Thing, examples={"small": {...}})

    @router.post("/v1/things", operation_id="create_thing", openapi_extra=BODY.openapi)
    async def create_thing(request: Request) -> ...:
        thing = BODY.parse(await json_bytes(request), settings)  # In a gate, unless it is small.

FastAPI's own body handling parses on the event loop and knows neither `NaN` nor our limits.
"""

import asyncio
from collections.abc import Mapping
from functools import cached_property
from typing import Any, Generic, TypeVar

from pydantic import BaseModel, TypeAdapter, ValidationError
from pydantic_core import to_json
from starlette.requests import Request
from starlette.responses import Response

from unitroot_service.http.field_errors import invalid_fields
from unitroot_service.http.json_reader import Shrink, read_json
from unitroot_service.http.problems import ProblemError
from unitroot_service.settings import MEGABYTE, Settings

T = TypeVar("T")

# Parsing this much takes less time than handing it to a thread.
INLINE_BYTES = 32 * 1024
QUICK_BYTES = MEGABYTE
_ITEMS_AT_ONCE = 200
# Pydantic describes all its findings or none, and holds the interpreter lock meanwhile.
_MOST_FINDINGS = 50_000


class BodyDeclaration(dict[str, Any]):
    """A route's `openapi_extra`. The schema is added when the document is built."""

    def __init__(self, body: "JsonBody[Any]") -> None:
        examples = {name: {"value": value} for name, value in body.examples.items()}
        content = {"application/json": {"examples": examples}}
        super().__init__(requestBody={"required": True, "content": content})
        self.body = body


class JsonBody(Generic[T]):
    """A request body: a model or a discriminated union, with examples that work as they are."""

    def __init__(
        self, annotation: Any, *, examples: Mapping[str, Any], shrink: Shrink | None = None
    ) -> None:
        self.examples, self._shrink = examples, shrink
        self.openapi = BodyDeclaration(self)
        self._annotation = annotation

    @cached_property
    def adapter(self) -> TypeAdapter[T]:
        return TypeAdapter(self._annotation)

    def parse(self, text: bytes, settings: Settings) -> T:
        data = read_json(
            text,
            max_depth=settings.max_json_depth,
            max_items=max(settings.max_series_length, settings.max_batch_series),
            shrink=self._shrink,
        )
        try:
            return self.adapter.validate_python(data)
        except ValidationError as invalid:
            if (count := invalid.error_count()) > _MOST_FINDINGS:
                raise ProblemError(
                    "invalid_request",
                    f"{count:,} fields or values in the body are not valid (`dates`, for one, "
                    "must be strings). Send a small part of it to have them named.",
                ) from None
            findings = invalid.errors(include_url=False)
            raise invalid_fields(findings, data, self._annotation) from None


async def json_bytes(request: Request) -> bytes:
    """The body, if it is declared as JSON. Its size is limited before any route sees it."""
    media_type = request.headers.get("content-type", "").partition(";")[0].strip().lower()
    if media_type != "application/json" and not media_type.endswith("+json"):
        raise ProblemError(
            "unsupported_media_type",
            "This route reads JSON. Send the header `Content-Type: application/json`.",
        )
    chunks = [chunk async for chunk in request.stream()]
    if sum(map(len, chunks)) <= QUICK_BYTES:
        return b"".join(chunks)
    # Filling tens of megabytes of new memory would hold up the event loop.
    return await asyncio.to_thread(b"".join, chunks)


def dump_json(model: BaseModel) -> bytes:
    """`model` as JSON. Long lists go a slice at a time, to let other threads run between."""
    long_lists = {
        name: value
        for name, value in vars(model).items()
        if type(value) in (list, tuple) and len(value) > _ITEMS_AT_ONCE
    }
    if not long_lists:
        return to_json(model)
    members = [to_json(model, exclude=set(long_lists))[1:-1]]
    for name, items in long_lists.items():
        slices = (
            to_json(items[start : start + _ITEMS_AT_ONCE])[1:-1]
            for start in range(0, len(items), _ITEMS_AT_ONCE)
        )
        members.append(b'"%s":[%s]' % (name.encode(), b",".join(slices)))
    return b"{%s}" % b",".join(filter(None, members))


def json_response(model: BaseModel) -> Response:
    """A 200 answer. For a large model, call this inside the gate."""
    return Response(dump_json(model), media_type="application/json")
