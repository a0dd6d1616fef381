"""Lets a caller stop a long computation from outside, and see how far it has come."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


@dataclass
class Meter:
    """Work in estimated seconds. Another thread may read it."""

    expected: float = 0.0
    done: float = 0.0

    @property
    def share(self) -> float:
        return min(self.done / self.expected, 1.0) if self.expected else 0.0


_watcher: ContextVar[tuple[Callable[[], None], Meter] | None] = ContextVar("watcher", default=None)


@contextmanager
def interruptible(check: Callable[[], None], meter: Meter | None = None) -> Iterator[None]:
    """Call `check` between blocks of work in this thread; it raises to stop them."""
    token = _watcher.set((check, meter or Meter()))
    try:
        yield
    finally:
        _watcher.reset(token)


def checkpoint(seconds_done: float = 0.0) -> None:
    """A place to stop. `seconds_done` is the estimated cost of the block that has just ended."""
    if watcher := _watcher.get():
        check, meter = watcher
        meter.done += seconds_done
        check()
