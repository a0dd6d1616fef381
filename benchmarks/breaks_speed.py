"""The quadratic searches against plain NumPy loops, and their cost formulas against the clock."""

from bisect import bisect_right
from functools import partial

import numpy as np

import unitroot
from benchmarks.timing import best_seconds, duration
from unitroot.api.calls import ENGINE
from unitroot.data.sample import Shape
from unitroot.data.series import SeriesOptions, prepare
from unitroot.methods.catalogue import TESTS, procedure_for
from unitroot_service.settings import Settings

WALK = np.random.default_rng(1).standard_normal(20_000).cumsum()
FORMULAS = (
    ("gsadf", 400, {}),
    ("gsadf", 5000, {}),
    ("gsadf", 1000, {"lags": 4}),
    ("sadf", 20_000, {"lags": 1}),
    ("lee-strazicich", 20_000, {"lags": 4}),
    ("lee-strazicich", 1000, {"breaks": 2, "lags": 0}),
    ("lee-strazicich", 400, {"breaks": 2, "break_in": "both", "lags": 12}),
    ("leybourne-mccabe", 20_000, {}),
    ("leybourne-mccabe", 400, {"lags": 4}),
    ("perron", 20_000, {"break_after": 5000}),
)
QUADRATIC = (
    ("gsadf", {}),
    ("gsadf", {"lags": 1}),
    ("gsadf", {"inference": "auto"}),
    ("lee-strazicich", {"breaks": 2}),
    ("lee-strazicich", {"breaks": 2, "lags": 0}),
    ("lee-strazicich", {"breaks": 2, "inference": "bootstrap"}),
)


def longest(name: str, options: dict, seconds: float) -> int:
    """The longest series whose request, tables included, is estimated at this or less."""
    spec, lengths = TESTS[name].options.parse(options), range(500, 10**6)

    def cost(nobs: int) -> float:
        judge = ENGINE.runner(spec, Shape(nobs)).judge
        return judge.cost + judge.table_cost

    return lengths[bisect_right(lengths, seconds, key=cost) - 1]


def gsadf_by_loop(y: np.ndarray, window: int) -> float:
    """Each window's t-ratio from three inner products, which is the fastest plain loop."""
    changes, best = np.diff(y), -np.inf
    for end in range(window, len(y) + 1):
        for start in range(end - window + 1):
            level, change = y[start : end - 1], changes[start : end - 1]
            level, change = level - level.mean(), change - change.mean()
            spread, cross = level @ level, level @ change
            variance = (change @ change - cross**2 / spread) / (len(level) - 2)
            best = max(best, cross / np.sqrt(spread * variance))
    return best


def main() -> None:
    y = WALK[:400]
    ours = best_seconds(partial(unitroot.gsadf, y))
    loop = best_seconds(partial(gsadf_by_loop, y, 40), runs=2)
    if not np.isclose(unitroot.gsadf(y).statistic, gsadf_by_loop(y, 40)):
        raise SystemExit("The loop and the library disagree.")
    print(f"gsadf, T = 400, a whole call: {duration(ours)} (aim 1 ms)")
    print(f"  a NumPy loop over windows: {duration(loop)}, {loop / ours:.0f} times (aim 100)")
    for options in ({}, {"break_in": "both"}, {"break_in": "both", "min_lags": 12}):
        seconds = best_seconds(partial(unitroot.lee_strazicich, WALK[:100], breaks=2, **options))
        print(f"lee-strazicich, two breaks, T = 100, {options}: {duration(seconds)} (aim 5 ms)")
    print("\n| Statistic | T | Measured | Over the formula |\n|---|---|---|---|")
    for name, nobs, options in FORMULAS:
        sample = prepare(WALK[:nobs], SeriesOptions()).sample
        procedure = procedure_for(TESTS[name].options.parse(options), sample.shape)
        seconds = best_seconds(partial(procedure.evaluate, sample), runs=3)
        ratio = seconds / procedure.cost()
        print(f"| `{name}` {options} | {nobs:,} | {duration(seconds)} | {ratio:.1f} |")
    limit = Settings.model_fields["max_request_seconds"].default
    print(f"\n| Request | Longest T within {limit:g} estimated seconds |\n|---|---|")
    for name, options in QUADRATIC:
        print(f"| `{name}` {options} | {longest(name, options, limit):,} |")


if __name__ == "__main__":
    main()
