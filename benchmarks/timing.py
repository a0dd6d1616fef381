"""Timing on a shared machine: the best of several short runs is the least disturbed."""

import timeit
from collections.abc import Callable


def best_seconds(work: Callable[[], object], runs: int = 9, run_seconds: float = 0.1) -> float:
    work()
    once = timeit.timeit(work, number=1)
    number = max(1, int(run_seconds / once))
    return min(timeit.repeat(work, number=number, repeat=runs if once < 1 else 2)) / number


def best_in_turns(*works: Callable[[], object], rounds: int = 40) -> list[float]:
    """The seconds of each. They take short turns, so that a slow spell falls on all alike."""
    for work in works:
        work()
    numbers = [max(1, int(0.02 / timeit.timeit(work, number=1))) for work in works]
    turns = [
        [timeit.timeit(work, number=n) / n for work, n in zip(works, numbers, strict=True)]
        for _ in range(rounds)
    ]
    return [min(seconds) for seconds in zip(*turns, strict=True)]


def duration(seconds: float) -> str:
    if seconds < 1e-3:
        return f"{seconds * 1e6:.0f} µs"
    return f"{seconds * 1e3:.3g} ms" if seconds < 1 else f"{seconds:.3g} s"
