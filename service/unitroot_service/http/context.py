"""What a route can reach: `context_of(request).engine`, `caller_of(request)` and so on."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass

from starlette.requests import Request

from unitroot.methods.engine import Engine
from unitroot_service.http.gate import Gate
from unitroot_service.http.metrics import JobsHealth, Metrics
from unitroot_service.settings import Settings
from unitroot_service.tables import RedisTables

ANONYMOUS = "anonymous"
CALLER_KEY = "unitroot.caller"


@dataclass(frozen=True)
class Context:
    """The parts of one replica that live as long as it does."""

    settings: Settings
    engine: Engine
    tables: RedisTables
    metrics: Metrics
    jobs_health: Callable[[], Awaitable[JobsHealth]]
    gate: Gate
    """For heavy work: `await gate.run(lambda: ...)`."""
    quick_gate: Gate
    """For work of a few milliseconds, which must not wait behind heavy work."""
    table_gate: Gate
    """For quick work that may first have to simulate its tables."""


def context_of(request: Request) -> Context:
    context: Context = request.app.state.context
    return context


def caller_of(request: Request) -> str:
    """Who is calling: a digest of the API key, safe to store, or `anonymous` without keys."""
    caller: str = request.scope[CALLER_KEY]
    return caller
