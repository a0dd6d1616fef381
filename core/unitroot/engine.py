"""Runs one test on one series: the statistic, its null distribution, and the warnings."""

import math
from collections.abc import Callable

from unitroot import costs
from unitroot.diagnostics import diagnose
from unitroot.errors import UnitRootError
from unitroot.inference.bootstrap import bootstrap_cost, bootstrap_null
from unitroot.inference.distributions import NullDistribution
from unitroot.inference.null_draws import Quantiles
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables import TableSource
from unitroot.memo import Memo
from unitroot.models import Notice
from unitroot.results import CriticalValue, TestResult
from unitroot.sample import Outcome, Shape
from unitroot.series import Series
from unitroot.spec import Spec, UnivariateSpec

USUAL_LEVELS = (0.01, 0.05, 0.1)
_RESULT_SECONDS = 4e-5


class _CachedTables:
    def __init__(self, source: TableSource) -> None:
        self._source = source
        self._tables: Memo[str, Quantiles] = Memo(4096)

    def load(self, key: str, build: Callable[[], Quantiles]) -> Quantiles:
        table = self._tables.get(key)
        return self._tables.keep(key, self._source.load(key, build)) if table is None else table


class _Runner(Procedure):
    """A procedure with the parts of a result that do not depend on the data made ready."""

    def __init__(self, spec: Spec, shape: Shape, source: TableSource) -> None:
        super().__init__(spec, shape, source)
        self.cost = _RESULT_SECONDS + costs.passes(shape.nobs, 10) + spec.cost(shape)
        if self.bootstraps and isinstance(spec, UnivariateSpec):
            self.cost += bootstrap_cost(spec, shape)
        self.table_cost = self.plan.cost
        self._levels = sorted({*USUAL_LEVELS, spec.level})
        self._conclusions = (spec.conclusion(reject=False), spec.conclusion(reject=True))
        self._fixed_critical_values: tuple[CriticalValue, ...] | None = None

    def _null_for(self, series: Series, outcome: Outcome) -> tuple[NullDistribution, list[Notice]]:
        spec = self.spec
        if self.bootstraps and isinstance(spec, UnivariateSpec):
            return bootstrap_null(spec, series.sample, outcome)
        estimate = outcome.details[spec.nuisance.name].item() if spec.nuisance else None
        return self.null(estimate), [*self.plan.notices, *spec.nuisance_notices(estimate)]

    def _critical_values(self, null: NullDistribution) -> tuple[CriticalValue, ...]:
        if self._fixed_critical_values is not None:
            return self._fixed_critical_values
        values = null.critical_values(self._levels)
        if not self.bootstraps and self.spec.nuisance is None:
            self._fixed_critical_values = values
        return values

    def run(self, series: Series) -> TestResult:
        spec = self.spec
        outcome, form = spec.evaluate(series.sample), spec.chosen_form
        statistic = outcome.statistics[form].item()
        if not math.isfinite(statistic + sum(value.item() for value in outcome.details.values())):
            raise exact_fit(series)
        null, notices = self._null_for(series, outcome)
        p_value, used = null.p_value(statistic), outcome.nobs_used
        reject = p_value <= spec.level
        # One call to the validator is faster than building the nested models one by one.
        fields = {
            "test": spec.test,
            "form": form,
            "statistic": statistic,
            "tail": spec.tail,
            "p_value": p_value,
            "p_value_extrapolated": null.is_extrapolated(statistic),
            "critical_values": self._critical_values(null),
            "level": spec.level,
            "reject": reject,
            "null_hypothesis": spec.null_hypothesis,
            "conclusion": self._conclusions[reject],
            "nobs": self.shape.nobs,
            "nobs_used": used if isinstance(used, int) else int(used.item()),
            "lags": None if outcome.lags is None else outcome.lags.item(),
            "bandwidth": None if outcome.bandwidth is None else outcome.bandwidth.item(),
            "inference": {
                "method": spec.inference,
                "replications": null.replications,
                "standard_error": null.standard_error(p_value),
            },
            "settings": self.settings | series.settings(),
            "details": spec.describe(outcome, series),
            "warnings": series.notices
            + notices
            + spec.notices(outcome, series)
            + diagnose(spec, series),
        }
        result: TestResult = TestResult.__pydantic_validator__.validate_python(fields)
        return result


def exact_fit(series: Series) -> UnitRootError:
    culprits = "its lags, covariates" if series.covariate_count else "its lags"
    return UnitRootError(
        "deterministic_series",
        f"The series is fitted exactly by {culprits} and deterministic terms, or these are "
        "collinear, so no random part is left to test. Check that it is not a formula, a "
        "repeating pattern or mostly one value; fewer `lags` may help.",
        ("series",),
    )


class Engine:
    """Safe to share between threads. Keeps a small cache in front of its table source."""

    def __init__(self, source: TableSource) -> None:
        self._tables = _CachedTables(source)
        self._runners: Memo[tuple[Spec, Shape], _Runner] = Memo(4096)

    def _runner(self, spec: Spec, shape: Shape) -> _Runner:
        key = (spec, shape)
        return self._runners.get(key) or self._runners.keep(key, _Runner(spec, shape, self._tables))

    def procedure(self, spec: Spec, shape: Shape) -> Procedure:
        return self._runner(spec, shape)

    def test(self, series: Series, spec: Spec) -> TestResult:
        return self._runner(spec, series.sample.shape).run(series)

    def cost(self, spec: Spec, nobs: int, covariate_count: int = 0) -> float:
        """The estimated seconds of one test, bootstrap included and tables left out."""
        return self._runner(spec, Shape(nobs, covariate_count)).cost

    def table_cost(self, spec: Spec, nobs: int, covariate_count: int = 0) -> float:
        """The estimated seconds of simulating the tables that are not shipped, cached or not."""
        return self._runner(spec, Shape(nobs, covariate_count)).table_cost

    def is_warm(self, spec: Spec, nobs: int, covariate_count: int = 0) -> bool:
        """Whether `test` will answer without asking the table source."""
        runner = self._runners.get((spec, Shape(nobs, covariate_count)))
        return runner is not None and runner.is_loaded
