"""Decides where a computation runs: on the event loop, or behind which gate."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from pydantic import BaseModel
from starlette.requests import Request
from starlette.responses import Response

from unitroot_service.http.body import (
    INLINE_BYTES,
    QUICK_BYTES,
    JsonBody,
    json_bytes,
    json_response,
)
from unitroot_service.http.context import Context, context_of
from unitroot_service.http.gate import Gate

T = TypeVar("T")

_INLINE_SECONDS = 0.0005
_QUICK_SECONDS = 0.02


@dataclass(slots=True)
class Work:
    """A checked request, ready to compute."""

    compute: Callable[[], BaseModel]
    seconds: float
    """The estimated cost of `compute`."""
    may_simulate: bool = False
    """Whether it needs tables that are not shipped, beyond that cost."""
    is_warm: bool = False
    """Whether its tables are in memory, so that it is sure not to wait for Redis."""
    write: Callable[[Any], Response] = json_response

    def gate(self, context: Context) -> Gate:
        if self.seconds > _QUICK_SECONDS:
            return context.gate
        return context.table_gate if self.may_simulate and not self.is_warm else context.quick_gate

    def respond(self) -> Response:
        return self.write(self.compute())


def computing_endpoint(
    body: JsonBody[T], plan: Callable[[T, Context], Work], *, slow_to_plan: bool = False
) -> Callable[[Request], Awaitable[Response]]:
    """An endpoint for `DirectRoute`. `slow_to_plan` moves `plan` one lane further from the loop."""
    inline_bytes, quick_bytes = (0, INLINE_BYTES) if slow_to_plan else (INLINE_BYTES, QUICK_BYTES)

    async def endpoint(request: Request) -> Response:
        context = context_of(request)
        text = await json_bytes(request)

        def planned() -> Work:
            return plan(body.parse(text, context.settings), context)

        if len(text) > quick_bytes:
            # One visit to the gate, so that what waits in its queue is bytes, not parsed values.
            return await context.gate.run(lambda: planned().respond())
        work = planned() if len(text) <= inline_bytes else await context.quick_gate.run(planned)
        if work.is_warm and work.seconds <= _INLINE_SECONDS:
            return work.respond()
        return await work.gate(context).run(work.respond)

    return endpoint
