"""Simulating tables, in blocks that stay in the processor's cache."""

import hashlib
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from unitroot.data.allocator import keep_freed_memory
from unitroot.errors import UnitRootError
from unitroot.inference.distributions import PROBABILITIES, extend_tails
from unitroot.inference.procedure import Procedure
from unitroot.interrupt import checkpoint
from unitroot.kernels.compiler import Floats

Quantiles = NDArray[np.float32]
"""A table: the quantiles at `PROBABILITIES`, of each tabulated form in turn."""

SEED = 19_790_601
_BLOCK_VALUES = 50_000


def seed_of(text: str) -> int:
    return int.from_bytes(hashlib.sha256(text.encode()).digest()[:7])


def block_sizes(replications: int, values_per_row: int) -> Iterator[int]:
    keep_freed_memory()
    rows = max(1, _BLOCK_VALUES // values_per_row)
    for start in range(0, replications, rows):
        checkpoint()
        yield min(rows, replications - start)


def answerable(statistics: Floats) -> Floats:
    """Draws that a request would be refused for are not part of the distribution."""
    finite: Floats = statistics[np.isfinite(statistics)]
    if len(finite) <= len(statistics) / 2:
        raise UnitRootError(
            "deterministic_series",
            "Most simulated series are fitted exactly with these options, so there is no null "
            "distribution. Use fewer lags, or a longer or less regular series.",
            ("series",),
        )
    return finite


def tabulate(pivots: Floats, positive: bool = False) -> Quantiles:
    quantiles = np.quantile(answerable(pivots), PROBABILITIES, method="weibull")
    return extend_tails(quantiles, len(pivots), positive).astype(np.float32)


def simulate_quantiles(
    rng: np.random.Generator,
    procedures: Sequence[Procedure],
    nuisance: float | None,
    replications: int,
) -> list[Quantiles]:
    """A table for each of some procedures with one null and one shape, from shared draws."""
    pivots = [
        {form: np.empty(replications) for form in procedure.tabulated_forms}
        for procedure in procedures
    ]
    # Procedures that differ only in `form` share their computation.
    alike: dict[object, list[int]] = {}
    for index, procedure in enumerate(procedures):
        alike.setdefault(procedure.parts(), []).append(index)
    done = 0
    for rows in block_sizes(replications, procedures[0].shape.size):
        sample = procedures[0].draw(rng, rows, nuisance)
        for indices in alike.values():
            outcome = procedures[indices[0]].evaluate(sample)
            for index in indices:
                for form, values in pivots[index].items():
                    values[done : done + rows] = procedures[index].pivots(outcome, form)
        done += rows
    return [
        np.concatenate(
            [tabulate(values, procedure.rejects(form).positive) for form, values in forms.items()]
        )
        for procedure, forms in zip(procedures, pivots, strict=True)
    ]
