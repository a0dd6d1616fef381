"""One cointegration test against arch and statsmodels, and the wait for an unshipped null."""

import time
from functools import partial

import numpy as np
import pandas as pd
from arch.unitroot.cointegration import engle_granger
from statsmodels.tsa.vector_ar.vecm import coint_johansen

import unitroot
from benchmarks.timing import best_seconds, duration

WALKS = np.random.default_rng(1).standard_normal((5000, 12)).cumsum(axis=0)
UNSHIPPED = (
    ("engle_granger", {"lag_method": "bic"}, 500, 3),
    ("engle_granger", {}, 200, 12),
    ("phillips_ouliaris", {"kernel": "quadratic_spectral"}, 150, 2),
    ("phillips_ouliaris", {"bandwidth": 8}, 5000, 4),
    ("johansen", {"lags": 2}, 200, 4),
    ("johansen", {"lags": 1}, 5000, 3),
    ("johansen", {}, 500, 12),
)


def _line(label: str, ours: float, theirs: float, target: int) -> None:
    print(
        f"  {label:44} {duration(ours):>8} against {duration(theirs):>8}"
        f"  {theirs / ours:6.1f} times (target {target})"
    )


def compare(nobs: int, members: int) -> None:
    y, shape = WALKS[:nobs, :members].copy(), f"T = {nobs}, {members} series"
    arch = best_seconds(lambda: engle_granger(y[:, 0], y[:, 1:], method="aic").pvalue)
    _line(f"engle_granger, {shape}", best_seconds(partial(unitroot.engle_granger, y)), arch, 40)
    frame = pd.DataFrame(y, pd.date_range("2000-01-01", periods=nobs))
    _line("  on a dated frame", best_seconds(partial(unitroot.engle_granger, frame)), arch, 40)
    # statsmodels neither chooses lags nor gives p-values.
    statsmodels = best_seconds(partial(coint_johansen, y, 0, 1))
    for label, options in (("one lag", {"lags": 1}), ("lag search", {})):
        unitroot.johansen(y, **options)
        ours = best_seconds(partial(unitroot.johansen, y, **options))
        _line(f"johansen, {shape}, {label}", ours, statsmodels, 5)


def first_requests() -> None:
    print("A first request that simulates its nulls (target: 3 s, or marked approximate)")
    for name, options, nobs, members in UNSHIPPED:
        started = time.perf_counter()
        result = getattr(unitroot, name)(WALKS[:nobs, :members], **options)
        seconds = time.perf_counter() - started
        is_approximate = any(notice.code == "approximate_p_value" for notice in result.warnings)
        label = f"{name} {options}, T = {nobs}, {members} series"
        print(f"  {label:72} {seconds:4.1f} s{', approximate' * is_approximate}")


def main() -> None:
    unitroot.phillips_ouliaris(WALKS[:50, :2])
    for nobs, members in ((100, 2), (500, 2), (200, 4), (1000, 3)):
        compare(nobs, members)
    first_requests()


if __name__ == "__main__":
    main()
