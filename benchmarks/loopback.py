"""A minimal HTTP client, so that the load costs far less than the server that it measures."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager

import orjson

Send = Callable[[bytes], Awaitable[int]]


def request(path: str, body: object = None) -> bytes:
    """A GET, or a POST of `body` as JSON, as it goes on the wire."""
    if body is None:
        return f"GET {path} HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n".encode()
    text = orjson.dumps(body, option=orjson.OPT_SERIALIZE_NUMPY)
    return (
        f"POST {path} HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Type: application/json\r\n"
        f"Content-Length: {len(text)}\r\n\r\n"
    ).encode() + text


@asynccontextmanager
async def connection(port: int) -> AsyncIterator[Send]:
    """A function that sends one request, reads the whole answer and returns its status."""
    reader, writer = await asyncio.open_connection("127.0.0.1", port)

    async def send(message: bytes) -> int:
        writer.write(message)
        head = await reader.readuntil(b"\r\n\r\n")
        await reader.readexactly(int(head.partition(b"content-length:")[2].partition(b"\r")[0]))
        return int(head[9:12])

    try:
        yield send
    finally:
        writer.close()
