"""How often the analysis finds the true order of integration, against pmdarima's `ndiffs`.

The lead depends on the mix of series, so there are two panels.
"""

import warnings
from collections.abc import Iterator
from functools import partial
from itertools import product

import numpy as np
from pmdarima.arima import ndiffs
from scipy.signal import lfilter

import unitroot

LENGTHS = (50, 100, 250)
_BURN_IN = 100
_RNG = np.random.default_rng(1)

# The kind, the true order, the errors' AR and MA coefficients, and the slope or drift.
Process = tuple[str, int, float, float, float]


def grid_panel() -> Iterator[Process]:
    """Textbook values, the hard ones as often as the easy ones."""
    for _ in range(15):
        for ar, ma in product((0, 0.5, 0.7, 0.8, 0.9), (0, 0.4, -0.3)):
            yield "stationary ARMA", 0, ar, ma, 0
        for ar, slope in product((0, 0.5, 0.8, 0.9), (0.02, 0.1, 0.4)):
            yield "trend-stationary", 0, ar, 0, slope
        for drift in (0, 0, 0.1, 0.5):
            for ar in (0, 0.5, -0.4, 0.8):
                yield "ARIMA with drift" if drift else "ARIMA", 1, ar, 0, drift
            for ma in (0.5, -0.3, -0.5, -0.7):
                yield "ARIMA with MA errors", 1, 0, ma, drift
        for ar, ma in [(0, 0)] * 4 + [(0.3, 0), (0.5, 0), (0, 0.4), (0, -0.4)]:
            yield "I(2)", 2, ar, ma, 0


def uniform_panel() -> Iterator[Process]:
    """Parameters drawn anew for each series, so that most cases are easy."""
    between = _RNG.uniform
    for _ in range(200):
        yield "stationary ARMA", 0, between(0, 0.9), between(-0.4, 0.6), 0
        yield "trend-stationary", 0, between(0, 0.9), 0, between(0.02, 0.5)
        yield "ARIMA", 1, between(-0.4, 0.7), 0, 0
        yield "ARIMA with drift", 1, between(-0.4, 0.7), 0, between(0.1, 1)
        yield "ARIMA with MA errors", 1, 0, between(-0.7, 0.7), 0
        yield "I(2)", 2, between(-0.3, 0.5), 0, 0


def draw(nobs: int, order: int, ar: float, ma: float, slope: float) -> np.ndarray:
    series = lfilter([1, ma], [1, -ar], _RNG.standard_normal(_BURN_IN + nobs))[_BURN_IN:]
    for _ in range(order):
        series = series.cumsum()
    return series + slope * np.arange(nobs)


def main() -> None:
    warnings.simplefilter("ignore")
    rules = {"unitroot": lambda series: unitroot.analyze(series).order_of_integration}
    rules |= {f"ndiffs {test}": partial(ndiffs, test=test) for test in ("kpss", "adf", "pp")}
    for panel in (grid_panel, uniform_panel):
        hits: dict[str, list[list[bool]]] = {}
        for nobs in LENGTHS:
            for kind, order, *parameters in panel():
                series = draw(nobs, order, *parameters)
                hits.setdefault(kind, []).append([rule(series) == order for rule in rules.values()])
        hits["all"] = [row for rows in hits.values() for row in rows]
        print(f"| {panel.__name__} | {' | '.join(rules)} |\n|---|{'---|' * len(rules)}")
        for kind, rows in hits.items():
            print(f"| {kind} | {' | '.join(f'{share:.1%}' for share in np.mean(rows, axis=0))} |")
        ours, *peers = np.mean(hits["all"], axis=0)
        print(f"Ahead of the best peer by {100 * (ours - max(peers)):.1f} points (target 5)\n")


if __name__ == "__main__":
    main()
