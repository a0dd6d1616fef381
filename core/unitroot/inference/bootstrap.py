"""A null distribution from rerunning the whole procedure on resampled series."""

import numpy as np

from unitroot.data.sample import Form, Outcome, Sample
from unitroot.inference.distributions import Resampled
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables.simulate import answerable, block_sizes
from unitroot.interrupt import checkpoint
from unitroot.kernels.compiler import Floats
from unitroot.kernels.draws import generator
from unitroot.models import Notice


def bootstrap_nulls(
    procedure: Procedure, sample: Sample, outcome: Outcome, rng: np.random.Generator | None = None
) -> tuple[dict[Form, Resampled], list[Notice]]:
    """The distribution of each tabulated form, for a sample of one row and its outcome."""
    rng = rng or generator(procedure.bootstrap.seed)
    resampler = procedure.null.resampler(procedure.adjusted(sample), procedure.statistic.terms)
    pivots: dict[Form, list[Floats]] = {form: [] for form in procedure.tabulated_forms}
    seconds_a_draw = procedure.bootstrap_cost() / procedure.draws
    for rows in block_sizes(procedure.draws, sample.shape.size):
        resampled = procedure.evaluate(resampler.draw(rng, rows))
        for form, blocks in pivots.items():
            blocks.append(procedure.pivots(resampled, form))
        checkpoint(rows * seconds_a_draw)
    nuisance = procedure.nuisance(outcome)
    nulls = {
        form: Resampled(
            procedure.from_pivots(answerable(np.concatenate(blocks)), nuisance),
            procedure.rejects(form).tail,
        )
        for form, blocks in pivots.items()
    }
    return nulls, resampler.notices
