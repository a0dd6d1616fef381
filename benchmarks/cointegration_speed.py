"""One cointegration test against arch and statsmodels, in CPU time."""

import time
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
from arch.unitroot.cointegration import engle_granger
from statsmodels.tsa.vector_ar.vecm import coint_johansen

import unitroot
from benchmarks.timing import duration

# A call's time depends on its data, through the lags and the warnings.
WALKS = np.random.default_rng(1).standard_normal((20, 1000, 4)).cumsum(axis=1)
_TURNS = 12

Calls = list[Callable[[], object]]


def _seconds_each(calls: Calls) -> float:
    started = time.process_time()
    for call in calls:
        call()
    return (time.process_time() - started) / len(calls)


def _line(label: str, ours: Calls, theirs: Calls, aim: int) -> None:
    """The best of many turns each, so that a slow spell of the machine spares neither side."""
    turns = [(_seconds_each(ours * aim), _seconds_each(theirs)) for _ in range(_TURNS)]
    own, peer = np.min(turns, axis=0)
    print(
        f"  {label:44} {duration(own):>8} against {duration(peer):>8}"
        f"  {peer / own:6.1f} times (target {aim})"
    )


def _arch(first: object, others: object) -> float:
    return engle_granger(first, others, method="aic").pvalue


def compare(nobs: int, members: int) -> None:
    arrays, shape = list(WALKS[:, :nobs, :members].copy()), f"T = {nobs}, {members} series"
    arch = [partial(_arch, y[:, 0], y[:, 1:]) for y in arrays]
    _line(f"engle_granger, {shape}", [partial(unitroot.engle_granger, y) for y in arrays], arch, 40)
    frames = [pd.DataFrame(y, pd.date_range("2000-01-01", periods=nobs)) for y in arrays]
    arch = [partial(_arch, y.iloc[:, 0], y.iloc[:, 1:]) for y in frames]
    _line("  on a dated frame", [partial(unitroot.engle_granger, y) for y in frames], arch, 40)
    # statsmodels neither chooses lags nor gives p-values.
    statsmodels = [partial(coint_johansen, y, 0, 1) for y in arrays]
    for label, options in (("one lag", {"lags": 1}), ("lag search", {})):
        ours = [partial(unitroot.johansen, y, **options) for y in arrays]
        _line(f"johansen, {shape}, {label}", ours, statsmodels, 5)


if __name__ == "__main__":
    for nobs, members in ((100, 2), (500, 2), (200, 4), (1000, 3)):
        compare(nobs, members)
