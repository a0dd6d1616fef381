"""The bounds test's two nulls, and the long-run weights of its regression."""

from typing import Any

import numpy as np

from unitroot.data.group import Group
from unitroot.data.sample import Outcome
from unitroot.inference.declaration import decision
from unitroot.inference.groups import Price
from unitroot.inference.procedure import Procedure
from unitroot.inference.runner import Judge, Reference
from unitroot.inference.spec import Spec
from unitroot.inference.tables.store import TableSource
from unitroot.kernels.compiler import Floats
from unitroot.methods.cointegration.family import by_id
from unitroot.methods.cointegration.runner import (
    CointegrationRunner,
    Relation,
    with_notices_of,
)
from unitroot.methods.cointegration.shift_hint import ShiftHint
from unitroot.results.group import BoundsResult

_SUBJECT = "The absence of a relation in levels"
_BETWEEN = (
    " The statistic lies between the bounds: it rejects if all the other series are stationary, "
    "and not if all are random walks."
)
_RELATED = "The first series corrects toward a long-run relation with the others."
_DEGENERATE = (
    "That need not be a long-run relation, which takes a negative `adjustment` and a rejection by "
    "both `f` and `t`."
)


def no_relation(spec: Spec, reject: bool) -> str:
    return decision(_SUBJECT, reject, spec.level)


def _long_run(corner: Floats, freedom: float, members: int) -> tuple[Floats, Floats, float]:
    """The weights, their standard errors by the delta method, and the coefficient of yₜ₋₁."""
    levels = slice(-1 - members, -1)
    # The first series is the last of the levels.
    inverse = np.roll(np.linalg.inv(corner[levels, levels]), 1, axis=0)
    slopes = inverse @ corner[levels, -1]
    weights = slopes / slopes[0]
    sizes = np.linalg.norm(inverse - np.outer(weights, inverse[0]), axis=1)
    return weights, sizes * corner[-1, -1] / (np.sqrt(freedom) * abs(slopes[0])), float(slopes[0])


class BoundsRunner(CointegrationRunner):
    def __init__(self, procedure: Procedure, source: TableSource) -> None:
        super().__init__(procedure, source, ShiftHint(procedure))
        test, spec, shape = procedure.test, procedure.spec, procedure.shape
        self._judges = {
            others: self.judge
            if others == procedure.options["others"]
            else Judge(Procedure(test, spec.replace(others=others), shape), source)
            for others in ("stationary", "walks")
        }

    def price(self, group: Group) -> Price:
        judges = self._judges.values()
        tabulating = sum(judge.table_cost for judge in judges)
        return Price(super().price(group).computing, tabulating, all(j.is_warm for j in judges))

    def run(self, group: Group) -> BoundsResult:
        outcome, asked = self.judged(group)
        assert outcome.arrays is not None
        corner, freedom = outcome.arrays["corners"][0], outcome.arrays["freedom"].item()
        weights, errors, adjustment = _long_run(corner, freedom, len(group.ids))
        relation = Relation(weights[np.newaxis], weights @ self.values_of(group))
        references = {
            others: judge.reference(group.sample, outcome) for others, judge in self._judges.items()
        }
        reference = with_notices_of(asked, references.values())
        fields = self.relation_fields(group, outcome, reference, relation)
        fields["bounds"] = [self._bound(outcome, *named) for named in references.items()]
        stationary, walks = fields["bounds"]
        fields["details"] |= {
            "orders": outcome.arrays["orders"][0].tolist(),
            "adjustment": adjustment,
            "standard_errors": by_id(group, errors[np.newaxis])[0],
            "p_value_if_stationary": stationary["p_value"],
        }
        if stationary["reject"] and not walks["reject"]:
            fields["conclusion"] += _BETWEEN
        if fields["reject"]:
            # F rejects too if the other levels, or a tested term, explain Δy without yₜ₋₁.
            corrects = adjustment < 0 and all(one.reject for one in fields["forms"])
            shown = self.claim(group, relation, fields, _RELATED if corrects else _DEGENERATE)
            fields["conclusion"] += f" {shown}"
        return BoundsResult.model_validate(fields).with_null(asked.nulls[self.procedure.form])

    def _bound(self, outcome: Outcome, others: str, reference: Reference) -> dict[str, Any]:
        form = self.procedure.form
        p_value = reference.nulls[form].p_value(outcome.statistics[form].item())
        return {
            "others": others,
            "p_value": p_value,
            "critical_values": reference.critical_values,
            "reject": p_value <= self.procedure.spec.level,
        }
