"""Johansen's test of each rank in turn."""

from typing import Any

from unitroot.data.group import Group
from unitroot.data.sample import Outcome
from unitroot.inference.auto import bootstrap_if_needed
from unitroot.inference.declaration import decision
from unitroot.inference.groups import Price
from unitroot.inference.procedure import Procedure
from unitroot.inference.runner import Judge, Reference, give_reason
from unitroot.inference.tables.store import TableSource
from unitroot.methods.cointegration.family import by_id, vectors_of
from unitroot.methods.cointegration.runner import (
    COINTEGRATED,
    CointegrationRunner,
    has_warning,
    unless_twice_integrated,
    with_notices_of,
)
from unitroot.methods.cointegration.shift_hint import ShiftHint
from unitroot.methods.cointegration.stationary_members import (
    stationary_places,
    unexplained_shares,
    what_the_rank_shows,
)
from unitroot.results.group import JohansenResult


class JohansenRunner(CointegrationRunner):
    """Each rank has a null distribution of its own, and so a judge of its own."""

    def __init__(self, procedure: Procedure, source: TableSource) -> None:
        super().__init__(procedure, source, ShiftHint(procedure))
        test, spec, shape = procedure.test, procedure.spec, procedure.shape
        self._judges = [
            self.judge
            if rank == procedure.options["rank"]
            else Judge(Procedure(test, spec.replace(rank=rank), shape), source)
            for rank in range(shape.members)
        ]
        self._remedy = None
        if spec.inference == "auto":
            bootstrap = Procedure(test, spec.replace(inference="bootstrap"), shape)
            self._remedy = JohansenRunner(bootstrap, source)

    def _chosen(self, group: Group) -> tuple["JohansenRunner", str | None]:
        """The runner that `inference: auto` takes for this group, and why."""
        if self._remedy is None:
            return self, None
        seen = (notice.code for notice in self.checks.of_series(group))
        chosen, reason = bootstrap_if_needed(self.procedure, self._remedy.procedure, seen)
        return self._remedy if chosen.bootstraps else self, reason

    def price(self, group: Group) -> Price:
        judges = self._chosen(group)[0]._judges
        # Under `auto`, a judge's cost has a bootstrap even where the table is chosen.
        computing = judges[0].cost - judges[0].procedure.bootstrap_cost()
        computing += sum(j.procedure.bootstrap_cost() for j in judges if j.procedure.bootstraps)
        computing += self.spread_cost
        return Price(computing, sum(j.table_cost for j in judges), all(j.is_warm for j in judges))

    def run(self, group: Group) -> JohansenResult:
        runner, reason = self._chosen(group)
        return runner._tested(group, reason)

    def _tested(self, group: Group, reason: str | None = None) -> JohansenResult:
        outcome, asked = self.judged(group)
        sample = group.sample
        references = [
            asked if judge is self.judge else judge.reference(sample, outcome)
            for judge in self._judges
        ]
        ranks = self._ranks(outcome, references)
        estimated = [*(test["reject"] for test in ranks), False].index(False)
        reference, relation = with_notices_of(asked, references), self.relation(group, outcome)
        fields = self.relation_fields(group, outcome, reference, relation, estimated > 0)
        stationary = self._stationary_ids(group, outcome, estimated, fields)
        assert outcome.arrays is not None
        fields |= {
            "conclusion": self._conclusion(fields, estimated, stationary),
            "ranks": ranks,
            "estimated_rank": estimated,
            "loadings": by_id(group, outcome.arrays["loadings"][0], -1),
            "stationary_ids": stationary,
        }
        if reason:
            give_reason(fields, reason)
        result = JohansenResult.model_validate(fields)
        return result.with_null(asked.nulls[self.procedure.form])

    def _stationary_ids(
        self, group: Group, outcome: Outcome, rank: int, fields: dict[str, Any]
    ) -> tuple[str, ...]:
        if rank in (0, len(group.ids)):
            return group.ids[:rank]
        assert outcome.arrays is not None
        vectors, weakest = vectors_of(outcome)[0, :rank], outcome.arrays["ratios"][0, rank - 1]
        values = self.values_of(group)
        left = unexplained_shares(values, vectors @ values, self.procedure.statistic.terms)
        places = stationary_places(left, rank, weakest, has_warning(fields, "stationary_series"))
        return tuple(group.ids[place] for place in places)

    def _conclusion(self, fields: dict[str, Any], rank: int, stationary: tuple[str, ...]) -> str:
        asked, decided = self.procedure.options["rank"], fields["conclusion"]
        if not stationary:
            related = (
                f" {unless_twice_integrated(fields, COINTEGRATED)}" if rank and not asked else ""
            )
            return f"{decided}{related} The estimated rank is {rank}."
        if not asked:
            decided = decision("A rank of 0", fields["reject"], fields["level"])
        shown = what_the_rank_shows(rank, len(fields["ids"]), stationary)
        return f"{decided} The estimated rank is {rank}. {shown}"

    def _ranks(self, outcome: Outcome, references: list[Reference]) -> list[dict[str, Any]]:
        """The fields of each `RankTest`."""
        assert outcome.arrays is not None
        form, level = self.procedure.form, self.procedure.spec.level
        ratios, odds = outcome.arrays["ratios"][0].tolist(), outcome.arrays["odds"][0].tolist()
        tests = []
        for rank, (nulls, critical_values, _) in enumerate(references):
            statistic = sum(ratios[rank:]) if form == "trace" else ratios[rank]
            p_value = nulls[form].p_value(statistic)
            tests.append(
                {
                    "rank": rank,
                    "eigenvalue": odds[rank] / (1 + odds[rank]),
                    "statistic": statistic,
                    "p_value": p_value,
                    "p_value_extrapolated": nulls[form].is_extrapolated(statistic),
                    "critical_values": critical_values,
                    "reject": p_value <= level,
                }
            )
        return tests
