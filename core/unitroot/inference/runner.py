"""Runs one procedure on data: the statistic, its null distribution, and the warnings."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple

import numpy as np

from unitroot import costs
from unitroot.data.sample import Form, Outcome, Sample, exact_fit
from unitroot.data.series import Series
from unitroot.errors import UnitRootError
from unitroot.inference.auto import Remedies, diagnosis_for
from unitroot.inference.bootstrap import bootstrap_nulls
from unitroot.inference.declaration import Declaration, S
from unitroot.inference.distributions import NullDistribution
from unitroot.inference.procedure import Procedure, S_co
from unitroot.inference.regression import regression_cost, regression_of
from unitroot.inference.tables.null import TabulatedNull
from unitroot.inference.tables.store import TableSource
from unitroot.models import Notice
from unitroot.results.test import CriticalValue, FormResult, TestResult

_RESULT_SECONDS = 4e-5
# Past these, the statistic is most of the work whether it is computed alone or not.
_LONGEST_IN_A_BLOCK, _DEAREST_IN_A_BLOCK = 800, 2e-4


class Reference(NamedTuple):
    """What a statistic is compared with."""

    nulls: Mapping[Form, NullDistribution]
    critical_values: tuple[CriticalValue, ...]
    notices: list[Notice]


class Judge:
    """Turns the outcome of one sample into the fields that every test's result has."""

    def __init__(self, procedure: Procedure, source: TableSource) -> None:
        self.procedure, self.tables = procedure, TabulatedNull(procedure, source)
        reading = _RESULT_SECONDS + costs.passes(procedure.shape.nobs * procedure.shape.members, 10)
        reading += regression_cost(procedure)
        self.cost = reading + procedure.cost_at_most() + procedure.bootstrap_cost()
        """The estimated seconds of one test, bootstrap included and tables left out."""
        self.table_cost = self.tables.plan.cost
        """The estimated seconds of simulating the tables that are not shipped, cached or not."""
        self._blank: dict[str, Any] = dict.fromkeys(TestResult.model_fields) | {
            "test": procedure.test.name,
            "form": procedure.form_name,
            "tail": procedure.tail,
            "level": procedure.spec.level,
            "null_hypothesis": procedure.hypothesis,
            "nobs": procedure.shape.nobs,
        }
        self._conclusions = (procedure.conclusion(reject=False), procedure.conclusion(reject=True))
        self._fixed_reference: Reference | None = None

    @property
    def is_warm(self) -> bool:
        """Whether it will answer without asking the table source."""
        return self.procedure.bootstraps or self._fixed_reference is not None

    def evaluate(self, sample: Sample) -> Outcome:
        """The outcome of a sample of one row. Refuses an exact fit."""
        outcome, total = self.procedure.evaluate(sample), 0.0
        for form in self.procedure.tabulated_forms:
            total += outcome.statistics[form].item()
        for detail in outcome.details.values():
            total += detail.item()
        if not math.isfinite(total):
            raise exact_fit(sample)
        return outcome

    def reference(self, sample: Sample, outcome: Outcome) -> Reference:
        if self._fixed_reference:
            return self._fixed_reference
        procedure, nuisance = self.procedure, self.procedure.nuisance(outcome)
        nulls: Mapping[Form, NullDistribution]
        if procedure.bootstraps:
            nulls, notices = bootstrap_nulls(procedure, sample, outcome)
        else:
            nulls, notices = self.tables.nulls(nuisance), self.tables.notices(nuisance)
        levels = usual_levels(procedure.spec.level)
        reference = Reference(nulls, nulls[procedure.form].critical_values(levels), notices)
        if nuisance is None and not procedure.bootstraps:
            self._fixed_reference = reference
        return reference

    def fields(self, outcome: Outcome, reference: Reference) -> dict[str, Any]:
        """Those of a result, in order. Settings, details and warnings are left to fill in."""
        procedure, fields = self.procedure, self._blank.copy()
        null, statistic = reference.nulls[procedure.form], outcome.statistics[procedure.form].item()
        p_value, used = null.p_value(statistic), outcome.nobs_used
        fields["statistic"], fields["p_value"] = statistic, p_value
        fields["p_value_extrapolated"] = null.is_extrapolated(statistic)
        fields["critical_values"] = reference.critical_values
        fields["reject"] = reject = p_value <= fields["level"]
        fields["conclusion"] = self._conclusions[reject]
        fields["nobs_used"] = used if isinstance(used, int) else int(used.item())
        if outcome.lags is not None:
            fields["lags"] = outcome.lags.item()
        if outcome.bandwidth is not None:
            fields["bandwidth"] = outcome.bandwidth.item()
        fields["inference"] = null.summary(procedure.method, p_value)
        if procedure.listed_forms:
            fields["forms"] = _listed(procedure, outcome, reference)
        return fields


class Run(NamedTuple, Generic[S_co]):
    """What a declaration's `findings` are made from."""

    procedure: Procedure[S_co]
    series: Series
    outcome: Outcome
    reference: Reference
    source: TableSource
    fields: dict[str, Any]
    """Those of the result so far."""


@dataclass(frozen=True, kw_only=True, eq=False)
class DeclarationWithFindings(Declaration[S]):
    findings: Callable[[Run[S]], dict[str, Any]]
    """Fields that the test adds to its result, or changes in it."""


class Brief(NamedTuple):
    """The figures of a result, which are far quicker to make than all of it."""

    statistic: float
    p_value: float
    lags: int | None
    bandwidth: int | None
    warnings: tuple[Notice, ...]


