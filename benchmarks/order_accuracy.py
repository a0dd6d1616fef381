"""How often the analysis finds the true order of integration, against pmdarima's `ndiffs`."""

import warnings
from collections.abc import Iterator
from functools import partial

import numpy as np
from pmdarima.arima import ndiffs
from scipy.signal import lfilter

import unitroot

LENGTHS = (50, 100, 250)
SERIES_PER_CELL = 200
_BURN_IN = 100


def panel(rng: np.random.Generator) -> Iterator[tuple[str, int, np.ndarray]]:
    """Each series with its kind and true order. Parameters are drawn anew for each."""

    def arma(nobs: int, ar: float = 0.0, ma: float = 0.0) -> np.ndarray:
        return lfilter([1, ma], [1, -ar], rng.standard_normal(_BURN_IN + nobs))[_BURN_IN:]

    for nobs in LENGTHS:
        time = np.arange(nobs)
        for _ in range(SERIES_PER_CELL):
            between = rng.uniform
            yield "stationary ARMA", 0, arma(nobs, between(0, 0.9), between(-0.4, 0.6))
            yield "trend-stationary", 0, arma(nobs, between(0, 0.9)) + between(0.02, 0.5) * time
            yield "ARIMA", 1, arma(nobs, between(-0.4, 0.7)).cumsum()
            yield "ARIMA with drift", 1, (arma(nobs, between(-0.4, 0.7)) + between(0.1, 1)).cumsum()
            yield "ARIMA with MA errors", 1, arma(nobs, ma=between(-0.7, 0.7)).cumsum()
            yield "I(2)", 2, arma(nobs, between(-0.3, 0.5)).cumsum().cumsum()


def main() -> None:
    warnings.simplefilter("ignore")
    rules = {"unitroot": lambda series: unitroot.analyze(series).order_of_integration}
    rules |= {f"ndiffs {test}": partial(ndiffs, test=test) for test in ("kpss", "adf", "pp")}
    hits: dict[str, list[list[bool]]] = {}
    for kind, order, series in panel(np.random.default_rng(1)):
        hits.setdefault(kind, []).append([rule(series) == order for rule in rules.values()])
    hits["all"] = [row for rows in hits.values() for row in rows]
    print(f"| Series | {' | '.join(rules)} |\n|---|{'---|' * len(rules)}")
    for kind, rows in hits.items():
        print(f"| {kind} | {' | '.join(f'{share:.0%}' for share in np.mean(rows, axis=0))} |")
    ours, *peers = np.mean(hits["all"], axis=0)
    print(f"Ahead of the best peer by {100 * (ours - max(peers)):.1f} points (target 5)")


if __name__ == "__main__":
    main()
