"""Runs a panel test on units of one length."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from unitroot import costs
from unitroot.data.group import Group
from unitroot.data.members import named
from unitroot.data.sample import Outcome
from unitroot.errors import UnitRootError
from unitroot.inference.groups import GroupRunner, Price
from unitroot.inference.plan import NullTables
from unitroot.inference.procedure import Procedure
from unitroot.inference.runner import Reference
from unitroot.inference.tables import TableSource
from unitroot.kernels.compiler import Floats, Integers
from unitroot.methods.panel.family import PanelDeclaration
from unitroot.methods.panel.units import Units
from unitroot.models import Notice
from unitroot.results.panel import PanelResult, UnitResult

_SECONDS_A_UNIT = 5e-6

Findings = tuple[dict[str, Any], list[Notice]]


class PanelRunner(GroupRunner):
    def __init__(self, procedure: Procedure, source: TableSource) -> None:
        super().__init__(procedure, source)
        assert isinstance(procedure.test, PanelDeclaration)
        self.test, self.source = procedure.test, source
        self.unit_tables = NullTables(self.test.unit_test(procedure), source)

    def price(self, group: Group) -> Price:
        shape = self.procedure.shape
        reporting = shape.members * (_SECONDS_A_UNIT + costs.passes(shape.nobs, 10))
        tabulating = self.table_cost + self.unit_tables.plan.cost
        return Price(self.judge.cost + reporting, tabulating, is_warm=False)

    def run(self, group: Group) -> PanelResult:
        outcome = self.procedure.evaluate(group.sample)
        assert outcome.arrays is not None
        units = outcome.arrays["units"]
        self.refuse_exact_fits(group, units.statistics)
        null = self.unit_tables.null()
        p_values = np.array([null.p_value(value) for value in units.statistics.tolist()])
        reference = self.judge.reference(group.sample, outcome)
        return self.result(group, outcome, reference, units, p_values)

    def refuse_exact_fits(self, group: Group, statistics: Floats) -> None:
        if not len(places := np.flatnonzero(~np.isfinite(statistics))):
            return
        ids, spec = named(group.ids[place] for place in places), self.procedure.spec
        uses_mean = spec.get("demean") or spec.test == "cips"
        raise UnitRootError(
            "deterministic_series",
            f"No random part is left to test in {ids}: the fit by lags"
            f"{', the mean of the units' if uses_mean else ''} and deterministic terms is exact, "
            "or these are collinear. Check that no series is a formula, a repeating pattern or "
            f"mostly one value{', and that their mean varies' if spec.test == 'cips' else ''}; "
            "fewer `lags` may help.",
            ("series", int(places[0])),
        )

    def findings(self, group: Group, outcome: Outcome, reference: Reference) -> Findings:
        """What a subclass adds to the details and the warnings."""
        return {}, []

    def result(
        self, group: Group, outcome: Outcome, reference: Reference, units: Units, p_values: Floats
    ) -> PanelResult:
        details, notices = self.findings(group, outcome, reference)
        for check in self.test.panel_checks:
            notices += check(self.procedure, group, units)
        fields = self.fields(group, outcome, reference, notices)
        fields["details"] |= details
        fields |= {"lags": _shared(units.lags), "bandwidth": _shared(units.bandwidth)}
        result = PanelResult(**fields, units=_listed(group, units, p_values))
        return result.with_null(reference.nulls[self.procedure.form])


def _shared(values: Integers | None) -> int | None:
    return int(values[0]) if values is not None and (values == values[0]).all() else None


def _each(values: Integers | None, count: int) -> Sequence[int | None]:
    return [None] * count if values is None else values.tolist()


def _listed(group: Group, units: Units, p_values: Floats) -> tuple[UnitResult, ...]:
    count = len(group.ids)
    lengths = {place: values.shape[1] for places, values in group.blocks for place in places}
    statistics, chances = units.statistics.tolist(), p_values.tolist()
    lags, bandwidths = _each(units.lags, count), _each(units.bandwidth, count)
    return tuple(
        UnitResult(
            id=name,
            statistic=statistics[place],
            p_value=chances[place],
            lags=lags[place],
            bandwidth=bandwidths[place],
            nobs=lengths[place],
        )
        for place, name in enumerate(group.ids)
    )