class Runner:
    """A procedure for one series, with all that does not depend on the data made ready."""

    def __init__(self, procedure: Procedure, source: TableSource) -> None:
        self.procedure, self.judge = procedure, Judge(procedure, source)
        self._shows_regression = procedure.spec.shows_regression()
        self._source, self._diagnosis = source, diagnosis_for(procedure)
        self._remedies = Remedies(procedure) if procedure.spec.inference == "auto" else None
        has_findings = isinstance(procedure.test, DeclarationWithFindings)
        is_plain = not (self._remedies or procedure.pattern or has_findings)
        self.takes_blocks = (
            is_plain
            and not procedure.shape.covariates
            and procedure.shape.nobs <= _LONGEST_IN_A_BLOCK
            and self.judge.cost <= _DEAREST_IN_A_BLOCK
        )
        """Whether `outcomes` applies, and is worth it."""

    def outcomes(self, many: Sequence[Series]) -> list[Outcome | None]:
        """The outcome of each series, computed as one block; `None` for an exact fit."""
        block = Sample(np.concatenate([series.sample.values for series in many]))
        outcome = self.procedure.evaluate(block)
        figures = [outcome.statistics[form] for form in self.procedure.tabulated_forms]
        is_finite = np.isfinite([*figures, *outcome.details.values()])
        answered = set(np.flatnonzero(is_finite.all(axis=0)).tolist())
        return [outcome.row(row) if row in answered else None for row in range(len(many))]

    def run(self, series: Series, outcome: Outcome | None = None) -> TestResult:
        """`outcome` is the series' own from `outcomes`, if it has one."""
        if self._remedies is None:
            return self._run(series, outcome, None)
        procedure, reason = self._remedies.choose(series.sample)
        runner = self if procedure is self.procedure else Runner(procedure, self._source)
        return runner._run(series, None, reason)

    def run_briefly(self, series: Series, outcome: Outcome | None = None) -> Brief:
        if outcome is None:
            full = self.run(series)
            return Brief(full.statistic, full.p_value, full.lags, full.bandwidth, full.warnings)
        reference, form = self.judge.reference(series.sample, outcome), self.procedure.form
        statistic = outcome.statistics[form].item()
        return Brief(
            statistic,
            reference.nulls[form].p_value(statistic),
            None if outcome.lags is None else outcome.lags.item(),
            None if outcome.bandwidth is None else outcome.bandwidth.item(),
            self._warnings(series, outcome, reference),
        )

    def _run(self, series: Series, outcome: Outcome | None, reason: str | None) -> TestResult:
        if self.procedure.pattern:
            series = series.adjusted(self.procedure.adjusted(series.sample))
        try:
            outcome = outcome or self.judge.evaluate(series.sample)
        except UnitRootError as refusal:
            raise series.with_spikes_named(refusal, self._diagnosis.period) from None
        return self.result(series, outcome, self.judge.reference(series.sample, outcome), reason)

    def _warnings(
        self, series: Series, outcome: Outcome, reference: Reference
    ) -> tuple[Notice, ...]:
        own, general = own_notices(self.procedure, outcome, series), self._diagnosis.of(series)
        return (*series.notices, *reference.notices, *own, *general)

    def result(
        self, series: Series, outcome: Outcome, reference: Reference, reason: str | None = None
    ) -> TestResult:
        """`reason` is that of `inference: auto` for choosing this procedure."""
        procedure, test = self.procedure, self.procedure.test
        fields = self.judge.fields(outcome, reference)
        fields["settings"] = procedure.settings | series.settings()
        fields["details"] = test.details(outcome, series)
        fields["warnings"] = self._warnings(series, outcome, reference)
        fields["details"] |= series.remedies()
        if self._shows_regression:
            exponents = (series.exponent, *series.covariate_exponents)
            fields["regression"] = regression_of(procedure, series.sample, outcome, exponents)
        if reason:
            give_reason(fields, reason)
        if isinstance(test, DeclarationWithFindings):
            fields |= test.findings(
                Run(procedure, series, outcome, reference, self._source, fields)
            )
            result = TestResult.model_validate(fields)
        else:
            result = TestResult.trusted(fields)
        return result.with_null(reference.nulls[procedure.form])


def give_reason(fields: dict[str, Any], reason: str) -> None:
    """Mark the fields of a result as chosen by `inference: auto`."""
    fields["inference"] = fields["inference"].model_copy(update={"reason": reason})
    fields["settings"]["inference"] = "auto"


def _listed(procedure: Procedure, outcome: Outcome, reference: Reference) -> tuple[FormResult, ...]:
    listed, level = [], procedure.spec.level
    for form in procedure.listed_forms:
        name, harmonic = form if isinstance(form, tuple) else (str(form), None)
        statistic = outcome.statistics[form].item()
        p_value = reference.nulls[form].p_value(statistic)
        listed.append(
            FormResult(
                form=name,
                harmonic=harmonic,
                statistic=statistic,
                p_value=p_value,
                reject=p_value <= level,
            )
        )
    return tuple(listed)


def own_notices(procedure: Procedure, outcome: Outcome, series: Series) -> list[Notice]:
    notices = procedure.statistic.notices(outcome, series)
    for check in procedure.test.checks:
        notices += check(procedure.spec, outcome, series)
    return notices


def usual_levels(level: float) -> list[float]:
    return sorted({0.01, 0.05, 0.1, level})
