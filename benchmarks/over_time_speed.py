"""Rolling ADF and the monitor, against calls of arch's ADF."""

import time
from functools import partial
from itertools import count

import numpy as np
from arch.unitroot import ADF
from scipy.signal import lfilter

import unitroot
from benchmarks.timing import best_in_turns, duration

_SHOCKS = np.random.default_rng(1).standard_normal((2, 2500))
WALK, CALM = _SHOCKS[0].cumsum(), lfilter([1], [1, -0.8], _SHOCKS[1, :500])
_WINDOW, _EVERY = 250, 50


def _arch(*series: np.ndarray) -> None:
    for values in series:
        _ = ADF(values).pvalue


def rolling() -> None:
    windows = np.lib.stride_tricks.sliding_window_view(WALK, _WINDOW)
    unitroot.rolling(WALK[:60], window=50)
    started = time.perf_counter()
    unitroot.rolling(WALK, window=_WINDOW)
    first, some = time.perf_counter() - started, windows[::_EVERY]
    ours, theirs = best_in_turns(
        partial(unitroot.rolling, WALK, window=_WINDOW), partial(_arch, *some), rounds=8
    )
    theirs *= len(windows) / len(some)
    print(f"Rolling ADF, T = {len(WALK):,}, window {_WINDOW}: arch's loop takes {duration(theirs)}")
    print(f"  {duration(ours):>8}  {theirs / ours:6.0f} times (target 100)")
    print(f"  {duration(first):>8}  {theirs / first:6.1f} times, simulating the overall null")


def monitor(label: str, series: np.ndarray, **options: object) -> None:
    call, seeds = partial(unitroot.monitor, series, history=250, **options), count(1)
    first, later, theirs = best_in_turns(
        lambda: call(seed=next(seeds)), call, partial(_arch, series), rounds=12
    )
    print(
        f"  {label:13} first {duration(first):>8}, {first / theirs:4.1f} calls (target 50);"
        f"  later {duration(later):>8}, {later / theirs:.2f} calls (target 1)"
    )


if __name__ == "__main__":
    rolling()
    print("The monitor, history and horizon 250, in calls of arch's ADF on all 500 values")
    monitor("stationarity", CALM)
    monitor("against", CALM + 2 * WALK[:500], against=WALK[:500])
    monitor("bubble", WALK[:500], watch="bubble")
