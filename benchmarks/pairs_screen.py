"""A screen of all pairs as a job on one worker: its speed, what it finds, and its memory."""

import time
import tracemalloc
from itertools import combinations, islice, product

import numpy as np
from statsmodels.tsa.stattools import coint

import unitroot
from benchmarks.job_bench import job_bench
from tests.support.groups import entries, planted_pairs
from tests.support.jobs import result, submit

_PEER_PAIRS = 300
_SCREENS = 100


def speed() -> None:
    series, planted = planted_pairs(300, 500, 10, seed=1)
    request = {"kind": "pairs", "series": entries(series)}
    with job_bench() as bench:
        result(bench.client, submit(bench.client, request | {"series": request["series"][:5]}))
        started = time.perf_counter()
        screen = result(bench.client, submit(bench.client, request)).json()
        ours = time.perf_counter() - started
    started = time.perf_counter()
    for first, second in islice(combinations(series.values(), 2), _PEER_PAIRS):
        coint(first, second)
    theirs = (time.perf_counter() - started) / _PEER_PAIRS * screen["tested"]
    found = {tuple(row["ids"]) for row in screen["rows"] if row["reject"]}
    print(
        f"300 series of 500 values, from submitting to the result: {ours:.2f} s against "
        f"{theirs:.0f} s (from {_PEER_PAIRS} calls of coint), "
        f"{theirs / ours:.0f} times (target 500)"
    )
    print(f"  {len(found & planted)} of 10 planted pairs found, and {len(found - planted)} others")


def _mean_share(counts: list[tuple[int, int]]) -> str:
    shares = [false / max(listed, 1) for false, listed in counts]
    return f"{np.mean(shares):.1%} ± {np.std(shares) / np.sqrt(len(shares)):.1%}"


def false_pairs(noise: float, direction: str) -> None:
    """`noise` is the size of a spread's shocks, beside steps of 0.5 to 2 in its series."""
    found, counts = [], []
    for seed in range(_SCREENS):
        series, planted = planted_pairs(100, 500, 10, seed=100 + seed, noise=noise)
        rows = unitroot.pairs(series, direction=direction, top=200).rows
        rejected = {row.ids for row in rows if row.reject}
        found.append(len(rejected & planted))
        counts.append((len(rejected - planted), len(rejected)))
    print(
        f"Over {_SCREENS} screens of 100 series, noise {noise}, direction {direction}: "
        f"{np.mean(found):.2f} of 10 planted pairs found, and {_mean_share(counts)} of those "
        "listed false (promised: at most 5%)"
    )


def memory() -> None:
    series = planted_pairs(2000, 500, 10, seed=1)[0]
    tracemalloc.start()
    screen = unitroot.pairs(series)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    print(f"2,000 series of 500 values, {screen.tested:,} pairs: a peak of {peak / 2**20:.0f} MB")


if __name__ == "__main__":
    speed()
    for noise, direction in product((0.25, 1.0, 2.0), ("both", "first")):
        false_pairs(noise, direction)
    memory()
