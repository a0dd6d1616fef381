"""What `missing: fill` does to the size of 5% tests: `python -m validation.gaps`."""

import numpy as np

import unitroot

REPLICATIONS, NOBS = 2500, 120
SHARES = (0.025, 0.05, 0.1, 0.2)
OF_WALKS, OF_NOISE = ("adf", "dfgls", "pp", "variance-ratio"), ("kpss",)
MONTHS = [f"{2001 + month // 12}-{month % 12 + 1:02}" for month in range(NOBS)]


def gaps(rng: np.random.Generator, count: int, layout: str) -> np.ndarray:
    if layout == "in one run":
        return rng.integers(1, NOBS - count - 1) + np.arange(count)
    return 1 + rng.choice(NOBS - 2, count, replace=False)


def rates(block: np.ndarray, absent: np.ndarray, tests: tuple[str, ...], dated: bool) -> np.ndarray:
    gappy = block.copy()
    np.put_along_axis(gappy, absent, np.nan, axis=1)
    dates, period = (MONTHS, None) if dated else (None, 1)
    rows = unitroot.batch(list(gappy), tests, missing="fill", period=period, dates=dates).results
    rejections = [bool(row.result and row.result.reject) for row in rows]
    return np.asarray(np.reshape(rejections, (len(block), -1)).mean(axis=0))


def main() -> None:
    rng, names = np.random.default_rng(0), " | ".join(f"`{t}`" for t in OF_WALKS + OF_NOISE)
    print(f"| Filled | Gaps | {names} |\n{'| --- ' * 7}|")
    for share in SHARES:
        for layout in ("scattered", "in one run", "scattered, with months"):
            noise, dated = rng.standard_normal((REPLICATIONS, NOBS)), "months" in layout
            absent = np.array([gaps(rng, round(share * NOBS), layout) for _ in noise])
            found = [
                *rates(noise.cumsum(axis=1), absent, OF_WALKS, dated),
                *rates(noise, absent, OF_NOISE, dated),
            ]
            print(f"| {share:.1%} | {layout} | {' | '.join(f'{rate:.1%}' for rate in found)} |")


if __name__ == "__main__":
    main()
