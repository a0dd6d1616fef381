"""One cell of the size sweep: how often a procedure rejects on fresh draws of its null."""

from typing import NamedTuple

import numpy as np

from unitroot.api.calls import ENGINE
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables.null import TabulatedNull
from unitroot.inference.tables.simulate import block_sizes, seed_of
from unitroot.kernels.draws import generator
from unitroot.simulation.decisions import table_rejections

BANDS = {0.05: (0.044, 0.056), 0.01: (0.007, 0.013)}
# The null of these depends on a nuisance that is estimated, so they are held to a wider band.
COVARIATE_BANDS = {0.05: (0.035, 0.07)}


class Cell(NamedTuple):
    procedure: Procedure
    rates: dict[float, float]

    @property
    def holds(self) -> bool:
        bands = COVARIATE_BANDS if self.procedure.test.takes_covariates else BANDS
        return all(low <= self.rates[level] <= high for level, (low, high) in bands.items())

    def __str__(self) -> str:
        spec, rates = self.procedure.spec, ", ".join(f"{rate:.2%}" for rate in self.rates.values())
        return f"{spec.test} {spec.options()} {self.procedure.shape}: {rates}"


def measure(procedure: Procedure, replications: int) -> Cell:
    """Rejection rates at each level. Covariates explain half of the errors' variance."""
    seed = seed_of(f"size sweep|{procedure.spec.model_dump()}")
    rng = generator(seed, procedure.shape.nobs, replications)
    tables, counts = TabulatedNull(procedure, ENGINE.source), dict.fromkeys(BANDS, 0.0)
    for rows in block_sizes(replications, procedure.shape.nobs * procedure.shape.members):
        outcome = procedure.evaluate(procedure.draw(rng, rows, 0.5))
        for level in BANDS:
            counts[level] += float(np.nansum(table_rejections(tables, outcome, level)))
    return Cell(procedure, {level: count / replications for level, count in counts.items()})
