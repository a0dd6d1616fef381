"""The union of rejections."""

from functools import lru_cache
from typing import Any, ClassVar, Literal

import numpy as np
from typing_extensions import TypeAliasType

from unitroot.inference.procedure import Procedure
from unitroot.methods import adf, dfgls
from unitroot.options.lags import LagFields, LagOptions
from unitroot.sample import Outcome, Sample, Shape
from unitroot.series import Series
from unitroot.spec import Spec, UnivariateSpec

UnionTrend = TypeAliasType("UnionTrend", Literal["unknown", "c", "ct"])


class UnionSpec(LagOptions, UnivariateSpec):
    """Rejects when ADF or DF-GLS does, at the right level (Harvey, Leybourne and Taylor 2009).

    For when neither the trend nor the initial condition is known. The statistic is the least of
    the t-ratios, each over the size of its own 5% critical value.
    """

    title: ClassVar[str] = "Union of rejections"
    needs_tables_of: ClassVar[tuple[str, ...]] = ("adf", "dfgls")

    test: Literal["union"] = "union"
    trend: UnionTrend = "unknown"
    """The deterministic terms: `c` a constant, `ct` a linear trend too, `unknown` tries both."""

    @property
    def terms(self) -> int:
        return 1 if self.trend == "c" else 2

    def compute(self, sample: Sample) -> Outcome:
        members = _members(self, sample.shape)
        outcomes = [member.compute(sample) for member, _ in members.values()]
        ratios = np.array(
            [
                outcome.statistics[member.chosen_form] / size
                for (member, size), outcome in zip(members.values(), outcomes, strict=True)
            ]
        )
        decisive = ratios.argmin(axis=0)
        lags = np.choose(decisive, [np.asarray(outcome.lags) for outcome in outcomes])
        details = dict(zip(members, ratios, strict=True))
        return Outcome(
            {None: ratios.min(axis=0)}, sample.shape.nobs - 1 - lags, lags, None, details
        )

    def cost(self, shape: Shape) -> float:
        return (4 if self.trend == "unknown" else 2) * super().cost(shape)

    def describe(self, outcome: Outcome, series: Series) -> dict[str, Any]:
        ratios = super().describe(outcome, series)
        return ratios | {"decisive": min(ratios, key=ratios.__getitem__)}


@lru_cache(maxsize=256)
def _members(union: UnionSpec, shape: Shape) -> dict[str, tuple[Spec, float]]:
    """Each test in the union, and the size of its 5% critical value."""
    lag_options = {
        name: value for name, value in union.options().items() if name in LagFields.model_fields
    }
    # The weights come from the nearest lag rule with shipped tables. Any weights give a valid
    # test, since the union's own table is simulated with them.
    method = {"mbic": "maic", "t_stat": "aic"}.get(union.lag_method, union.lag_method)
    shipped: dict[str, Any] = {"lag_method": method} if union.lags is None else {"lags": 0}
    if union.inference == "asymptotic":
        shipped["inference"] = "asymptotic"
    members: dict[str, tuple[Spec, float]] = {}
    for trend in ("c", "ct") if union.trend == "unknown" else (union.trend,):
        for kind in (adf.AdfSpec, dfgls.DfglsSpec):
            null = Procedure(kind.parse({"trend": trend, **shipped}), shape).null()
            member = kind.parse({"trend": trend, **lag_options})
            members[f"{member.test}_{trend}"] = member, -null.critical_values([0.05])[0].value
    return members
