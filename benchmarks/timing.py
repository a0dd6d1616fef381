"""Timing on a shared machine: the best of several short runs is the least disturbed."""

import timeit
from collections.abc import Callable


def best_seconds(work: Callable[[], object], runs: int = 9, run_seconds: float = 0.1) -> float:
    work()
    once = timeit.timeit(work, number=1)
    number = max(1, int(run_seconds / once))
    return min(timeit.repeat(work, number=number, repeat=runs if once < 1 else 2)) / number


def duration(seconds: float) -> str:
    if seconds < 1e-3:
        return f"{seconds * 1e6:.0f} µs"
    return f"{seconds * 1e3:.3g} ms" if seconds < 1 else f"{seconds:.3g} s"
