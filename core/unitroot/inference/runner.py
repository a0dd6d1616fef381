"""Runs one procedure on data: the statistic, its null distribution, and the warnings."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from unitroot import costs
from unitroot.data.sample import Form, Outcome, Sample, exact_fit
from unitroot.data.series import Series
from unitroot.inference.auto import Remedies, diagnosis_for
from unitroot.inference.bootstrap import bootstrap_nulls
from unitroot.inference.distributions import NullDistribution
from unitroot.inference.plan import NullTables
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables import TableSource
from unitroot.models import Notice
from unitroot.results.test import CriticalValue, FormResult, TestResult

_RESULT_SECONDS = 4e-5


class Reference(NamedTuple):
    """What a statistic is compared with."""

    nulls: Mapping[Form, NullDistribution]
    critical_values: tuple[CriticalValue, ...]
    notices: list[Notice]


class Judge:
    """Turns the outcome of one sample into the fields that every test's result has."""

    def __init__(self, procedure: Procedure, source: TableSource) -> None:
        self.procedure, self.tables = procedure, NullTables(procedure, source)
        reading = _RESULT_SECONDS + costs.passes(procedure.shape.nobs * procedure.shape.members, 10)
        self.cost = reading + procedure.cost_at_most() + procedure.bootstrap_cost()
        """The estimated seconds of one test, bootstrap included and tables left out."""
        self.table_cost = self.tables.plan.cost
        """The estimated seconds of simulating the tables that are not shipped, cached or not."""
        self._form_name = procedure.spec.get("form")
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
        """All of a result but its settings, details and warnings."""
        procedure, level = self.procedure, self.procedure.spec.level
        null, statistic = reference.nulls[procedure.form], outcome.statistics[procedure.form].item()
        p_value, used = null.p_value(statistic), outcome.nobs_used
        return {
            "test": procedure.test.name,
            "form": self._form_name,
            "statistic": statistic,
            "tail": procedure.tail,
            "p_value": p_value,
            "p_value_extrapolated": null.is_extrapolated(statistic),
            "critical_values": reference.critical_values,
            "level": level,
            "reject": p_value <= level,
            "null_hypothesis": procedure.hypothesis,
            "conclusion": self._conclusions[p_value <= level],
            "nobs": procedure.shape.nobs,
            "nobs_used": used if isinstance(used, int) else int(used.item()),
            "lags": None if outcome.lags is None else outcome.lags.item(),
            "bandwidth": None if outcome.bandwidth is None else outcome.bandwidth.item(),
            "inference": null.summary(procedure.method, p_value),
            "forms": _listed(procedure, outcome, reference) if procedure.listed_forms else None,
        }


class Run(NamedTuple):
    """What a declaration's `findings` are made from."""

    procedure: Procedure
    series: Series
    outcome: Outcome
    reference: Reference
    source: TableSource
    fields: dict[str, Any]
    """Those of the result so far."""


class Runner:
    """A procedure for one series, with all that does not depend on the data made ready."""

    def __init__(self, procedure: Procedure, source: TableSource) -> None:
        self.procedure, self.judge = procedure, Judge(procedure, source)
        self._source, self._diagnosis = source, diagnosis_for(procedure)
        self._remedies = Remedies(procedure) if procedure.spec.inference == "auto" else None

    def run(self, series: Series) -> TestResult:
        if self._remedies is None:
            return self.result(*self._examined(series))
        procedure, reason = self._remedies.choose(series.sample)
        runner = self if procedure is self.procedure else Runner(procedure, self._source)
        return runner.result(*runner._examined(series), reason)

    def _examined(self, series: Series) -> tuple[Series, Outcome, Reference]:
        if self.procedure.pattern:
            series = replace(series, sample=self.procedure.adjusted(series.sample))
        outcome = self.judge.evaluate(series.sample)
        return series, outcome, self.judge.reference(series.sample, outcome)

    def result(
        self, series: Series, outcome: Outcome, reference: Reference, reason: str | None = None
    ) -> TestResult:
        """`reason` is that of `inference: auto` for choosing this procedure."""
        judge, procedure, test = self.judge, self.procedure, self.procedure.test
        own, general = own_notices(procedure, outcome, series), self._diagnosis.of(series)
        fields = judge.fields(outcome, reference)
        fields["settings"] = procedure.settings | series.settings()
        fields["details"] = test.details(outcome, series)
        fields["warnings"] = (*series.notices, *reference.notices, *own, *general)
        if series.replaced is not None:
            fields["details"]["replaced_outliers"] = list(series.replaced)
        if reason:
            give_reason(fields, reason)
        if test.findings:
            fields |= test.findings(
                Run(procedure, series, outcome, reference, self._source, fields)
            )
        return TestResult.model_validate(fields).with_null(reference.nulls[procedure.form])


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
