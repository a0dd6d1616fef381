"""Runs work off the event loop, a bounded amount at a time."""

import asyncio
import contextvars
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from unitroot.interrupt import interruptible
from unitroot_service.http.problems import ProblemError

T = TypeVar("T")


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
        """Wait for a thread and return what `work` returns, or answer 429 if the queue is full."""
        if self.admitted >= self._threads + self._queue:
            raise ProblemError(
                "busy",
                f"This replica is at its limit of {self._threads} running and {self._queue} "
                f"waiting {self.name} requests. Try again shortly, or send the work as a job.",
            )
        self.admitted += 1
        try:
            context = contextvars.copy_context()
            return await asyncio.wrap_future(self._pool.submit(context.run, self._do, work))
        finally:
            self.admitted -= 1

    def _do(self, work: Callable[[], T]) -> T:
        with interruptible(self._stop_if_closed):
            return work()

    def _stop_if_closed(self) -> None:
        if self._is_closed:
            raise ProblemError("unavailable", "This replica is stopping. Try again shortly.")

    def close(self) -> None:
        """Work that outlasted the drain stops too, or it would keep the process from ending."""
        self._is_closed = True
        self._pool.shutdown(wait=False, cancel_futures=True)
