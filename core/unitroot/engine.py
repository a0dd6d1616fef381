"""Runs one test on one series: the statistic, its null distribution, and the warnings."""

import math
from collections.abc import Callable
from typing import Any

from unitroot import costs
from unitroot.diagnostics import Diagnosis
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

_RESULT_SECONDS = 4e-5

_NullParts = tuple[NullDistribution, tuple[CriticalValue, ...], list[Notice]]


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
        self._form, self._diagnosis = spec.chosen_form, Diagnosis(spec, shape.nobs)
        self._conclusions = (spec.conclusion(reject=False), spec.conclusion(reject=True))
        self._fixed_null_parts: _NullParts | None = None
        self._blank: dict[str, Any] = dict.fromkeys(TestResult.model_fields) | {
            "test": spec.test,
            "form": self._form,
            "tail": spec.tail,
            "level": spec.level,
            "null_hypothesis": spec.null_hypothesis,
            "nobs": shape.nobs,
        }

    def _null_parts(self, series: Series, outcome: Outcome) -> _NullParts:
        spec, levels = self.spec, usual_levels(self.spec)
        null: NullDistribution
        if self.bootstraps and isinstance(spec, UnivariateSpec):
            null, notices = bootstrap_null(spec, series.sample, outcome)
            return null, null.critical_values(levels), notices
        estimate = outcome.details[spec.nuisance.name].item() if spec.nuisance else None
        null, notices = self.null(estimate), [*self.plan.notices, *spec.nuisance_notices(estimate)]
        parts = null, null.critical_values(levels), notices
        if estimate is None:
            self._fixed_null_parts = parts
        return parts

    @property
    def is_warm(self) -> bool:
        return self.bootstraps or self._fixed_null_parts is not None

    def run(self, series: Series) -> TestResult:
        spec, fields = self.spec, self._blank.copy()
        outcome = spec.evaluate(series.sample)
        statistic = total = outcome.statistics[self._form].item()
        for detail in outcome.details.values():
            total += detail.item()
        if not math.isfinite(total):
            raise exact_fit(series)
        null, critical_values, notices = self._fixed_null_parts or self._null_parts(series, outcome)
        p_value, used = null.p_value(statistic), outcome.nobs_used
        reject = p_value <= fields["level"]
        fields["statistic"] = statistic
        fields["p_value"] = p_value
        fields["p_value_extrapolated"] = null.is_extrapolated(statistic)
        fields["critical_values"] = critical_values
        fields["reject"] = reject
        fields["conclusion"] = self._conclusions[reject]
        fields["nobs_used"] = used if isinstance(used, int) else int(used.item())
        fields["lags"] = None if outcome.lags is None else outcome.lags.item()
        fields["bandwidth"] = None if outcome.bandwidth is None else outcome.bandwidth.item()
        fields["inference"] = null.summary(self.settings["inference"], p_value)
        fields["settings"] = self.settings | series.settings()
        fields["details"] = spec.describe(outcome, series)
        own = spec.notices(outcome, series)
        fields["warnings"] = (*series.notices, *notices, *own, *self._diagnosis.of(series))
        return TestResult.trusted(fields)


def usual_levels(spec: Spec) -> list[float]:
    return sorted({0.01, 0.05, 0.1, spec.level})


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
        return runner is not None and runner.is_warm
