"""Johansen's tests of the cointegration rank."""

from dataclasses import dataclass
from math import inf
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field
from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.data.sample import Form, Outcome, Sample, Shape
from unitroot.errors import UnitRootError
from unitroot.inference import fields
from unitroot.inference.declaration import UPPER_POSITIVE, decision
from unitroot.inference.grid import (
    Grid,
    Lengths,
    Limit,
    Point,
    Runs,
)
from unitroot.inference.groups import GroupDeclaration
from unitroot.inference.options import BootstrapOptions, FormOption, LagOptions
from unitroot.inference.procedure import Procedure
from unitroot.inference.spec import InferenceChoice
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.error_correction import canonical_odds, search_system_lags
from unitroot.methods.cointegration import family
from unitroot.methods.cointegration.error_correction import CASES, Case, ReducedRank
from unitroot.methods.cointegration.options import CointegrationSpec
from unitroot.methods.cointegration.ranks import JohansenRunner
from unitroot.methods.cointegration.tables import (
    DRAWS,
    LIMIT_LENGTHS,
    SCREEN_DRAWS,
    SHIPPED_MEMBERS,
    CointegrationSimulation,
    lags_asked,
)
from unitroot.parts.lags import LagRule, default_max_lags, lag_rule
from unitroot.parts.seasons import seasonal_regressors
from unitroot.parts.statistic import Part, Statistic
from unitroot.results.group import JohansenResult

JohansenTrend = TypeAliasType("JohansenTrend", Literal["c", "n", "rc", "rct", "ct"])
JohansenForm = TypeAliasType("JohansenForm", Literal["trace", "max_eigenvalue"])
SystemLagMethod = TypeAliasType("SystemLagMethod", Literal["aic", "bic", "hq"])

_NO_SEASONS = np.empty((0, 0))
_MOST_SEASONAL_VALUES = 20_000_000


class JohansenSpec(CointegrationSpec, FormOption, LagOptions, BootstrapOptions):
    """How many independent stationary spreads a group has (Johansen 1988, 1991).

    Tests each rank in turn, by the likelihood ratio of a vector error-correction model.
    """

    test: Literal["johansen"] = "johansen"
    inference: InferenceChoice = "finite_sample"
    """Where the p-values come from: this very procedure on series of this length
    (`finite_sample`), its limit (`asymptotic`), or a wild `bootstrap` of the model at each rank,
    which allows for short-run dynamics and changing variance. `auto` takes the last if the series
    show either, and else the first."""
    lag_method: SystemLagMethod = "aic"
    """How `lags` is chosen when absent."""
    max_lags: fields.Count | None = None
    """The most lags that the search tries. Absent: 12·(T/100)^¼ rounded up, at most T/5M for M
    series."""
    trend: JohansenTrend = "c"
    """The deterministic terms: `n` none; `rc` a constant in the spreads, for series without drift;
    `c` a free constant, which presumes drift; `rct` a trend in the spreads too, which suits both;
    `ct` a free trend, which presumes a quadratic one in the levels."""
    form: JohansenForm = "trace"
    """The statistic: `trace` tests against any higher rank, `max_eigenvalue` against the next."""
    period: fields.Period | None = None
    """The observations in a seasonal cycle, for which every equation gets centred dummies, or ten
    pairs of waves if it is fractional or above 100. Absent or 1: none."""
    rank: Annotated[int, Field(ge=0, le=11)] = 0
    """The rank that `statistic` tests, below the number of series. `ranks` has them all."""

    @property
    def depends_on_order(self) -> bool:
        return False


def _seasons(period: float | None, nobs: int) -> int:
    """The count of seasonal regressors."""
    count = len(seasonal_regressors(period, 0)) if period else 0
    if count * nobs > _MOST_SEASONAL_VALUES:
        raise UnitRootError(
            "too_large",
            f"`period` {period:g} takes {count} regressors, too many for {nobs:,} values. "
            "Send shorter series, or use `engle-granger`.",
            ("period",),
        )
    return count


