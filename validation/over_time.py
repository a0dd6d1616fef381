"""False alarms and delays of the monitor, and the size of the rolling p-value.

`python -m validation.over_time [PART ...]`. It fails if a promise is missed.

Each history is followed by many futures, which share its threshold. The first future goes through
`unitroot.monitor`, and the rest through its detector as one block, which must agree with it.
"""

import argparse
import sys
from collections.abc import Callable
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.signal import lfilter

import unitroot
from unitroot.api.calls import ENGINE
from unitroot.api.specs import spec_of
from unitroot.inference.tables.simulate import seed_of
from unitroot.kernels.compiler import Floats
from unitroot.kernels.draws import garch_filter, generator
from unitroot.over_time.detectors import Bubble, Wandering
from unitroot.over_time.rolling import RollingOptions
from unitroot.over_time.windows import WindowedTest

MOST_FALSE_ALARMS, LONGEST_DELAY, SIZES = 0.07, 30, (0.04, 0.065)
ROOTS = (0.0, 0.5, 0.8, 0.9)
_FUTURES, _RUN_IN = 20, 100
# The chance of a false alarm does not depend on the count of draws, though the delay does.
_FEW_DRAWS = 99


class Design(NamedTuple):
    watch: str
    """Or `against`, for a spread from a walk whose steps share its shocks."""
    history: int
    root: float
    """That of the series or the spread; for `bubble`, of the changes."""
    shocks: str = "Gaussian"
    change: str | None = None
    after: int = 0
    """How many later values come before the change."""
    options: tuple[tuple[str, object], ...] = ()

    def _shocks(self, rng: np.random.Generator) -> Floats:
        shape, shared = (_FUTURES, _RUN_IN + 2 * self.history), _RUN_IN + self.history
        shocks = rng.standard_t(5, shape) if self.shocks == "t(5)" else rng.standard_normal(shape)
        if self.shocks == "skewed":
            shocks = rng.exponential(size=shape) - 1
        shocks[:, :shared] = shocks[0, :shared]
        if self.shocks == "MA(-0.5)":
            return lfilter([1, -0.5], [1], shocks)
        return garch_filter(shocks, 0.05, 0.1, 0.85) if self.shocks == "GARCH" else shocks

    def draw(self, rng: np.random.Generator) -> Floats:
        """(futures, members, values), all with one history."""
        shocks = self._shocks(rng)
        y, start = lfilter([1], [1, -self.root], shocks), _RUN_IN + self.history + self.after
        if self.watch == "bubble":
            y = y.cumsum(axis=1)
        if self.change == "walk":
            y[:, start:] = y[:, [start - 1]] + shocks[:, start:].cumsum(axis=1)
        elif self.change == "shift of 3 deviations":
            y[:, start:] += 3 / np.sqrt(1 - self.root**2)
        elif self.change == "root 1.03 from 100":
            first = np.full((_FUTURES, 1), 1.03 * 100)
            boom = lfilter([1], [1, -1.03], shocks[:, start:], zi=first)[0]
            y[:, start:] = y[:, [start - 1]] + boom - 100
        if self.watch != "against":
            return y[:, np.newaxis, _RUN_IN:]
        other = (self._shocks(rng) + 0.5 * shocks + 0.1).cumsum(axis=1)
        return np.stack([y + 2 * other, other], axis=1)[..., _RUN_IN:]

    def alarms(self, histories: int, draws: int | None) -> tuple[Floats, float]:
        """How many later values each alarm took, as (histories, futures), and the share of
        histories that were warned of."""
        # The caution for `against` was set after a first run, so it gets other draws.
        run = "second|" if self.watch == "against" else ""
        rng = generator(seed_of(f"{run}validation|{self}"))
        m, options = self.history, dict(self.options)
        kind, members = (
            Bubble if self.watch == "bubble" else Wandering,
            1 + (self.watch == "against"),
        )
        detector = kind(m, m, 1 + ("trend" in options), members, options.get("period"))
        options |= {"watch": "bubble"} if kind is Bubble else {}
        waits, warned = np.empty((histories, _FUTURES)), 0
        for row in range(histories):
            block = np.ascontiguousarray(self.draw(rng))
            against = list(block[0, 1:]) or None
            first = unitroot.monitor(
                block[0, 0], against=against, history=m, replications=draws, seed=row, **options
            )
            path = np.array([(point.statistic, point.threshold) for point in first.path])
            statistics = detector.statistics(detector.watched(detector.without_seasons(block, m)))
            np.testing.assert_allclose(statistics[0], path[:, 0], rtol=1e-6, atol=1e-6)
            above = statistics > path[:, 1]
            waits[row] = np.where(above.any(axis=1), above.argmax(axis=1) + 1, np.inf)
            warned += any(warning.code != "horizon_used_up" for warning in first.warnings)
        return waits, warned / histories


def _false_alarms(design: Design, histories: int) -> tuple[str, bool]:
    waits, warned = design.alarms(histories, _FEW_DRAWS)
    rates = np.isfinite(waits).mean(axis=1)
    error = rates.std() / np.sqrt(histories)
    return (
        f"{rates.mean():.1%} ± {100 * error:.1f} ({warned:.0%})",
        rates.mean() <= MOST_FALSE_ALARMS,
    )


