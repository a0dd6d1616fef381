"""Johansen's test of each rank in turn."""

from typing import Any

from unitroot.data.group import Group
from unitroot.data.sample import Outcome
from unitroot.inference.auto import bootstrap_if_needed
from unitroot.inference.groups import Price
from unitroot.inference.procedure import Procedure
from unitroot.inference.runner import Judge, Reference, give_reason
from unitroot.inference.tables.store import TableSource
from unitroot.methods.cointegration.family import CointegrationRunner
from unitroot.results.group import JohansenResult


class JohansenRunner(CointegrationRunner):
    """Each rank has a null distribution of its own, and so a judge of its own."""

    def __init__(self, procedure: Procedure, source: TableSource) -> None:
        super().__init__(procedure, source)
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
        notices = {notice.code: notice for one in (*references, asked) for notice in one.notices}
        fields = self.spread_fields(group, outcome, asked._replace(notices=[*notices.values()]))
        fields["conclusion"] += f" The estimated rank is {estimated}" + (
            ", which would make every series stationary." if estimated == len(ranks) else "."
        )
        fields |= {"ranks": ranks, "estimated_rank": estimated}
        if reason:
            give_reason(fields, reason)
        result = JohansenResult.model_validate(fields)
        return result.with_null(asked.nulls[self.procedure.form])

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
