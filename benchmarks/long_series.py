"""Time and peak memory of every test on long series."""

import tracemalloc
from functools import partial

import numpy as np

import unitroot
from benchmarks.timing import best_seconds, duration
from unitroot.methods.catalogue import TESTS

LENGTHS = (100_000, 1_000_000)
# Both are too long for the processor's cache, so linear time gives a ratio of 2.
DOUBLING = (500_000, 1_000_000)
# `gsadf` is quadratic, and the other two have no limit table to time them by: see `breaks_speed`.
TIMED_ELSEWHERE = {"gsadf", "lee-strazicich", "sadf"}
WALK, NOISE = np.random.default_rng(1).standard_normal((2, LENGTHS[-1]))
WALK = WALK.cumsum()


def measure(name: str, nobs: int, **options: object) -> tuple[float, float]:
    """Seconds, and the peak of traced memory (NumPy's and the kernels') over the series' size."""
    if name == "perron":
        options["break_after"] = nobs // 2
    if TESTS[name].needs_period:
        options["period"] = 12
    if TESTS[name].takes_covariates:
        options["covariates"] = [NOISE[:nobs]]
    call = partial(getattr(unitroot, name.replace("-", "_")), WALK[:nobs], **options)
    seconds = best_seconds(call, runs=5)
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak / WALK[:nobs].nbytes


def fixed_lags(name: str) -> dict[str, object]:
    """Asymptotic inference keeps the one-off simulation of a table out of the measurement."""
    option = "bandwidth" if name in ("pp", "kpss", "canova-hansen") else "lags"
    return {"inference": "asymptotic"} | (
        {option: 4} if option in TESTS[name].options.model_fields else {}
    )


def main() -> None:
    print("| Test | T = 100,000 | T = 1,000,000 | Peak memory, in series | Doubling, 4 lags |")
    print("|---|---|---|---|---|")
    for name in sorted(TESTS.keys() - TIMED_ELSEWHERE):
        (short, short_peak), (long, long_peak) = (measure(name, nobs) for nobs in LENGTHS)
        before, after = (measure(name, nobs, **fixed_lags(name))[0] for nobs in DOUBLING)
        print(
            f"| `{name}` | {duration(short)} | {duration(long)} | "
            f"{short_peak:.1f}, {long_peak:.1f} | {after / before:.1f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
