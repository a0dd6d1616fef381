"""Critical values and p-values of a procedure, without data."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from unitroot.errors import UnitRootError
from unitroot.inference.distributions import NullDistribution
from unitroot.inference.runner import usual_levels
from unitroot.methods.catalogue import SeriesOrGroupSpec, procedure_for
from unitroot.methods.engine import Engine
from unitroot.methods.groups import GROUP_TESTS
from unitroot.models import Level, Notice
from unitroot.results.critical_values import CriticalValuesResult
from unitroot.simulation.null_model import NullModel


class CriticalValuesQuery(NullModel):
    """A procedure and a length."""

    test: SeriesOrGroupSpec
    """The test and its options."""
    levels: Annotated[list[Level], Field(min_length=1, max_length=100)] | None = None
    """The significance levels. Absent: 1%, 5%, 10% and the spec's `level`."""
    statistic: float | None = None
    """A value of the statistic to give the p-value of."""

    @model_validator(mode="after")
    def _refuse_what_needs_data(self) -> Self:
        if self.test.inference in ("bootstrap", "auto"):
            raise UnitRootError(
                "invalid_request",
                "A bootstrap needs a series. Run the test on it, or change `inference`.",
                ("test", "inference"),
            )
        self.check_series_count(self.test)
        self.nuisance_for(self.test)
        return self


def look_up_cost(engine: Engine, query: CriticalValuesQuery) -> float:
    """The estimated seconds of unshipped tables. Raises if the options do not fit."""
    spec, shape = query.test, query.shape_for(query.test)
    try:
        if spec.test in GROUP_TESTS:
            return engine.group_runner(spec, shape).table_cost
        return engine.tables(spec, shape).plan.cost
    except UnitRootError as error:
        raise error.under("test") from None


def _null(engine: Engine, query: CriticalValuesQuery) -> tuple[NullDistribution, list[Notice]]:
    spec, shape = query.test, query.shape_for(query.test)
    if spec.test in GROUP_TESTS:
        return engine.group_runner(spec, shape).null()
    tables, nuisance = engine.tables(spec, shape), query.nuisance_for(spec)
    return tables.null(nuisance), tables.notices(nuisance)


def look_up(engine: Engine, query: CriticalValuesQuery) -> CriticalValuesResult:
    spec, statistic = query.test, query.statistic
    look_up_cost(engine, query)
    null, notices = _null(engine, query)
    p_value = None if statistic is None else null.p_value(statistic)
    procedure = procedure_for(spec, query.shape_for(spec))
    return CriticalValuesResult(
        critical_values=null.critical_values(query.levels or usual_levels(spec.level)),
        tail=null.tail,
        p_value=p_value,
        p_value_extrapolated=statistic is not None and null.is_extrapolated(statistic),
        inference=null.summary(procedure.method, p_value),
        settings=dict(procedure.settings),
        warnings=tuple(notices),
    ).with_null(null)
