"""The full size sweep: `python -m validation.size [TEST ...]`.

Each procedure decides on fresh null draws, as a request would. A cell that misses its band is
measured again on five times as many new draws before it counts, since among a thousand cells a
few miss by the sweep's own chance.
"""

import argparse
import sys

import numpy as np

from unitroot.inference.procedure import Procedure
from validation.size import breaks, cointegration, one_series, panel, remedies, seasonal
from validation.size.cells import Cell, measure

REPLICATIONS = 40_000
# Each has `TESTS`, and `procedures(test)`.
FAMILIES = (one_series, breaks, seasonal, cointegration, panel)


def settled(procedure: Procedure) -> Cell:
    cell = measure(procedure, REPLICATIONS)
    return cell if cell.holds else measure(procedure, 5 * REPLICATIONS)


def main() -> None:
    sweeps = {test.name: family.procedures(test) for family in FAMILIES for test in family.TESTS}
    parser = argparse.ArgumentParser(description="Measure the size of every test.")
    parser.add_argument("tests", nargs="*", metavar="TEST")
    parser.add_argument("--remedies", action="store_true", help="only those of the groups")
    options, misses = parser.parse_args(), []
    print("| Test | Cells | In band | 5% test rejects | 1% test rejects |\n|---|---|---|---|---|")
    for name in () if options.remedies else options.tests or sweeps:
        results = [settled(procedure) for procedure in sweeps[name]]
        rates = np.array([list(cell.rates.values()) for cell in results])
        ranges = " | ".join(f"{column.min():.1%} to {column.max():.1%}" for column in rates.T)
        held = sum(cell.holds for cell in results)
        print(f"| `{name}` | {len(results)} | {held} | {ranges} |", flush=True)
        misses += [cell for cell in results if not cell.holds]
    for cell in (outside := [*misses, *remedies.report(options.tests)]):
        print(f"Outside the band: {cell}")
    sys.exit(bool(outside))


if __name__ == "__main__":
    main()