@dataclass(frozen=True)
class Johansen(Statistic):
    """λ₁ ≥ … ≥ λ_M are the squared canonical correlations of ΔYₜ and (Yₜ₋₁, any restricted term),
    given k lags of ΔY, the free terms and any seasonal ones, over n = T − 1 − k rows.

    At rank r, `trace` = −n·Σ ln(1 − λᵢ) over i > r, and `max_eigenvalue` is its first term.
    """

    case: Case
    lags: LagRule
    rank: int
    period: float | None = None

    @classmethod
    def of(cls, spec: JohansenSpec, shape: Shape) -> Self:
        case, nobs, members = CASES[spec.trend], shape.nobs, shape.members
        if spec.rank >= members:
            raise UnitRootError(
                "invalid_request",
                f"`rank` must be below the number of series, which is {members}.",
                ("rank",),
            )
        terms, seasons = sum(case), _seasons(spec.period, nobs)
        family.refuse_fewer_than(2 * members + terms + seasons + 2, shape)
        lags = lag_rule(
            spec,
            shape,
            terms,
            spare_rows=lambda lags: nobs - 1 - lags - terms - seasons - members * (lags + 2),
            usual_most=min(default_max_lags(nobs), nobs // (5 * members)),
        )
        return cls(shape, terms, case, lags, spec.rank, spec.period)

    def parts(self) -> tuple[Part, ...]:
        return (self.lags,)

    def listed_forms(self) -> tuple[Form, ...]:
        return "trace", "max_eigenvalue"

    def _regressors(self) -> Floats:
        return seasonal_regressors(self.period, self.shape.nobs) if self.period else _NO_SEASONS

    def choose_lags(self, block: Floats) -> Integers:
        if self.lags.least == self.lags.most:
            return np.full(len(block), self.lags.most)
        return search_system_lags(block, self.case[:], self._regressors(), self.lags.search)

    def compute(self, sample: Sample) -> Outcome:
        lags = self.choose_lags(sample.values)
        odds, vectors, loadings = canonical_odds(
            sample.values, self.case[:], self._regressors(), lags
        )
        count = self.shape.nobs - 1 - lags
        ratios: Floats = np.log1p(odds) * count[:, np.newaxis]
        arrays = {"odds": odds, "ratios": ratios, "vectors": vectors, "loadings": loadings}
        statistics: dict[Form, Floats] = {
            "trace": ratios[:, self.rank :].sum(axis=1),
            "max_eigenvalue": ratios[:, self.rank],
        }
        return Outcome(statistics, count, lags, arrays=arrays)

    def _regression_cost(self, lags: int) -> float:
        nobs, members = self.shape.nobs, self.shape.members
        columns = members * (lags + 2) + self.terms
        products = costs.passes(nobs + 60, members * (1.8 + 0.2 * members * (lags + 1)))
        if seasons := _seasons(self.period, nobs):
            products += seasons * costs.passes(
                nobs + 40, 0.2 * (columns + seasons) + 2 * self.terms
            )
        return products + (300 + 4 * columns**2 + 0.03 * columns**3) * costs.NANOSECOND

    def cost(self) -> float:
        lags = self.lags
        search = self._regression_cost(lags.most) if lags.least < lags.most else 0.0
        rotations = 14 * self.shape.members**3 * (1 + lags.least / 2) * costs.NANOSECOND
        return search + self._regression_cost(lags.least) + rotations


def _null(spec: JohansenSpec) -> ReducedRank:
    case = CASES[spec.trend]
    return ReducedRank(
        rank=spec.rank,
        drift_degree=case.drift_degree,
        case=case,
        period=spec.period,
        lags_of=lambda sample: Johansen.of(spec, sample.shape).choose_lags(sample.values).item(),
    )


def _conclusion(spec: JohansenSpec, reject: bool) -> str:
    if not spec.rank:
        return family.no_cointegration(spec, reject)
    return decision(f"A cointegration rank of at most {spec.rank}", reject, spec.level)


# By the count of series. The null jumps wherever the default search may first try another lag,
# until the series are so long that it would almost never choose it.
_RUNS: dict[int, Lengths] = {
    2: ((20, 24, 29), (30, 39), (40, 49), (50, 59), (60, 69), (70, 105, 220, inf)),
    3: ((20, 24, 29), (30, 36, 44), (45, 59), (60, 74), (75, 110, 220, inf)),
    4: ((20, 25, 31, 39), (40, 48, 59), (60, 79), (80, 110, 180, inf)),
    5: ((25, 30, 38, 49), (50, 60, 74), (75, 85, 99), (100, 145, inf)),
    6: ((25, 29), (30, 36, 45, 59), (60, 72, 89), (90, 130, inf)),
}


def _runs(spec: JohansenSpec, shape: Shape) -> Lengths:
    runs = _RUNS.get(shape.members, ())
    # With few walks among the series, the null hardly bends between its jumps.
    is_straight = shape.members - spec.rank <= 2 < shape.members
    return [(run[0], run[-1]) for run in runs] if is_straight else runs


def _replications(procedure: Procedure[JohansenSpec]) -> int:
    nobs, _, members = procedure.shape
    if members == 2 and procedure.spec.rank == 0:
        return SCREEN_DRAWS
    if procedure.method == "asymptotic":
        # With few walks the statistic is widely spread, and cheap to simulate.
        return max(40_000, 160_000 // members)
    if members > 4 and nobs > 55:
        return 20_000
    return 30_000 if members == 4 else 40_000


def _walks_alone(spec: JohansenSpec, shape: Shape) -> Point:
    """In the limit, the stationary directions drop out."""
    return Point({"rank": 0}, shape._replace(members=shape.members - spec.rank))


_GRID = Grid(
    variants=[{"rank": rank} for rank in range(SHIPPED_MEMBERS[-1])],
    lengths=Runs(_runs, SHIPPED_MEMBERS),
    limit=Limit(lengths=LIMIT_LENGTHS, reduced=_walks_alone),
    draws=DRAWS,
    simulation=CointegrationSimulation(
        replications=_replications,
        spent=lambda one: one.shape.members * (1 + lags_asked(one)),
        nulls_a_request=lambda one: one.shape.members,
    ),
)


JOHANSEN = GroupDeclaration(
    name="johansen",
    title="Johansen",
    citation="Johansen (1988, 1991)",
    family="cointegration",
    options=JohansenSpec,
    statistic=Johansen.of,
    null=_null,
    null_hypothesis="rank_at_most",
    forms={"trace": UPPER_POSITIVE, "max_eigenvalue": UPPER_POSITIVE},
    conclusion=_conclusion,
    requires=family.REQUIREMENTS,
    runner=JohansenRunner,
    result=JohansenResult,
    grid=_GRID,
)
