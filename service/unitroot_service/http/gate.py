"""Runs work off the event loop, a bounded amount at a time, for as long as its caller waits."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextvars import ContextVar, copy_context
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from starlette.requests import ClientDisconnect
from starlette.types import Receive

from unitroot.interrupt import interruptible
from unitroot_service.http.problems import ProblemError, stopping

T = TypeVar("T")

# The current request's `receive`, which is how a server says that the caller has left.
caller_messages: ContextVar[Receive | None] = ContextVar("caller_messages", default=None)


@dataclass
class _Ticket(Generic[T]):
    work: Callable[[], T] | None
    """None once it is unwanted, which also frees its body while the ticket is still queued."""


class Gate:
    """A few threads and a queue of fixed length. Use it from the event loop only."""

    def __init__(self, name: str, threads: int, queue: int) -> None:
        self.name = name
        self.admitted = 0
        self._is_closed = False
        self._threads = threads
        self._queue = queue
        self._pool = ThreadPoolExecutor(threads, thread_name_prefix=name)

    async def run(self, work: Callable[[], T]) -> T:
        """Wait for a thread and return what `work` returns, or answer 429 if the queue is full.

        Read the request's body first. If the caller leaves, `work` stops at its next checkpoint.
        """
        if self.admitted >= self._threads + self._queue:
            raise ProblemError(
                "busy",
                f"This replica is at its limit of {self._threads} running and {self._queue} "
                f"waiting {self.name} requests. Try again shortly, or send the work as a job.",
            )
        ticket = _Ticket(work)
        answer = asyncio.wrap_future(self._pool.submit(copy_context().run, self._do, ticket))
        departure = asyncio.create_task(_departure())
        either: list[asyncio.Future[Any]] = [answer, departure]
        self.admitted += 1
        try:
            await asyncio.wait(either, return_when=asyncio.FIRST_COMPLETED)
            if not answer.done():
                raise ClientDisconnect
            return answer.result()
        finally:
            self.admitted -= 1
            ticket.work = None
            answer.cancel()
            departure.cancel()

    def _do(self, ticket: _Ticket[T]) -> T:
        def check() -> None:
            if self._is_closed:
                raise stopping()
            if ticket.work is None:
                raise ClientDisconnect

        if (work := ticket.work) is None:
            raise ClientDisconnect
        with interruptible(check):
            return work()

    def close(self) -> None:
        """Work that outlasted the drain stops too, or it would keep the process from ending."""
        self._is_closed = True
        self._pool.shutdown(wait=False, cancel_futures=True)


async def _departure() -> None:
    """Returns if the caller leaves, and otherwise never."""
    if receive := caller_messages.get():
        # A request without a body still has its one empty message to be read.
        for _ in range(2):
            if (await receive())["type"] == "http.disconnect":
                return
    await asyncio.Event().wait()
