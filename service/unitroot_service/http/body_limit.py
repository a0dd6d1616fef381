"""Bounds the size of one body, however it is sent, and of all bodies held at once."""

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from unitroot_service.http.problems import ProblemError
from unitroot_service.settings import Settings

# This much of each body is outside the shared allowance, so that small requests always pass.
_FREE_BYTES = 64 * 1024


def check_size(size: int, most: int) -> None:
    if size > most:
        raise ProblemError(
            "too_large",
            f"The body is over the limit of {most:,} bytes. "
            "Send fewer series in each request, or fewer digits.",
        )


class BodyLimit:
    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app = app
        self._most = settings.max_body_bytes
        self._allowance = max(settings.max_buffered_bytes, settings.max_body_bytes)
        self._held = 0

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        for name, value in scope["headers"]:
            if name == b"content-length":
                check_size(int(value), self._most)
        received = charged = 0

        async def receive_within_limits() -> Message:
            nonlocal received, charged
            message = await receive()
            received += len(message.get("body", b""))
            check_size(received, self._most)
            if (due := received - _FREE_BYTES - charged) > 0:
                self._hold(due)
                charged += due
            return message

        try:
            return await self._app(scope, receive_within_limits, send)
        finally:
            self._held -= charged

    def _hold(self, size: int) -> None:
        if self._held + size > self._allowance:
            raise ProblemError(
                "busy",
                f"This replica holds its limit of {self._allowance:,} bytes of request bodies. "
                "Try again shortly.",
            )
        self._held += size
