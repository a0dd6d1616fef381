"""The full size sweep: `python -m validation.size [TEST ...]`.

Each procedure decides on fresh null draws, as a request would. A cell that misses its band is
measured again on five times as many new draws before it counts, since among a thousand cells a
few miss by the sweep's own chance.
"""

import argparse
import sys
from collections.abc import Iterator
from itertools import cycle, product
from typing import NamedTuple

import numpy as np

from unitroot import UnitRootError
from unitroot.catalogue import SPECS
from unitroot.inference.null_draws import block_sizes, draw_null, seed_of
from unitroot.kernels.draws import generator
from unitroot.library import ENGINE
from unitroot.sample import Shape
from unitroot.simulation.decisions import acceptance_bounds
from unitroot.spec import Options, Spec

BANDS = {0.05: (0.044, 0.056), 0.01: (0.007, 0.013)}
# The null of these depends on a nuisance that is estimated, so they are held to a wider band.
COVARIATE_BANDS = {0.05: (0.035, 0.07)}
REPLICATIONS = 40_000
# Most lie midway between simulated lengths; 23 and 49 are just past a step in lags or bandwidth.
LENGTHS = (15, 23, 37, 49, 62, 84, 117, 280, 555, 1040, 2000)
_LAGS: list[Options] = [
    {"lags": 0},
    {"lags": 3},
    {"lag_method": "bic"},
    {"lag_method": "maic"},
    {"lag_method": "mbic", "min_lags": 1},
    {"lag_method": "t_stat"},
    {"max_lags": 4},
    {"lag_detrending": "own"},
]
_KERNELS: list[Options] = [
    {"bandwidth": 4},
    {"bandwidth_method": "andrews", "kernel": "quadratic_spectral"},
    {"bandwidth_method": "newey_west", "kernel": "parzen"},
    {"bandwidth_method": "schwert"},
]
_SWITCHES: list[Options] = [
    {},
    {"long_run_variance": "kernel"},
    {"long_run_variance": "ar"},
    {"correction": "kernel"},
]
_OTHERS: list[Options] = [
    {"long_run_variance": "ar_levels"},
    {"long_run_variance": "none"},
    {"cbar": -20.0},
    {"kappa": 4.0},
    {"detrending": "gls_u"},
    {"detrending": "recursive"},
    {"trim": 0.05},
    {"horizon": 8},
    {"covariate_lags": 1},
]


class Cell(NamedTuple):
    spec: Spec
    nobs: int
    rates: dict[float, float]

    @property
    def holds(self) -> bool:
        bands = COVARIATE_BANDS if self.spec.takes_covariates else BANDS
        return all(low <= self.rates[level] <= high for level, (low, high) in bands.items())

    def __str__(self) -> str:
        rates = ", ".join(f"{rate:.2%}" for rate in self.rates.values())
        return f"{self.spec.test} {self.spec.options()} T = {self.nobs}: {rates}"


def measure(spec: Spec, nobs: int, replications: int) -> Cell:
    """Rejection rates at each level. Covariates explain half of the errors' variance."""
    shape = Shape(nobs, int(spec.takes_covariates))
    rng = generator(seed_of(f"size sweep|{spec.model_dump()}"), nobs, replications)
    procedure, pivots, estimates = ENGINE.procedure(spec, shape), [], []
    for rows in block_sizes(replications, nobs):
        outcome = spec.evaluate(draw_null(rng, rows, spec, shape, 0.5))
        pivots.append(spec.pivots(outcome, shape))
        estimates.append(outcome.details[spec.nuisance.name] if spec.nuisance else np.zeros(rows))
    pivot, estimate = np.concatenate(pivots), np.concatenate(estimates)
    rates = {}
    for level in BANDS:
        lower, upper = acceptance_bounds(procedure, level, estimate)
        rates[level] = float(np.mean((pivot <= lower) | (pivot >= upper)))
    return Cell(spec, nobs, rates)


def _parsed(kind: type[Spec], options: Options) -> list[Spec]:
    try:
        return [kind.parse(options)]
    except UnitRootError:
        return []


def other_settings(kind: type[Spec]) -> list[Options]:
    """Every listed setting that this test takes, with the switch that it needs."""
    found = []
    for options in _LAGS + _KERNELS + _OTHERS:
        working = [switch | options for switch in _SWITCHES if _parsed(kind, switch | options)]
        found += working[:1]
    return found


def cells(kind: type[Spec]) -> Iterator[tuple[Spec, int]]:
    """The defaults in every model at every length; other settings at three lengths each.

    Forms take turns, as do the models of the other settings.
    """
    forms = cycle([{"form": form} for form in kind.choices("form")] or [{}])
    planned = list(product(kind.models(), LENGTHS))
    models, lengths = cycle(kind.models()), cycle(LENGTHS[::3] + LENGTHS[1::3] + LENGTHS[2::3])
    for options, _ in product(other_settings(kind), range(3)):
        planned.append((next(models) | options, next(lengths)))
    for options, nobs in planned:
        for spec in _parsed(kind, options | next(forms)):
            try:
                spec.settings(Shape(nobs, int(kind.takes_covariates)))
            except UnitRootError:
                continue
            yield spec, nobs


def sweep(kind: type[Spec]) -> list[Cell]:
    results = []
    for spec, nobs in cells(kind):
        cell = measure(spec, nobs, REPLICATIONS)
        results.append(cell if cell.holds else measure(spec, nobs, 5 * REPLICATIONS))
    return results


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the size of every test.")
    parser.add_argument("tests", nargs="*", metavar="TEST")
    misses = []
    print("| Test | Cells | In band | 5% test rejects | 1% test rejects |\n|---|---|---|---|---|")
    for name in parser.parse_args().tests or SPECS:
        results = sweep(SPECS[name])
        rates = np.array([list(cell.rates.values()) for cell in results])
        ranges = " | ".join(f"{column.min():.1%} to {column.max():.1%}" for column in rates.T)
        held = sum(cell.holds for cell in results)
        print(f"| `{name}` | {len(results)} | {held} | {ranges} |", flush=True)
        misses += [cell for cell in results if not cell.holds]
    for cell in misses:
        print(f"Outside the band: {cell}")
    sys.exit(bool(misses))


if __name__ == "__main__":
    main()
