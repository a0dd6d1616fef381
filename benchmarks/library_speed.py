"""Library calls, with lag search, p-value and warnings, against arch and statsmodels."""

import time
import warnings
from collections.abc import Callable
from functools import partial

import numpy as np
from arch import unitroot as arch
from statsmodels.tsa import stattools

import unitroot
from benchmarks.timing import best_in_turns, best_seconds, duration

Peers = list[Callable[[], object]]
WALK = np.random.default_rng(1).standard_normal(100_000).cumsum()


def _arch(kind: type, nobs: int, **options: object) -> Callable[[], object]:
    return lambda: kind(WALK[:nobs], **options).pvalue


def _both_modes(kind: type, nobs: int) -> Peers:
    # On long series arch's other mode needs gigabytes, and is the slower one anyway.
    modes = (True, False) if nobs <= 1000 else (True,)
    return [_arch(kind, nobs, low_memory=mode) for mode in modes]


def compare(name: str, nobs: int, peers: Peers, target: int) -> None:
    ours, *others = best_in_turns(partial(getattr(unitroot, name), WALK[:nobs]), *peers)
    theirs = min(others)
    print(
        f"  {name:14} T = {nobs:<7,} {duration(ours):>8} against {duration(theirs):>8}"
        f"  {theirs / ours:6.1f} times (target {target})"
    )


def bootstrap() -> None:
    options = {"inference": "bootstrap", "replications": 1999, "lag_method": "maic"}
    seconds = best_seconds(lambda: unitroot.adf(WALK[:200], **options))
    print(f"A bootstrap of 1,999 draws at T = 200: {duration(seconds)} (target 50 ms)")


def simulation() -> None:
    nobs, replications = 250, 200_000
    rng, block = np.random.default_rng(1), np.empty(50_000)
    numpy_rate = len(block) / best_seconds(lambda: rng.standard_normal(out=block))
    spec = {"test": "adf", "lags": 0}
    study = partial(unitroot.simulate_critical_values, spec, nobs=nobs, replications=replications)
    rate = nobs * replications / best_seconds(study)
    print(
        f"Simulation without lags: {rate / 1e6:.0f} million values a second, "
        f"{rate / numpy_rate:.2f} of NumPy's rate for the normals alone (target 0.5)"
    )


def first_requests() -> None:
    noise = np.random.default_rng(2).standard_normal((2, len(WALK)))
    slowest = (0.0, "")
    for nobs in (60, 300, 900, 2000, 100_000):
        for name, options in (
            ("adf", {"lag_method": "t_stat", "trend": "ctt"}),
            ("dfgls", {"cbar": -20, "max_lags": 15}),
            ("pp", {"kernel": "quadratic_spectral", "bandwidth_method": "andrews"}),
            ("zivot_andrews", {"trim": 0.1, "lags": 4}),
            ("union", {"lag_method": "mbic"}),
            ("cadf", {"covariates": noise[:1, :nobs], "covariate_lags": 2}),
            ("elliott_jansson", {"covariates": noise[:, :nobs]}),
        ):
            started = time.perf_counter()
            getattr(unitroot, name)(WALK[:nobs], **options)
            slowest = max(slowest, (time.perf_counter() - started, f"{name}, T = {nobs:,}"))
    print(f"Slowest of 35 first calls with unusual options: {duration(slowest[0])}", end=" ")
    print(f"({slowest[1]}; target 2 s)")


def main() -> None:
    warnings.simplefilter("ignore")
    print("One call, against the fastest peer")
    for name, kind, targets in (
        ("adf", arch.ADF, (40, 100, 80)),
        ("dfgls", arch.DFGLS, (40, 40, 20)),
    ):
        for nobs, target in zip((100, 1000, 100_000), targets, strict=True):
            compare(name, nobs, _both_modes(kind, nobs), target)
    compare("pp", 1000, [_arch(arch.PhillipsPerron, 1000)], 20)
    compare("zivot_andrews", 1000, [_arch(arch.ZivotAndrews, 1000)], 20)
    compare("kpss", 1000, [_arch(arch.KPSS, 1000), lambda: stattools.kpss(WALK[:1000])], 3)
    bootstrap()
    simulation()
    first_requests()


if __name__ == "__main__":
    main()
