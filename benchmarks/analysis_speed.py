"""`analyze_many` on 10,000 monthly series, against coreforecast's counts of differences."""

import time

import numpy as np
from coreforecast.differences import num_diffs, num_seas_diffs

import unitroot
from tests.support.real_series import KINDS

_COUNT, _NOBS, _PERIOD = 10_000, 120, 12


def main() -> None:
    rng, kinds = np.random.default_rng(3), list(KINDS.items())
    chosen = (kinds[index % len(kinds)] for index in range(_COUNT))
    series = [100 + kind(rng, _NOBS, rng.choice(orders), _PERIOD) for kind, (orders, _) in chosen]
    unitroot.analyze_many(series[:200])
    works = {
        "coreforecast": lambda: [(num_diffs(y, 2), num_seas_diffs(y, _PERIOD)) for y in series],
        "period given": lambda: unitroot.analyze_many(series, period=_PERIOD),
        "period found": lambda: unitroot.analyze_many(series),
    }
    seconds = {}
    for name, work in works.items():
        started = time.process_time()
        work()
        seconds[name] = time.process_time() - started
        print(f"{name}: {seconds[name]:.1f} s, {seconds['coreforecast'] / seconds[name]:.2f} times")


if __name__ == "__main__":
    main()
