"""The union of rejections."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, Self

import numpy as np
from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.data.series import Series
from unitroot.inference.declaration import Declaration, plain_details
from unitroot.inference.grid import (
    NO_LAGS,
    Grid,
)
from unitroot.inference.nulls import RandomWalks
from unitroot.inference.options import BootstrapOptions, LagOptions, PeriodOption
from unitroot.inference.procedure import Procedure
from unitroot.inference.spec import Spec
from unitroot.inference.tables.null import TabulatedNull
from unitroot.methods.univariate.adf import ADF
from unitroot.methods.univariate.dfgls import DFGLS
from unitroot.parts.lags import LagRule, lag_rule
from unitroot.parts.statistic import TERMS, Options, Part, Statistic

UnionTrend = TypeAliasType("UnionTrend", Literal["unknown", "c", "ct"])


class UnionSpec(PeriodOption, LagOptions, BootstrapOptions):
    """Rejects when ADF or DF-GLS does, at the right level (Harvey, Leybourne and Taylor 2009).

    For when neither the trend nor the initial condition is known. The statistic is the least of
    the t-ratios, each over the size of its own 5% critical value.
    """

    test: Literal["union"] = "union"
    trend: UnionTrend = "unknown"
    """The deterministic terms: `c` a constant, `ct` a linear trend too, `unknown` tries both."""


@dataclass(frozen=True)
class _Member:
    name: str
    statistic: Statistic
    form: str | None
    yardstick: Spec
    """The nearest options with shipped tables. Any weights give a valid test, since the union's
    own table is simulated with them."""
    test: Declaration[Any]

    @cached_property
    def size(self) -> float:
        """That of its 5% critical value."""
        null = TabulatedNull(Procedure(self.test, self.yardstick, self.statistic.shape)).null()
        return -null.critical_values([0.05])[0].value


@dataclass(frozen=True)
class Union(Statistic):
    """The least of τⱼ/|qⱼ| over the members, where qⱼ is a member's 5% critical value."""

    lags: LagRule
    members: tuple[_Member, ...]

    @classmethod
    def of(cls, spec: UnionSpec, shape: Shape) -> Self:
        trends = ("c", "ct") if spec.trend == "unknown" else (spec.trend,)
        terms = TERMS[trends[-1]]
        lags = lag_rule(spec, shape, terms)
        members = [_member(test, trend, spec, shape) for trend in trends for test in (ADF, DFGLS)]
        return cls(shape, terms, lags, tuple(members))

    def parts(self) -> tuple[Part, ...]:
        return (self.lags,)

    def compute(self, sample: Sample) -> Outcome:
        outcomes = [member.statistic.compute(sample) for member in self.members]
        details = {
            member.name: outcome.statistics[member.form] / member.size
            for member, outcome in zip(self.members, outcomes, strict=True)
        }
        ratios = np.array(list(details.values()))
        lags = np.choose(ratios.argmin(axis=0), [np.asarray(each.lags) for each in outcomes])
        return Outcome({None: ratios.min(axis=0)}, self.shape.nobs - 1 - lags, lags, None, details)

    def cost(self) -> float:
        return len(self.members) * (costs.passes(self.shape.nobs, 1.5) + self.lags.cost())


def _member(test: Declaration[Any], trend: str, union: UnionSpec, shape: Shape) -> _Member:
    spec = test.options.parse(union.options() | {"trend": trend})
    method = {"mbic": "maic", "t_stat": "aic", "hq": "aic"}.get(union.lag_method, union.lag_method)
    shipped: Options = {"lag_method": method} if union.lags is None else NO_LAGS
    inference = "asymptotic" if union.inference == "asymptotic" else None
    yardstick = test.options.parse({"trend": trend, "inference": inference, **shipped})
    name = f"{test.name}_{trend}"
    return _Member(name, test.statistic(spec, shape), spec.chosen_form(), yardstick, test)


def _details(outcome: Outcome, series: Series) -> dict[str, Any]:
    ratios = plain_details(outcome, series)
    return ratios | {"decisive": min(ratios, key=ratios.__getitem__)}


UNION = Declaration(
    name="union",
    title="Union of rejections",
    citation="Harvey, Leybourne and Taylor (2009)",
    options=UnionSpec,
    statistic=Union.of,
    null=RandomWalks(),
    grid=Grid(reads=("adf", "dfgls")),
    details=_details,
)
