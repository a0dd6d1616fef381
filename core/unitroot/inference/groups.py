"""Declaring and running a test of a group of series."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

import numpy as np

from unitroot.data.group import FEWEST_MEMBERS, Group, Requirements
from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.data.series import Series
from unitroot.errors import UnitRootError
from unitroot.inference.auto import NO_BOOTSTRAP
from unitroot.inference.declaration import Declaration, S
from unitroot.inference.distributions import NullDistribution
from unitroot.inference.procedure import Procedure
from unitroot.inference.regression import regression_of
from unitroot.inference.runner import Judge, Reference, give_reason
from unitroot.inference.tables.store import TableSource
from unitroot.models import Notice
from unitroot.results.group import GroupNullHypothesis, GroupResult

Family = Literal["cointegration", "panel"]


class Price(NamedTuple):
    """The estimated seconds of one core that a group will take."""

    computing: float
    tabulating: float
    """For the tables that are not shipped, cached or not."""
    is_warm: bool
    """Whether it will answer without asking the table source."""


def without_seasons(procedure: Procedure, group: Group) -> list[Series]:
    """The members less the pattern of the procedure's `period`, each at its own length."""
    members, pattern = list(group.members), procedure.pattern
    for places, values in group.blocks if pattern else ():
        if pattern and values.shape[1] > 2 * pattern.period:
            rows = replace(pattern, nobs=values.shape[1]).removed(Sample(values)).values
            for place, row in zip(places, rows, strict=True):
                members[place] = members[place].adjusted(Sample(row[np.newaxis]))
    return members


def _remedied(group: Group) -> dict[str, dict[str, list[int]]]:
    """For `details`: by id, the positions of the values that are not the caller's."""
    details: dict[str, dict[str, list[int]]] = {}
    for name, member in zip(group.ids, group.members, strict=True):
        for key, positions in member.remedies().items():
            details.setdefault(key, {}).update({name: positions} if positions else {})
    return details


class GroupRunner(ABC):
    """A procedure for groups of one shape, with all that does not depend on the data made ready.

    A family writes `run`, from `judged` and `fields`. A test whose null is no table of its own
    statistic, or whose series differ in length, also replaces `price` and `null`.
    """

    def __init__(self, procedure: Procedure, source: TableSource) -> None:
        self.procedure, self.judge = procedure, Judge(procedure, source)

    @abstractmethod
    def run(self, group: Group) -> GroupResult: ...

    def price(self, group: Group) -> Price:
        return Price(self.judge.cost, self.table_cost, self.judge.is_warm)

    @property
    def table_cost(self) -> float:
        """The estimated seconds of the tables behind `null`."""
        return self.judge.table_cost

    def null(self) -> tuple[NullDistribution, list[Notice]]:
        """The distribution of the form that was asked for, without data, and its warnings."""
        return self.judge.tables.null(), self.judge.tables.notices(None)

    def judged(self, group: Group) -> tuple[Outcome, Reference]:
        """The outcome for series of one length, and what it is compared with."""
        sample = group.sample
        try:
            outcome = self.judge.evaluate(sample)
        except UnitRootError:
            raise self.exact_fit(group) from None
        return outcome, self.judge.reference(sample, outcome)

    def exact_fit(self, group: Group) -> UnitRootError:
        """The refusal of a group that has no statistic."""
        return UnitRootError(
            "deterministic_series",
            "A series is fitted exactly by its lags, the other series and the deterministic "
            "terms, so no random part is left to test. Check that none is a formula or a "
            "repeating pattern; fewer `lags` may help.",
            ("series",),
        )

    def fields(
        self, group: Group, outcome: Outcome, reference: Reference, notices: Iterable[Notice] = ()
    ) -> dict[str, Any]:
        """The fields of a `GroupResult`."""
        test = self.procedure.test
        assert isinstance(test, GroupDeclaration)
        fields = self.judge.fields(outcome, reference) | {
            "null_hypothesis": test.null_hypothesis,
            "ids": group.ids,
            "settings": self.procedure.settings | group.options.settings(),
            "details": {name: values.item() for name, values in outcome.details.items()}
            | _remedied(group),
            "warnings": (*group.notices, *reference.notices, *notices),
        }
        if self.procedure.spec.shows_regression():
            sample = self.procedure.adjusted(group.sample)
            fields["regression"] = regression_of(self.procedure, sample, outcome, group.exponents)
        if self.procedure.spec.inference == "auto" and not self.procedure.spec.may_bootstrap:
            give_reason(fields, NO_BOOTSTRAP)
        return fields


@dataclass(frozen=True, kw_only=True, eq=False)
class GroupDeclaration(Declaration[S]):
    family: Family
    """Its route, and its key in the catalogue."""
    null_hypothesis: GroupNullHypothesis
    """That of the group. `hypothesis` is what each series is under it."""
    requires: Requirements | Callable[[S], Requirements]
    runner: Callable[[Procedure, TableSource], GroupRunner]
    result: type[GroupResult]
    """What the runner returns."""

    def requirements(self, spec: S) -> Requirements:
        own = self.requires if isinstance(self.requires, Requirements) else self.requires(spec)
        return own._replace(period=spec.given_period())

    def shape(self, nobs: int) -> Shape:
        return Shape(nobs, 0, FEWEST_MEMBERS)
