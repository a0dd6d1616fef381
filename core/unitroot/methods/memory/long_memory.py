"""The test of a fractional order of integration."""

from typing import Any

from unitroot.data.sample import Outcome, Shape
from unitroot.data.series import Series
from unitroot.errors import UnitRootError
from unitroot.inference.declaration import BOTH, decision
from unitroot.inference.memo import Memo
from unitroot.inference.procedure import Procedure
from unitroot.inference.runner import DeclarationWithFindings, Run
from unitroot.inference.tables.null import TabulatedNull
from unitroot.inference.tables.store import TableSource
from unitroot.methods.memory.estimators import (
    ExactWhittle,
    Frequencies,
    LogPeriodogram,
    default_bandwidth,
)
from unitroot.methods.memory.statistic import FORMS, FractionalNoise, LongMemory, LongMemorySpec
from unitroot.methods.memory.tables import GRID, Intervals, statistic_of
from unitroot.models import Notice
from unitroot.parts.statistic import TERMS
from unitroot.results.report import percent

_INTERVALS: Memo[Procedure, Intervals] = Memo(256)

_INCONSISTENT = Notice(
    code="inconsistent_estimator",
    message="d may be above 1, where this estimator gives about 1 whatever it is. Use `form: elw`.",
)


def _statistic(spec: LongMemorySpec, shape: Shape) -> LongMemory:
    count, most = spec.bandwidth or default_bandwidth(shape.nobs), (shape.nobs - 1) // 2
    if count > most:
        raise UnitRootError(
            "too_many_lags",
            f"`bandwidth` is {count}, but at most {most} frequencies fit {shape.nobs} values. "
            "Use fewer, or leave it out.",
            ("bandwidth",),
        )
    band = Frequencies(shape.nobs, count)
    return LongMemory(shape, TERMS[spec.trend], band, ExactWhittle(band), LogPeriodogram(band))


def _at_a_bound(spec: LongMemorySpec, outcome: Outcome, series: Series) -> list[Notice]:
    assert outcome.arrays is not None
    if spec.form == "gph" or not outcome.arrays[spec.form].item():
        return []
    message = (
        "The estimate lies at an end of the range that was searched, so it is only a bound on d. "
        "Compare the other `forms`; if it is high, test the differences and add 1."
    )
    return [Notice(code="estimate_at_bound", message=message)]


def _intervals(procedure: Procedure, source: TableSource) -> Intervals:
    known = _INTERVALS.get(procedure)
    return known or _INTERVALS.keep(procedure, Intervals(TabulatedNull(procedure, source)))


def _findings(run: Run) -> dict[str, Any]:
    procedure, estimate = run.procedure, run.fields["statistic"]
    lower, upper = _intervals(procedure, run.source).around(estimate)
    details = {
        "d": estimate,
        "standard_error": statistic_of(procedure).standard_error(procedure.form),
        "lower": lower,
        "upper": upper,
        "confidence": 1 - procedure.spec.level,
    }
    notices = [_INCONSISTENT] if procedure.form != "elw" and upper > 1 else []
    interval = f"The {percent(details['confidence'])} interval for d is {lower:.3f} to {upper:.3f}."
    return {
        "conclusion": f"{run.fields['conclusion']} {interval}",
        "details": details | run.fields["details"],
        "warnings": (*run.fields["warnings"], *notices),
    }


def _conclusion(spec: LongMemorySpec, reject: bool) -> str:
    subject = "A unit root (d = 1)" if spec.null_d else "Short memory (d = 0)"
    return decision(subject, reject, spec.level)


LONG_MEMORY = DeclarationWithFindings(
    name="long-memory",
    title="Long memory",
    citation="Shimotsu (2010); Robinson (1995); Geweke and Porter-Hudak (1983)",
    options=LongMemorySpec,
    statistic=_statistic,
    null=lambda spec: FractionalNoise(order=spec.null_d),
    hypothesis_for=lambda spec: "unit_root" if spec.null_d else "stationary",
    forms=dict.fromkeys(FORMS, BOTH),
    grid=GRID,
    checks=(_at_a_bound,),
    never_warns_of=("negative_moving_average", "persistent_series"),
    findings=_findings,
    conclusion=_conclusion,
)
