"""Runs a kernel's own source as Python, so that a small first call need not wait for the compiler.

That is hundreds of times slower, so a process spends only so long on it, and compiles from then on.
The answers agree but for rounding: compiled sums are taken in another order.
"""

import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

# About what one kernel takes to compile.
_LONGEST_CALL_SECONDS = 2.0
_MOST_VALUES = 20_000


class GaveUpError(Exception):
    """The call has to be compiled after all. Its arguments are as they were."""


class _Thread(threading.local):
    deadline: float | None = None
    """Of the kernel that this thread is interpreting."""
    always_compiles = False


class Interpreter:
    def __init__(self) -> None:
        self.seconds_left = _LONGEST_CALL_SECONDS
        """Set it to 0 where answers must not depend, even in their last digits, on the cache."""
        self._thread = _Thread()

    @property
    def is_running(self) -> bool:
        return self._thread.deadline is not None

    @contextmanager
    def switched_off(self) -> Iterator[None]:
        """For this thread alone."""
        before, self._thread.always_compiles = self._thread.always_compiles, True
        try:
            yield
        finally:
            self._thread.always_compiles = before

    def would_take(self, arguments: Sequence[Any]) -> bool:
        # A kernel that draws is the start of a simulation, and its draws cannot be taken back.
        return (
            self.seconds_left > 0
            and not self._thread.always_compiles
            and not any(isinstance(argument, np.random.Generator) for argument in arguments)
            and sum(array.size for array in _arrays_in(arguments)) <= _MOST_VALUES
        )

    def run(self, kernel: Callable[..., Any], arguments: Sequence[Any]) -> Any:
        backups = [
            (array, array.copy()) for array in _arrays_in(arguments) if array.flags.writeable
        ]
        began = time.monotonic()
        self._thread.deadline = began + _LONGEST_CALL_SECONDS
        try:
            with np.errstate(all="ignore"):
                return _as_compiled_code_returns(kernel(*arguments))
        # Python raises where machine code gives NaN or infinity, as for the logarithm of 0.
        except (ArithmeticError, LookupError, TypeError, ValueError, TimeoutError) as error:
            for array, backup in backups:
                array[...] = backup
            raise GaveUpError from error
        finally:
            self._thread.deadline = None
            self.seconds_left -= time.monotonic() - began

    def step_into(self, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Any:
        """A call from one function to another, which is the chance to look at the clock."""
        if time.monotonic() > (self._thread.deadline or 0):
            raise TimeoutError
        return function(*args, **kwargs)


def _arrays_in(values: Sequence[Any]) -> Iterator[np.ndarray]:
    for value in values:
        if isinstance(value, np.ndarray):
            yield value
        elif isinstance(value, tuple):
            yield from _arrays_in(value)


def _as_compiled_code_returns(value: Any) -> Any:
    if type(value) is tuple:
        return tuple(map(_as_compiled_code_returns, value))
    return value.item() if isinstance(value, np.generic) else value


INTERPRETER = Interpreter()