def false_alarms(watches: tuple[str, ...] = ("stationarity", "against", "bubble")) -> bool:
    print("False alarms at 5%, their standard error, and (the histories that are warned of)")
    print(f"| Watch | History | Shocks | {' | '.join(f'Root {root}' for root in ROOTS)} |")
    holds = True
    for watch, history, shocks in product(watches, (100, 250), ("Gaussian", "t(5)")):
        cells = [_false_alarms(Design(watch, history, root, shocks), 600) for root in ROOTS]
        print(f"| {watch} | {history} | {shocks} | {' | '.join(c for c, _ in cells)} |", flush=True)
        holds &= all(is_within for _, is_within in cells)
    return holds


def hard_cases() -> bool:
    """Beyond the promise, so only reported."""
    for watch in ("stationarity", "bubble"):
        designs = [
            *(Design(watch, 250, 0.5, shocks) for shocks in ("GARCH", "skewed", "MA(-0.5)")),
            Design(watch, 40, 0.5),
            Design(watch, 100, 0.97),
            Design(watch, 100, 0.5, options=(("period", 12.0),)),
        ]
        if watch == "stationarity":
            designs.append(Design(watch, 100, 0.5, options=(("trend", "ct"),)))
        for design in designs:
            print(f"| {design} | {_false_alarms(design, 300)[0]} |", flush=True)
    return True


def delays() -> bool:
    print("| Watch | Root | Change | After | Caught | Median delay |")
    designs = [
        *(Design("stationarity", 250, 0.8, change="walk", after=after) for after in (0, 50, 125)),
        Design("stationarity", 250, 0.8, "t(5)", "walk"),
        *(Design("stationarity", 250, root, change="walk") for root in (0.5, 0.9)),
        Design("stationarity", 250, 0.8, change="shift of 3 deviations"),
        Design("against", 250, 0.8, change="walk"),
        Design("bubble", 250, 0.0, change="root 1.03 from 100", after=50),
    ]
    medians = []
    for design in designs:
        waits = design.alarms(40 if design.watch == "bubble" else 250, None)[0] - design.after
        waits = waits[waits > 0]
        medians.append(np.median(waits))
        cells = design.watch, design.root, f"{design.change}, {design.shocks}", design.after
        print(
            "|",
            *(f"{cell} |" for cell in cells),
            f"{np.isfinite(waits).mean():.0%} | {medians[-1]:.0f} |",
        )
    return medians[0] <= LONGEST_DELAY


def _rolling_size(
    test: dict[str, object], nobs: int, layout: dict[str, int], draws: int
) -> list[float]:
    rng = generator(seed_of(f"validation|{test}|{nobs}|{layout}"))
    options = RollingOptions.parse(layout | {"test": spec_of(test)})
    first = unitroot.rolling(rng.standard_normal(nobs).cumsum(), test, **layout)
    windows = WindowedTest(
        ENGINE, options.spec, options.window, options.step, len(first.windows), options.expanding
    )
    sizes = []
    for draw in (rng.standard_normal, lambda shape: rng.standard_t(5, shape)):
        least = []
        for _ in range(draws // 200):
            shocks = draw((200, nobs))
            block = shocks if first.null_hypothesis == "stationary" else shocks.cumsum(axis=1)
            least += windows.least_p_values(windows.extremes(block)).tolist()
        sizes.append(float(np.mean(np.array(least) <= first.window_level)))
    return sizes


def rolling_size() -> bool:
    print("| Test | T | Windows | Gaussian | t(5) |")
    holds = True
    for test, nobs, layout, draws in [
        ({"test": "adf"}, 200, {"window": 50}, 10_000),
        ({"test": "adf", "trend": "ct"}, 500, {"window": 120, "step": 5}, 10_000),
        ({"test": "adf"}, 2500, {"window": 250}, 3000),
        ({"test": "adf"}, 300, {"window": 60, "step": 3, "expanding": True}, 10_000),
        ({"test": "dfgls"}, 300, {"window": 100, "step": 4}, 10_000),
        ({"test": "pp"}, 400, {"window": 100, "step": 10}, 10_000),
        ({"test": "kpss"}, 400, {"window": 100, "step": 2}, 10_000),
        ({"test": "variance-ratio"}, 400, {"window": 100, "step": 5}, 10_000),
    ]:
        sizes = _rolling_size(test, nobs, layout, draws)
        print(f"| {test} | {nobs} | {layout} | {sizes[0]:.1%} | {sizes[1]:.1%} |", flush=True)
        holds &= SIZES[0] <= sizes[0] <= SIZES[1]
    return holds


PARTS: dict[str, Callable[[], bool]] = {
    part.__name__: part for part in (false_alarms, hard_cases, delays, rolling_size)
}


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the monitor and the rolling tests.")
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    if missed := [name for name in parser.parse_args().parts or PARTS if not PARTS[name]()]:
        sys.exit(f"Missed: {', '.join(missed)}.")


if __name__ == "__main__":
    main()
