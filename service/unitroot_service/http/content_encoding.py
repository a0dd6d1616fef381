"""Expands a gzipped body as it is read, so that the limits behind this see its real size."""

import asyncio
import zlib

from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from unitroot_service.http.body_limit import check_size
from unitroot_service.http.problems import ProblemError
from unitroot_service.settings import Settings

# About a millisecond of the event loop, and the most that is expanded beyond a limit.
_PIECE_BYTES = 256 * 1024
_GZIP = {"gzip", "x-gzip"}
# Other words are ignored, since some clients name a character set in this header.
_OTHER_COMPRESSIONS = {"br", "compress", "deflate", "zstd"}


class ContentEncoding:
    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app, self._most = app, settings.max_body_bytes

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http" and any(n == b"content-encoding" for n, _ in scope["headers"]):
            words = ",".join(Headers(scope=scope).getlist("content-encoding")).lower().split(",")
            used = [word.strip() for word in words if word.strip() in _GZIP | _OTHER_COMPRESSIONS]
            if used:
                receive = _Expander(receive, self._most, used).receive
        await self._app(scope, receive, send)


class _Expander:
    def __init__(self, receive: Receive, most: int, compressions: list[str]) -> None:
        self._receive, self._most, self._compressions = receive, most, compressions
        self._stream = zlib.decompressobj(zlib.MAX_WBITS | 16)
        self._waiting, self._received = b"", 0
        self._is_last = self._is_done = self._was_full = False

    async def receive(self) -> Message:
        if self._is_done:
            return await self._receive()
        if self._compressions[1:] or self._compressions[0] not in _GZIP:
            raise ProblemError(
                "unsupported_media_type",
                "The body may be compressed once, with `Content-Encoding: gzip`, or not at all.",
            )
        if self._waiting or self._was_full:
            await asyncio.sleep(0)
        else:
            message = await self._receive()
            if message["type"] != "http.request":
                return message
            self._waiting, self._is_last = message.get("body", b""), not message.get("more_body")
            self._received += len(self._waiting)
            check_size(self._received, self._most)
        piece = self._expand()
        self._is_done = self._is_last and not (self._waiting or self._was_full)
        if self._is_done and self._received and not self._stream.eof:
            raise _unreadable("it is cut short")
        return {"type": "http.request", "body": piece, "more_body": not self._is_done}

    def _expand(self) -> bytes:
        if self._stream.eof:
            if not self._waiting:
                return b""
            # Gzipped pieces that are joined make one body.
            self._stream = zlib.decompressobj(zlib.MAX_WBITS | 16)
        try:
            piece = self._stream.decompress(self._waiting, _PIECE_BYTES)
        except zlib.error:
            raise _unreadable("it is damaged, or was never compressed") from None
        stream = self._stream
        self._waiting = stream.unused_data if stream.eof else stream.unconsumed_tail
        self._was_full = len(piece) == _PIECE_BYTES and not stream.eof
        return piece


def _unreadable(cause: str) -> ProblemError:
    return ProblemError(
        "malformed_json", f"The body is sent as `Content-Encoding: gzip`, but {cause}."
    )
