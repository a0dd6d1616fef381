"""Gives each request an id, a log line and a place in the metrics."""

import logging
import re
import secrets
import time

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from unitroot_service import logs
from unitroot_service.http.errors import PROBLEM_CODE_KEY
from unitroot_service.http.metrics import Metrics

log = logging.getLogger("unitroot_service.requests")

_USABLE_ID = re.compile(rb"[A-Za-z0-9._:-]{1,64}")
_PROBES = ("/healthz", "/readyz", "/readyz/jobs", "/metrics")
_CLIENT_LEFT = 499
_LONGEST_PATH = 200


class Observe:
    def __init__(self, app: ASGIApp, metrics: Metrics) -> None:
        self._app = app
        self._metrics = metrics

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        started = time.perf_counter()
        request_id = _request_id(scope)
        status = _CLIENT_LEFT

        async def send_with_id(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                message["headers"] = [
                    *message.get("headers", ()),
                    (b"x-request-id", request_id.encode()),
                    (b"x-content-type-options", b"nosniff"),
                ]
            await send(message)

        token = logs.request_id.set(request_id)
        try:
            return await self._app(scope, receive, send_with_id)
        finally:
            self._record(scope, status, time.perf_counter() - started)
            logs.request_id.reset(token)

    def _record(self, scope: Scope, status: int, seconds: float) -> None:
        # The template, not the path: callers must not be able to add label values.
        route = getattr(scope.get("route"), "path", "other")
        code = scope.get(PROBLEM_CODE_KEY, "")
        self._metrics.record(scope["method"], route, status, seconds, code)
        fields = {
            "method": scope["method"],
            "path": scope["path"][:_LONGEST_PATH],
            "status": status,
            "milliseconds": round(seconds * 1000, 2),
        }
        if code:
            fields["code"] = code
        log.log(logging.DEBUG if route in _PROBES else logging.INFO, "request", extra=fields)


def _request_id(scope: Scope) -> str:
    for name, value in scope["headers"]:
        if name == b"x-request-id" and _USABLE_ID.fullmatch(value):
            return str(value, "ascii")
    return secrets.token_hex(12)
