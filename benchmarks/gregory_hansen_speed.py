"""`gregory-hansen` against a NumPy loop that refits at each date, in CPU time."""

import time
from functools import partial

import numpy as np

import unitroot
from benchmarks.timing import duration

NOBS, _TURNS, _AIM = 500, 5, 50
WALKS = np.random.default_rng(1).standard_normal((NOBS, 3)).cumsum(axis=0)


def _adf_rows(u: np.ndarray, lags: int) -> tuple[np.ndarray, np.ndarray]:
    changes = np.diff(u)
    lagged = [changes[lags - lag : -lag] for lag in range(1, lags + 1)]
    return np.column_stack([u[lags:-1], *lagged]), changes[lags:]


def _chosen_lags(u: np.ndarray, most: int) -> int:
    """By AIC, with every fit read from one QR factor, which is the quickest way in NumPy."""
    design, target = _adf_rows(u, most)
    explained = np.linalg.qr(np.column_stack([design, target]), mode="r")[:, -1] ** 2
    rss = explained[::-1].cumsum()[::-1][1:]
    return int(np.argmin(np.log(rss) + 2 * np.arange(most + 1) / len(target)))


def refitting(y: np.ndarray, break_in: str, lags: int | None) -> float:
    least, times = np.inf, np.arange(NOBS)[:, np.newaxis]
    for date in range(round(0.15 * NOBS), round(0.85 * NOBS) + 1):
        base = np.column_stack([np.ones(NOBS), y[:, 1:]])
        design = np.hstack([base, (times >= date) * (base if break_in == "weights" else 1.0)])
        u = y[:, 0] - design @ np.linalg.lstsq(design, y[:, 0])[0]
        design, target = _adf_rows(u, _chosen_lags(u, 18) if lags is None else lags)
        inverse = np.linalg.inv(design.T @ design)
        slopes = inverse @ (design.T @ target)
        errors = target - design @ slopes
        variance = errors @ errors / (len(target) - len(slopes))
        least = min(least, slopes[0] / np.sqrt(variance * inverse[0, 0]))
    return float(least)


def _seconds(work: partial, number: int) -> float:
    started = time.process_time()
    for _ in range(number):
        work()
    return (time.process_time() - started) / number


def compare(members: int, break_in: str, lags: int | None) -> None:
    y = WALKS[:, :members].copy()
    ours = partial(unitroot.gregory_hansen, y, break_in=break_in, lags=lags)
    theirs = partial(refitting, y, break_in, lags)
    if not np.isclose(ours().statistic, theirs(), rtol=1e-7):
        raise SystemExit("The two statistics differ.")
    own, peer = np.min([(_seconds(ours, _AIM), _seconds(theirs, 1)) for _ in range(_TURNS)], axis=0)
    label = f"{members} series, {break_in}, {'lag search' if lags is None else f'{lags} lags'}"
    print(
        f"  {label:32} {duration(own):>8} against {duration(peer):>8}"
        f"  {peer / own:6.1f} times (target {_AIM})"
    )


if __name__ == "__main__":
    print(f"A whole call with its p-value and warnings, T = {NOBS}")
    for members, break_in in ((2, "level"), (3, "weights")):
        for lags in (None, 0, 2):
            compare(members, break_in, lags)
