"""The far tail of the tests of a pair: `python -m validation.far_tail`.

A screen of two million pairs decides on p-values near 1e-8, while the tables end at 1e-4. This
finds the statistic at which each p-value is reported, and measures its true chance in two ways:
by counting in a long simulation of a cheap procedure, and by splitting. The two check each other.
"""

import sys
from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq

from unitroot.api.calls import ENGINE
from unitroot.data.sample import Sample, Shape
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables.simulate import block_sizes, seed_of
from unitroot.kernels.compiler import Floats
from unitroot.kernels.draws import generator
from unitroot.methods.groups import GROUP_TESTS
from validation.markdown import table

LEVELS = np.array([1e-3, 1e-4, 1e-5, 1e-6, 1e-8])
# The true chance may be this many times the reported one, or that many times smaller.
ALLOWANCE = 2.0
# Rarer p-values are only shown.
_RAREST_JUDGED = 1e-6
# Each with its draws.
COUNTED = (
    (("engle-granger", {"lags": 0}, 30), 30_000_000),
    (("engle-granger", {}, 50), 10_000_000),
)
# The walks of these nulls have no drift, which `split` needs.
SPLIT = (
    ("engle-granger", {"lags": 0}, 30),
    *(("engle-granger", {}, nobs) for nobs in (50, 100, 250, 500, 1000)),
    ("engle-granger", {"trend": "ct"}, 250),
    *(
        ("phillips-ouliaris", {"form": form}, nobs)
        for nobs in (80, 250)
        for form in ("zt", "za", "pu", "pz")
    ),
    *(("johansen", {"trend": "rc", "form": form}, 250) for form in ("trace", "max_eigenvalue")),
)
_RUNS, _PAIRS = 8, 500
_SURVIVING, _MOVES, _ACCEPTANCE = 0.3, 15, 0.35


def pair_procedure(name: str, options: dict, nobs: int) -> Procedure:
    test = GROUP_TESTS[name]
    return Procedure(test, test.options.parse(options), Shape(nobs, 0, 2))


def _extremity(procedure: Procedure) -> tuple[Callable[[Floats], Floats], Floats]:
    """The statistic of pairs, signed to reject above, and where it is reported at `LEVELS`."""
    sign = 1 if procedure.tail == "upper" else -1
    null = ENGINE.group_runner(procedure.spec, procedure.shape).null()[0]
    (start,) = (critical.value for critical in null.critical_values([0.05]))
    bounds = [
        brentq(lambda x, level=level: np.log(null.p_value(x) / level), start, 100 * start)
        for level in LEVELS
    ]

    def signed(pairs: Floats) -> Floats:
        return sign * procedure.evaluate(Sample(pairs)).statistics[procedure.form]

    return signed, sign * np.array(bounds)


def count(procedure: Procedure, rng: np.random.Generator, draws: int) -> Floats:
    """How many of these draws are reported at each of `LEVELS` or less."""
    signed, bounds = _extremity(procedure)
    blocks = (procedure.draw(rng, rows) for rows in block_sizes(draws, procedure.shape.size))
    return sum((signed(block.values)[:, np.newaxis] >= bounds).sum(axis=0) for block in blocks)


def split(procedure: Procedure, rng: np.random.Generator, size: int = _PAIRS) -> Floats:
    """The true chance of each of `LEVELS`, as a product of chances that are not small.

    Each round copies the most extreme pairs, and shakes the copies by mixing in fresh walks. A
    mixture of Gaussian walks is one too, so keeping only the moves that stay extreme samples the
    null beyond that round's bar.
    """
    signed, bounds = _extremity(procedure)
    pairs = procedure.draw(rng, size).values
    statistics, chance, chances, step = signed(pairs), 1.0, [], 0.6
    while True:
        bar = min(np.quantile(statistics, 1 - _SURVIVING), bounds[len(chances)])
        survivors = np.flatnonzero(statistics >= bar)
        chance *= len(survivors) / size
        if bar == bounds[len(chances)]:
            chances.append(chance)
        if len(chances) == len(bounds):
            return np.array(chances)
        copies = np.resize(rng.permutation(survivors), size)
        pairs, statistics = pairs[copies], statistics[copies]
        for _ in range(_MOVES):
            moved = np.sqrt(1 - step**2) * pairs + step * procedure.draw(rng, size).values
            stays = (proposed := signed(moved)) >= bar
            pairs[stays], statistics[stays] = moved[stays], proposed[stays]
            step = min(step * np.exp(stays.mean() - _ACCEPTANCE), 1.0)


def _measured(procedure: Procedure, draws: int | None) -> tuple[Floats, Floats]:
    """True over reported, and its standard error; NaN where a count expects fewer than ten."""
    rng = generator(seed_of("far tail"), procedure.shape.nobs)
    if draws is None:
        runs = np.array([split(procedure, rng) for _ in range(_RUNS)]) / LEVELS
        return runs.mean(axis=0), runs.std(axis=0, ddof=1) / np.sqrt(_RUNS)
    counts, expected = count(procedure, rng, draws), draws * LEVELS
    return np.where(expected >= 10, counts / expected, np.nan), np.sqrt(counts) / expected


def main() -> None:
    rows, misses = [], 0
    for (name, options, nobs), draws in [*COUNTED, *((case, None) for case in SPLIT)]:
        ratios, errors = _measured(pair_procedure(name, options, nobs), draws)
        cells = [
            "" if np.isnan(ratio) else f"{ratio:.2f} ± {error:.2f}"
            for ratio, error in zip(ratios, errors, strict=True)
        ]
        misses += (np.abs(np.log(ratios[LEVELS >= _RAREST_JUDGED])) > np.log(ALLOWANCE)).sum()
        spelled = "".join(f", {option} {value}" for option, value in options.items())
        how = f"{draws:,} draws" if draws else "Splitting"
        rows.append([f"`{name}`{spelled}", str(nobs), how, *cells])
    print(table(["Procedure", "T", "By", *(f"{level:.0e}" for level in LEVELS)], rows))
    sys.exit(bool(misses))


if __name__ == "__main__":
    main()
