"""A declared test with its options, at one shape: all that is known before data or tables."""

from functools import cached_property
from typing import Any, Generic

import numpy as np
from typing_extensions import TypeVar

from unitroot.data.sample import Form, Outcome, Sample, Shape
from unitroot.errors import UnitRootError
from unitroot.inference.declaration import Declaration, Rejects, usual_conclusion
from unitroot.inference.options import BootstrapOptions
from unitroot.inference.spec import Spec
from unitroot.kernels.compiler import Floats
from unitroot.models import Notice
from unitroot.parts.seasons import fixed_pattern
from unitroot.parts.statistic import Options, Part
from unitroot.results.test import Inference

S_co = TypeVar("S_co", bound=Spec, default=Spec, covariant=True)


class Procedure(Part, Generic[S_co]):
    def __init__(self, test: Declaration[Any], spec: S_co, shape: Shape) -> None:
        """Raises if the options do not fit the shape."""
        _check_covariates(test, shape)
        self.test, self.spec, self.shape = test, spec, shape
        self.statistic = test.statistic(spec, shape)
        self.null = test.null_for(spec)
        self.hypothesis = test.hypothesis_for(spec) if test.hypothesis_for else test.hypothesis
        self.form = spec.chosen_form()
        self.form_name = self.form[0] if isinstance(self.form, tuple) else self.form
        self.listed_forms = self.statistic.listed_forms()
        self.tabulated_forms = (self.listed_forms or (self.form,)) + self.statistic.unlisted_forms()
        self.tail = self.rejects(self.form).tail
        period = None if test.needs_period else spec.given_period()
        self.pattern = fixed_pattern(period, shape, self.statistic.terms)
        self.method = _method(test, spec)
        self.bootstraps = self.method == "bootstrap"

    def parts(self) -> tuple[Part, ...]:
        return (self.statistic, self.pattern) if self.pattern else (self.statistic,)

    @cached_property
    def options(self) -> Options:
        """The options that shape the statistic, with every default resolved."""
        given = self.spec.options()
        if given.get("period") == 1:
            del given["period"]
        return given | self.defaults()

    @cached_property
    def settings(self) -> Options:
        """`options`, and those of the decision."""
        spec = self.spec
        settings = self.options | {"level": spec.level, "inference": spec.inference}
        if spec.may_bootstrap:
            settings |= {"replications": self.draws, "seed": self.bootstrap.seed}
        return settings

    @property
    def bootstrap(self) -> BootstrapOptions:
        """The options of a procedure that may bootstrap."""
        assert isinstance(self.spec, BootstrapOptions)
        return self.spec

    @property
    def draws(self) -> int:
        """How many the bootstrap takes."""
        return self.bootstrap.replications

    def rejects(self, form: Form) -> Rejects:
        return self.test.forms[form[0] if isinstance(form, tuple) else form]

    def conclusion(self, reject: bool) -> str:
        if self.test.conclusion:
            return self.test.conclusion(self.spec, reject)
        return usual_conclusion(self.hypothesis, reject, self.spec.level)

    def variant(self, shape: Shape, **changes: Any) -> "Procedure[S_co] | None":
        """The same test at another shape or with other options, if they fit."""
        try:
            return Procedure(
                self.test, self.spec.replace(**changes) if changes else self.spec, shape
            )
        except UnitRootError:
            return None

    def adjusted(self, sample: Sample) -> Sample:
        """The sample as the statistic gets it."""
        return self.pattern.removed(sample) if self.pattern else sample

    @np.errstate(all="ignore")
    def evaluate(self, sample: Sample) -> Outcome:
        """Compute the statistic, letting exact fits come out as NaN or infinity in silence."""
        return self.statistic.compute(self.adjusted(sample))

    def nuisances(self, outcome: Outcome) -> Floats | None:
        """Each row's estimate of the parameter that the null depends on, if there is one."""
        return outcome.details[self.null.nuisance.name] if self.null.nuisance else None

    def nuisance(self, outcome: Outcome) -> float | None:
        """The same for an outcome of one row."""
        estimates = self.nuisances(outcome)
        return None if estimates is None else estimates.item()

    def nuisance_notices(self, nuisance: float | None) -> list[Notice]:
        if self.null.nuisance is None or nuisance is None:
            return []
        return self.null.nuisance.notices(nuisance)

    @np.errstate(all="ignore")
    def pivots(self, outcome: Outcome, form: Form) -> Floats:
        """The statistics as they are tabulated: nearly free of length and nuisance."""
        location, scale = self.test.standardization(self.spec, self.shape, self.nuisances(outcome))
        pivots: Floats = (outcome.statistics[form] - location) / scale
        return pivots

    def from_pivots(self, pivots: Floats, nuisance: float | None) -> Floats:
        location, scale = self.test.standardization(self.spec, self.shape, nuisance)
        statistics: Floats = location + scale * pivots
        return statistics

    def draw(self, rng: np.random.Generator, rows: int, nuisance: float | None = None) -> Sample:
        return self.null.draw(rng, rows, self.shape, nuisance)

    def cost(self) -> float:
        """The estimated seconds that `evaluate` takes for one row."""
        return self.statistic.cost() + (self.pattern.cost() if self.pattern else 0.0)

    def cost_at_most(self) -> float:
        """The same for one series of any kind."""
        return self.statistic.cost_at_most() + (self.pattern.cost() if self.pattern else 0.0)

    def replication_cost(self) -> float:
        """The estimated seconds of drawing one row under the null and testing it."""
        return self.null.drawing_cost(self.shape) + self.cost()

    def bootstrap_cost(self) -> float:
        """The estimated seconds of the bootstrap, or 0 if there can be none."""
        if not self.spec.may_bootstrap:
            return 0.0
        return 2e-4 + self.draws * (self.null.resampling_cost(self.shape) + self.replication_cost())


def _method(test: Declaration[Any], spec: Spec) -> Inference:
    """Under `auto`, the method before the series is seen."""
    if spec.inference != "auto":
        return spec.inference
    return "bootstrap" if test.auto_always_bootstraps else "finite_sample"


def _check_covariates(test: Declaration[Any], shape: Shape) -> None:
    if bool(shape.covariates) == test.takes_covariates:
        return
    detail = f"`{test.name}` takes no covariates. Leave them out, or use `cadf`."
    if test.takes_covariates:
        detail = (
            f"`{test.name}` needs `covariates`: a list of stationary series, each as long as "
            "the series. Without any, use `adf` or `ers`."
        )
    raise UnitRootError("invalid_request", detail, ("covariates",))
