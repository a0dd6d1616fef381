"""Deciding for a block of series just as a request for each would."""

import numpy as np

from unitroot.engine import Engine
from unitroot.errors import UnitRootError
from unitroot.inference.bootstrap import bootstrap_null
from unitroot.kernels.compiler import Floats
from unitroot.sample import Sample, Shape
from unitroot.spec import Spec, UnivariateSpec

# A pivot's critical values move so little with the nuisance that this many digits are enough.
_NUISANCE_DIGITS = 2


class Decider:
    def __init__(self, engine: Engine, spec: Spec, shape: Shape, rng: np.random.Generator) -> None:
        self._spec, self._rng = spec, rng
        self._procedure = engine.procedure(spec, shape)
        self._known_regions: dict[float | None, tuple[float, float]] = {}

    def pivots(self, sample: Sample) -> Floats:
        return self._spec.pivots(self._spec.evaluate(sample), sample.shape)

    def rejects(self, sample: Sample) -> Floats:
        """1 for a rejection, 0 for none, and NaN where a request would be refused."""
        spec = self._spec
        if spec.inference == "bootstrap" and isinstance(spec, UnivariateSpec):
            return np.array([self._bootstrap(spec, Sample(row[None])) for row in sample.values])
        outcome = spec.evaluate(sample)
        pivots = spec.pivots(outcome, sample.shape)
        if spec.nuisance is None:
            bounds = np.array(self._acceptance_region(None))
        else:
            estimates = np.nan_to_num(outcome.details[spec.nuisance.name]).round(_NUISANCE_DIGITS)
            bounds = np.array([self._acceptance_region(value) for value in estimates.tolist()]).T
        return np.where(np.isfinite(pivots), (pivots <= bounds[0]) | (pivots >= bounds[1]), np.nan)

    def _acceptance_region(self, nuisance: float | None) -> tuple[float, float]:
        if nuisance not in self._known_regions:
            (critical,) = self._procedure.pivot_null(nuisance).critical_values([self._spec.level])
            self._known_regions[nuisance] = {
                "lower": (critical.value, np.inf),
                "upper": (-np.inf, critical.value),
                "both": (critical.value, critical.upper_value or 0.0),
            }[self._spec.tail]
        return self._known_regions[nuisance]

    def _bootstrap(self, spec: UnivariateSpec, sample: Sample) -> float:
        outcome = spec.evaluate(sample)
        statistic = outcome.statistics[spec.chosen_form].item()
        if not np.isfinite(statistic):
            return np.nan
        try:
            null, _ = bootstrap_null(spec, sample, outcome, self._rng)
        except UnitRootError:
            return np.nan
        return float(null.p_value(statistic) <= spec.level)
