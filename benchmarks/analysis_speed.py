"""`analyze_many` on 10,000 monthly series, against coreforecast's counts of differences."""

import time

import numpy as np
from coreforecast.differences import num_diffs, num_seas_diffs

import unitroot
from tests.support.real_series import KINDS

_COUNT, _TURN, _NOBS, _PERIOD = 10_000, 1000, 120, 12


def main() -> None:
    rng, kinds = np.random.default_rng(3), list(KINDS.items())
    chosen = (kinds[index % len(kinds)] for index in range(_COUNT))
    series = [100 + kind(rng, _NOBS, rng.choice(orders), _PERIOD) for kind, (orders, _) in chosen]
    unitroot.analyze_many(series[:200])
    works = {
        "coreforecast": lambda part: [(num_diffs(y, 2), num_seas_diffs(y, _PERIOD)) for y in part],
        "period given": lambda part: unitroot.analyze_many(part, period=_PERIOD),
        "period found": unitroot.analyze_many,
    }
    seconds = dict.fromkeys(works, 0.0)
    # In turns, so that a slow spell falls on all alike.
    for start in range(0, _COUNT, _TURN):
        for name, work in works.items():
            started = time.process_time()
            work(series[start : start + _TURN])
            seconds[name] += time.process_time() - started
    for name, taken in seconds.items():
        print(f"{name}: {taken:.1f} s, {seconds['coreforecast'] / taken:.2f} times")


if __name__ == "__main__":
    main()
