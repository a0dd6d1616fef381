"""Answers whatever goes wrong in a request with a problem document."""

import asyncio
import logging

from fastapi import FastAPI
from fastapi.exceptions import RequestValidationError
from fastapi.routing import iter_route_contexts
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.routing import compile_path
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from unitroot.errors import UnitRootError
from unitroot.spellings import hint_for_test
from unitroot_service import logs
from unitroot_service.http.field_errors import invalid_fields
from unitroot_service.http.gate import caller_messages
from unitroot_service.http.problems import ProblemError, stopping

_FAMILIES = ("/v1/tests", "/v1/cointegration", "/v1/panel")

log = logging.getLogger(__name__)

PROBLEM_CODE_KEY = "unitroot.problem"
_EXPECTED = (HTTPException, RequestValidationError, UnitRootError)


def handle_expected_errors(app: FastAPI) -> None:
    for kind in _EXPECTED:
        app.add_exception_handler(kind, _answer)


class CatchErrors:
    """Catches what the routes' handlers do not: refusals by middleware, faults, and a stop."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        answering = False

        async def send_and_note(message: Message) -> None:
            nonlocal answering
            answering = True
            await send(message)

        token = caller_messages.set(receive)
        try:
            return await self._app(scope, receive, send_and_note)
        except ClientDisconnect:
            return None
        except asyncio.CancelledError:
            # The server does this to a request that outlasts the drain.
            if answering:
                raise
            response = await _answer(Request(scope), stopping())
        except Exception as error:
            if answering:
                raise
            response = await _answer(Request(scope), error)
        finally:
            caller_messages.reset(token)
        return await response(scope, receive, send)


async def _answer(request: Request, error: Exception) -> Response:
    problem = _problem_for(request, error)
    request.scope[PROBLEM_CODE_KEY] = problem.code
    response = problem.response()
    # The frames hold the parsed body, in a cycle that would wait for the garbage collector.
    error.__traceback__ = error.__context__ = error.__cause__ = None
    return response


def _problem_for(request: Request, error: Exception) -> ProblemError:
    match error:
        case ProblemError():
            return error
        case UnitRootError():
            return ProblemError.of(error)
        case RequestValidationError():
            # Each path begins with where the parameter was sent: "query", "header" and so on.
            return invalid_fields([{**found, "loc": found["loc"][1:]} for found in error.errors()])
        case HTTPException(status_code=404):
            hint = _meant_route(request) or "/docs lists the routes, and /v1/tests the tests."
            return ProblemError("not_found", f"There is no such route. {hint}")
        case HTTPException(status_code=405):
            allowed = _allowed_methods(request)
            return ProblemError(
                "method_not_allowed",
                f"This route does not take {request.method}. Use {allowed}.",
                headers={"Allow": allowed},
            )
        case HTTPException() if error.status_code < 500:
            return ProblemError("invalid_request", f"{error.detail.rstrip('.')}. See /docs.")
    log.error("A request failed", exc_info=error)
    return ProblemError(
        "internal_error",
        f"The service failed on this request. Report the request id {logs.request_id.get()}.",
    )


def route_path(scope: Scope) -> str:
    """The path without the prefix that a proxy serves the API under."""
    path: str = scope["path"]
    root = scope.get("root_path", "")
    return path.removeprefix(root) if path.startswith(f"{root}/") else path


def _meant_route(request: Request) -> str | None:
    """For a test under a misspelt name, another program's name or the wrong family, or not here."""
    family, _, name = route_path(request.scope).rpartition("/")
    if family not in _FAMILIES:
        return None
    paths = (route.path or "" for route in iter_route_contexts(request.app.routes))
    tests = {
        path.rpartition("/")[2]: path for path in paths if path.rpartition("/")[0] in _FAMILIES
    }
    return hint_for_test(name, tests, tests.__getitem__)


def _allowed_methods(request: Request) -> str:
    # Starlette names only the first of the routes that share a path.
    path = route_path(request.scope)
    methods = {
        method
        for route in iter_route_contexts(request.app.routes)
        if route.path and compile_path(route.path)[0].match(path)
        for method in route.methods or ()
    }
    return ", ".join(sorted(methods)) or "GET"
