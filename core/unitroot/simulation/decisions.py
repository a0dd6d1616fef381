"""Deciding for a block of series just as a request for each would."""

from functools import lru_cache

import numpy as np

from unitroot.errors import UnitRootError
from unitroot.inference.bootstrap import bootstrap_null
from unitroot.inference.procedure import Procedure
from unitroot.kernels.compiler import Floats
from unitroot.sample import Sample
from unitroot.spec import Spec, UnivariateSpec

# A pivot's critical values move so little with the nuisance that this many steps are enough.
_NUISANCE_STEPS = 100


@lru_cache(maxsize=4096)
def _bounds(procedure: Procedure, level: float, nuisance: float) -> tuple[float, float]:
    (critical,) = procedure.pivot_null(nuisance).critical_values([level])
    return {
        "lower": (critical.value, np.inf),
        "upper": (-np.inf, critical.value),
        "both": (critical.value, critical.upper_value or 0.0),
    }[procedure.spec.tail]


def acceptance_bounds(procedure: Procedure, level: float, estimates: Floats) -> Floats:
    """For each estimate of the nuisance, the pivots between which the test does not reject."""
    steps = (np.nan_to_num(estimates) * _NUISANCE_STEPS).astype(int)
    distinct, which = np.unique(steps, return_inverse=True)
    middles = (distinct + 0.5) / _NUISANCE_STEPS
    bounds: Floats = np.array([_bounds(procedure, level, middle) for middle in middles])[which].T
    return bounds


def pivots(spec: Spec, sample: Sample) -> Floats:
    return spec.pivots(spec.evaluate(sample), sample.shape)


def rejections(procedure: Procedure, rng: np.random.Generator, sample: Sample) -> Floats:
    """1 for a rejection, 0 for none, and NaN where a request would be refused."""
    spec = procedure.spec
    if procedure.bootstraps and isinstance(spec, UnivariateSpec):
        return np.array([_bootstrap(spec, rng, Sample(row[None])) for row in sample.values])
    outcome = spec.evaluate(sample)
    values = spec.pivots(outcome, sample.shape)
    if spec.nuisance is None:
        lower, upper = _bounds(procedure, spec.level, 0.0)
    else:
        lower, upper = acceptance_bounds(procedure, spec.level, outcome.details[spec.nuisance.name])
    return np.where(np.isfinite(values), (values <= lower) | (values >= upper), np.nan)


def _bootstrap(spec: UnivariateSpec, rng: np.random.Generator, sample: Sample) -> float:
    outcome = spec.evaluate(sample)
    statistic = outcome.statistics[spec.chosen_form].item()
    if not np.isfinite(statistic):
        return np.nan
    try:
        null, _ = bootstrap_null(spec, sample, outcome, rng)
    except UnitRootError:
        return np.nan
    return float(null.p_value(statistic) <= spec.level)
