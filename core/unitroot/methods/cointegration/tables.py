"""How the tables of a cointegration test are drawn and read.

Its null bends with the length far more than that of one series, so the limit is extrapolated, and
a long series is answered from a shorter one together with the limit.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from unitroot.data.sample import Form
from unitroot.inference.distributions import Tabulated
from unitroot.inference.grid import MOST_ON_DEMAND, Draws
from unitroot.inference.options import LagOptions
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables.table import Blend, Simulation, Table, cost_of, name_of
from unitroot.kernels.compiler import Floats
from unitroot.methods.cointegration.far_tail import GammaTailed
from unitroot.parts.statistic import Options

SHIPPED_MEMBERS = range(2, 7)
# Extrapolating from these is cheaper and closer than one long series.
LIMIT_LENGTHS = (200, 800)
# With 20,000, a 5% test has a size within 0.3 of a percentage point, 19 times in 20.
DRAWS = Draws(seconds=2.0, fewest=2000, precise=20_000)
# The tables that a screen of pairs reads have more draws, since its far tail is fitted to them.
SCREEN_DRAWS = 300_000
_ENDLESS = 10**9


def lags_asked(procedure: Procedure) -> int:
    spec = procedure.spec
    if not isinstance(spec, LagOptions):
        return 0
    return max(spec.lags or 0, spec.min_lags, spec.max_lags or 0)


@dataclass(frozen=True, kw_only=True)
class CointegrationSimulation(Simulation):
    replications: Callable[[Procedure[Any]], int]
    """The draws behind a shipped table."""
    t_ratios: Sequence[Form] = ()
    """The forms that are."""
    spent: Callable[[Procedure[Any]], int] = lambda one: one.shape.members + lags_asked(one)
    """About how many observations the regressors that the caller asked for use up."""
    held_fixed: Callable[[Procedure[Any]], Options] = lambda procedure: {}
    """The options that keep the lags or bandwidth as they are on a shorter series."""
    tail_power: Callable[[Procedure[Any]], float] = lambda procedure: 1.0
    """The `power` of `GammaTailed`."""
    nulls_a_request: Callable[[Procedure[Any]], int] = lambda procedure: 1
    stand_in_lengths: Sequence[int] = (2000, 1000, 500, 350, 250, 170, 120, 80)

    def equivalent(self, procedure: Procedure) -> Procedure:
        """A `max_lags` that was given holds on a shorter series too."""
        return procedure

    def seconds(self, procedure: Procedure) -> float:
        return super().seconds(procedure) / self.nulls_a_request(procedure)

    def shipped(self, procedure: Procedure, is_limit: bool) -> Table:
        return _table(procedure, self.replications(procedure))

    def table(self, procedure: Procedure, is_limit: bool, fewest: int) -> Table:
        if is_limit and (shipped := self.shipped(procedure, is_limit)).is_shipped:
            return shipped
        return _table(procedure, fewest)

    def topped_up(self, blend: Blend, seconds: float) -> Blend:
        factor = max(seconds / (cost_of(blend) or seconds), 1.0)

        def enlarged(table: Table) -> Table:
            draws = min(int(table.replications * factor) // 1000 * 1000, MOST_ON_DEMAND)
            return _table(table.procedure, draws) if table.cost else table

        return [(enlarged(table), weight) for table, weight in blend]

    def shorter(self, procedure: Procedure, roughly: bool) -> Iterator[Procedure]:
        seasons = procedure.pattern.lag_span() if procedure.pattern else 0
        spent = max(self.spent(procedure) + seasons, 16)
        shape, shortest = procedure.shape, (5 if roughly else 15) * spent
        for nobs in self.stand_in_lengths:
            if shortest <= nobs < shape.nobs and (
                shorter := procedure.variant(shape.at(nobs), **self.held_fixed(procedure))
            ):
                yield shorter

    def mixed(self, procedure: Procedure, parts: Sequence[tuple[Floats, float]]) -> Floats:
        """Geometric for positive statistics, whose logarithms are far straighter in 1/T."""
        positive = [procedure.rejects(form).positive for form in procedure.tabulated_forms]
        for rows, _ in parts:
            rows[positive] = np.log(rows[positive])
        total = super().mixed(procedure, parts)
        total[positive] = np.exp(total[positive])
        return total.astype(np.float32).astype(np.float64)

    def distribution(
        self, procedure: Procedure, form: Form, quantiles: Floats, replications: int
    ) -> Tabulated:
        (nobs, _, members), spec = procedure.shape, procedure.spec
        freedom, power = _ENDLESS, 1.0
        if procedure.method == "finite_sample":
            lags = spec.lags or 0 if isinstance(spec, LagOptions) else 0
            freedom, power = max(nobs - members - 1 - 2 * lags, 2), self.tail_power(procedure)
        tail, is_t_ratio = procedure.rejects(form).tail, form in self.t_ratios
        return GammaTailed(quantiles, replications, tail, freedom if is_t_ratio else None, power)


def _table(procedure: Procedure, draws: int) -> Table:
    """Tables of one test and shape share their draws, so the difference of two has little noise."""
    seed = f"{procedure.test.name}|{procedure.shape.nobs}|{procedure.shape.members}"
    table = Table(procedure, f"{name_of(procedure)}|{draws}", draws, seed=seed)
    return table if table.is_shipped else table._replace(cost=draws * procedure.replication_cost())
