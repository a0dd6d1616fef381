"""Deciding for a block of series just as a request for each would."""

from functools import lru_cache

import numpy as np

from unitroot.data.sample import Outcome, Sample
from unitroot.errors import UnitRootError
from unitroot.inference.auto import Remedies
from unitroot.inference.bootstrap import bootstrap_nulls
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables.null import TabulatedNull
from unitroot.kernels.compiler import Floats

# A pivot's critical values move so little with the nuisance that this many steps are enough.
_NUISANCE_STEPS = 100


@lru_cache(maxsize=4096)
def _bounds(tables: TabulatedNull, level: float, nuisance: float) -> tuple[float, float]:
    (critical,) = tables.pivot_null(nuisance).critical_values([level])
    return {
        "lower": (critical.value, np.inf),
        "upper": (-np.inf, critical.value),
        "both": (critical.value, critical.upper_value or 0.0),
    }[tables.procedure.tail]


def table_rejections(tables: TabulatedNull, outcome: Outcome, level: float) -> Floats:
    """1 for a rejection, 0 for none, and NaN where a request would be refused."""
    procedure = tables.procedure
    values, estimates = procedure.pivots(outcome, procedure.form), procedure.nuisances(outcome)
    if estimates is None:
        lower, upper = _bounds(tables, level, 0.0)
    else:
        steps = (np.nan_to_num(estimates) * _NUISANCE_STEPS).astype(int)
        distinct, which = np.unique(steps, return_inverse=True)
        middles = (distinct + 0.5) / _NUISANCE_STEPS
        lower, upper = np.array([_bounds(tables, level, middle) for middle in middles])[which].T
    return np.where(np.isfinite(values), (values <= lower) | (values >= upper), np.nan)


def pivots(procedure: Procedure, sample: Sample) -> Floats:
    return procedure.pivots(procedure.evaluate(sample), procedure.form)


def rejections(tables: TabulatedNull, rng: np.random.Generator, sample: Sample) -> Floats:
    """As `table_rejections`, by the procedure's own inference."""
    procedure = tables.procedure
    if procedure.bootstraps:
        return np.array([_bootstrap(procedure, rng, Sample(row[None])) for row in sample.values])
    decisions = table_rejections(tables, procedure.evaluate(sample), procedure.spec.level)
    if procedure.spec.may_bootstrap:
        remedies = Remedies(procedure)
        for index in np.flatnonzero(np.isfinite(decisions)):
            row = Sample(sample.values[index][None])
            if (chosen := remedies.choose(row).procedure).bootstraps:
                decisions[index] = _bootstrap(chosen, rng, row)
    return decisions


def _bootstrap(procedure: Procedure, rng: np.random.Generator, sample: Sample) -> float:
    outcome = procedure.evaluate(sample)
    statistic = outcome.statistics[procedure.form].item()
    if not np.isfinite(statistic):
        return np.nan
    try:
        nulls, _ = bootstrap_nulls(procedure, sample, outcome, rng)
    except UnitRootError:
        return np.nan
    return float(nulls[procedure.form].p_value(statistic) <= procedure.spec.level)
