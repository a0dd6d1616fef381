"""The CPU time of a first request whose null is not shipped, for groups and long memory."""

import time

import numpy as np

import unitroot

_AIM = 3.0
# (function, options, T, series); a range of T gives each series its own length.
CASES = (
    ("engle_granger", {"lag_method": "bic"}, 500, 3),
    ("engle_granger", {}, 200, 12),
    ("phillips_ouliaris", {"kernel": "quadratic_spectral"}, 150, 2),
    ("phillips_ouliaris", {"kernel": "parzen"}, 1000, 2),
    ("phillips_ouliaris", {"bandwidth": 8}, 5000, 4),
    ("phillips_ouliaris", {}, 200, 12),
    ("johansen", {"lags": 2}, 200, 4),
    ("johansen", {"lags": 1}, 5000, 3),
    ("johansen", {"lags": 1}, 60, 6),
    ("johansen", {}, 500, 12),
    ("ips", {"trend": "ct"}, 50, 300),
    ("ips", {"lags": 1}, 100, 2000),
    ("ips", {}, range(30, 130), 100),
    ("ips", {"lags": 1}, range(30, 60), 30),
    ("ips", {}, range(30, 430), 2000),
    ("llc", {"demean": True}, 40, 30),
    ("fisher", {"lag_method": "bic", "trend": "ct"}, 80, 200),
    ("fisher", {"demean": True, "max_lags": 3}, 60, 20),
    ("fisher", {"lags": 2}, range(30, 430), 2000),
    ("hadri", {"kernel": "quadratic_spectral"}, 100, 40),
    ("hadri", {"bandwidth_method": "andrews"}, 300, 40),
    ("cips", {"trend": "ct"}, 100, 2000),
    ("cips", {"lags": 1}, 40, 12),
    ("cd", {"lags": 3}, 90, 500),
    ("long_memory", {"bandwidth": 12}, 300, 1),
    ("long_memory", {"period": 12}, 2000, 1),
)


def _walks(nobs: int | range, members: int) -> object:
    lengths = np.resize(nobs, members)
    walks = [
        np.random.default_rng(seed).standard_normal(n).cumsum() for seed, n in enumerate(lengths)
    ]
    return walks if members > 1 else walks[0]


def main() -> None:
    for name in {case[0] for case in CASES}:  # Loads the kernels.
        getattr(unitroot, name)(_walks(25, 1 if name == "long_memory" else 2))
    slowest = {False: 0.0, True: 0.0}
    for name, options, nobs, members in CASES:
        series, started = _walks(nobs, members), time.process_time()
        result = getattr(unitroot, name)(series, **options)
        seconds = time.process_time() - started
        is_approximate = any(notice.code == "approximate_p_value" for notice in result.warnings)
        slowest[is_approximate] = max(slowest[is_approximate], seconds)
        label = f"{name} {options}, T = {nobs}, {members} series"
        print(f"  {label:72} {seconds:4.1f} s{', approximate' * is_approximate}")
    print(
        f"The slowest took {slowest[False]:.1f} s (target {_AIM:g}), and {slowest[True]:.1f} s "
        "among those that warn `approximate_p_value`"
    )


if __name__ == "__main__":
    main()
