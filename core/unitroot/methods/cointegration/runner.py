"""Running a test of cointegration: its warnings, its vectors, and their spread."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from unitroot import costs
from unitroot.data.collinearity import refuse_sums
from unitroot.data.group import Group
from unitroot.data.members import named
from unitroot.data.sample import Outcome
from unitroot.errors import UnitRootError
from unitroot.inference.groups import GroupRunner, Price
from unitroot.inference.procedure import Procedure
from unitroot.inference.roots.interval import half_life
from unitroot.inference.runner import Reference
from unitroot.inference.tables.store import TableSource
from unitroot.kernels.compiler import Floats
from unitroot.kernels.spreads import spread_roots
from unitroot.methods.cointegration.checks import Checks
from unitroot.methods.cointegration.family import by_id, vectors_of
from unitroot.methods.cointegration.options import CointegrationSpec
from unitroot.methods.cointegration.spread import describe_spread
from unitroot.methods.cointegration.stationary_members import (
    MOSTLY,
    no_relation_but,
    unexplained_shares,
)
from unitroot.models import Notice
from unitroot.results.group import CointegrationResult

Hint = Callable[[Group, Floats], list[Notice]]
"""Why a test may have found nothing, given a group and its values as they were tested."""

COINTEGRATED = "The series are cointegrated."
_ALONE = np.ones((1, 1))


class Relation(NamedTuple):
    """What a test estimated, for the scaled series."""

    vectors: Floats
    """(vectors, members), with 1 for the first series."""
    total: Floats
    """The first vector's weighted sum."""


def has_warning(fields: dict[str, Any], code: str) -> bool:
    return any(notice.code == code for notice in fields["warnings"])


def unless_twice_integrated(fields: dict[str, Any], words: str) -> str:
    """Series with two unit roots make any of the tests reject."""
    if has_warning(fields, "second_unit_root"):
        return "That need not be a relation among the series, since some may have two unit roots."
    return words


class CointegrationRunner(GroupRunner):
    def __init__(self, procedure: Procedure, source: TableSource, hint: Hint | None = None) -> None:
        super().__init__(procedure, source)
        assert isinstance(procedure.spec, CointegrationSpec)
        self.checks = Checks(procedure, procedure.shape.members)
        self._hint, self._describes_spread = hint, procedure.spec.spread

    @property
    def spread_cost(self) -> float:
        return self._describes_spread * (2e-3 + costs.passes(self.procedure.shape.nobs, 500))

    def price(self, group: Group) -> Price:
        price = super().price(group)
        return price._replace(computing=price.computing + self.spread_cost)

    def run(self, group: Group) -> CointegrationResult:
        outcome, reference = self.judged(group)
        relation = self.relation(group, outcome)
        fields = self.relation_fields(group, outcome, reference, relation)
        if fields["reject"]:
            fields["conclusion"] += f" {self.claim(group, relation, fields)}"
        result = CointegrationResult.model_validate(fields)
        return result.with_null(reference.nulls[self.procedure.form])

    def values_of(self, group: Group) -> Floats:
        """(members, T), as the statistic gets them."""
        values: Floats = self.procedure.adjusted(group.sample).values[0]
        return values

    def relation(self, group: Group, outcome: Outcome) -> Relation:
        vectors = vectors_of(outcome)[0]
        return Relation(vectors, vectors[0] @ self.values_of(group))

    def relation_fields(
        self,
        group: Group,
        outcome: Outcome,
        reference: Reference,
        relation: Relation,
        is_found: bool | None = None,
    ) -> dict[str, Any]:
        """Those of a `CointegrationResult`. `is_found` says whether the spread is held to be
        stationary, where that is not simply `reject`."""
        fields = self.fields(group, outcome, reference, self.checks.of(group, outcome))
        terms = self.procedure.statistic.terms
        is_found = fields["reject"] if is_found is None else is_found
        if self._hint and not is_found:
            fields["warnings"] += tuple(self._hint(group, self.values_of(group)))
        root = spread_roots(relation.total.reshape(1, 1, -1), _ALONE, terms).item()
        fields["details"]["spread_root"] = root
        fields["vectors"], fields["half_life"] = by_id(group, relation.vectors), half_life(root)
        if self._describes_spread:
            fields["spread"] = describe_spread(group, relation.total, terms, is_found)
        return fields

    def claim(
        self, group: Group, relation: Relation, fields: dict[str, Any], words: str = COINTEGRATED
    ) -> str:
        """What a rejection shows: `words`, unless the spread is mostly a stationary series."""
        if has_warning(fields, "stationary_series"):
            values, terms = self.values_of(group), self.procedure.statistic.terms
            left = unexplained_shares(values, relation.total[np.newaxis], terms)
            if left.min() < MOSTLY:
                return no_relation_but(group.ids[left.argmin()])
        return unless_twice_integrated(fields, words)

    def exact_fit(self, group: Group) -> UnitRootError:
        refuse_sums(group.ids, group.values, self.procedure.statistic.terms)
        return UnitRootError(
            "deterministic_series",
            f"Some sum of {named(group.ids)} is fitted exactly by their lags and the "
            "deterministic terms, so no random part is left to test. Check that none is a "
            "formula, a repeating pattern or a lag of another; fewer `lags` may help.",
            ("series",),
        )


def with_notices_of(asked: Reference, references: Iterable[Reference]) -> Reference:
    """The reference of a result that reports several nulls, with one warning of each kind."""
    notices = {notice.code: notice for one in (*references, asked) for notice in one.notices}
    return asked._replace(notices=[*notices.values()])
