"""The test of a fractional order of integration."""

from typing import Annotated, Any, Literal

from pydantic import Field
from typing_extensions import TypeAliasType

from unitroot.data.sample import Outcome, Shape
from unitroot.data.series import Series
from unitroot.errors import UnitRootError
from unitroot.inference import fields
from unitroot.inference.declaration import BOTH, Declaration, Tables, decision
from unitroot.inference.memo import Memo
from unitroot.inference.options import FormOption, PeriodOption
from unitroot.inference.plan import NullTables
from unitroot.inference.procedure import Procedure
from unitroot.inference.runner import Run
from unitroot.inference.tables import TableSource
from unitroot.methods.memory.estimators import (
    FEWEST_FREQUENCIES,
    ExactWhittle,
    Frequencies,
    LogPeriodogram,
    default_bandwidth,
)
from unitroot.methods.memory.statistic import FORMS, FractionalNoise, LongMemory
from unitroot.methods.memory.tables import Intervals, MemoryTables, statistic_of
from unitroot.models import Notice
from unitroot.parts.statistic import TERMS
from unitroot.results.report import percent

MemoryEstimator = TypeAliasType("MemoryEstimator", Literal["elw", "lw", "gph"])

_INTERVALS: Memo[Procedure, Intervals] = Memo(256)

_INCONSISTENT = Notice(
    code="inconsistent_estimator",
    message="d may be above 1, where this estimator gives about 1 whatever it is. Use `form: elw`.",
)


class LongMemorySpec(FormOption, PeriodOption):
    """Estimates the fractional order of integration d, with an interval, and tests that it is 1
    or 0 (Shimotsu 2010; Robinson 1995; Geweke and Porter-Hudak 1983).

    The statistic is the estimate. `details` has the interval, at confidence 1 − `level`.
    """

    test: Literal["long-memory"] = "long-memory"
    inference: fields.TableInferenceField = "finite_sample"
    trend: fields.TrendField = "c"
    form: MemoryEstimator = "elw"
    """The estimator: exact local Whittle (`elw`), local Whittle (`lw`) or the log-periodogram
    regression (`gph`). The last two fail for d above 1."""
    bandwidth: Annotated[int, Field(ge=FEWEST_FREQUENCIES, le=10**9)] | None = None
    """How many of the lowest frequencies are used, fewer than T/2. More give a narrower interval,
    and more bias from short-run autocorrelation. Absent: T^0.65 rounded down."""
    null_d: Annotated[int, Field(ge=0, le=1)] = 1
    """The order under the null: 1 is a unit root, and 0 stationarity with short memory."""

    def tails(self) -> int:
        return 2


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
    return known or _INTERVALS.keep(procedure, Intervals(NullTables(procedure, source)))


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


LONG_MEMORY = Declaration(
    name="long-memory",
    title="Long memory",
    citation="Shimotsu (2010); Robinson (1995); Geweke and Porter-Hudak (1983)",
    options=LongMemorySpec,
    statistic=_statistic,
    null=lambda spec: FractionalNoise(order=spec.null_d),
    hypothesis_for=lambda spec: "unit_root" if spec.null_d else "stationary",
    forms=dict.fromkeys(FORMS, BOTH),
    tables=Tables(own=MemoryTables(), replications=40_000, budget=1.6),
    checks=(_at_a_bound,),
    never_warns_of=("negative_moving_average", "persistent_series"),
    findings=_findings,
    conclusion=_conclusion,
)
