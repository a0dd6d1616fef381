"""The Phillips-Ouliaris tests."""

from dataclasses import dataclass
from math import inf
from typing import Literal, Self

import numpy as np
from pydantic import model_validator
from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.data.sample import Form, Outcome, Sample, Shape
from unitroot.errors import UnitRootError
from unitroot.inference import fields
from unitroot.inference.declaration import LOWER, UPPER_POSITIVE
from unitroot.inference.grid import (
    Grid,
    Limit,
    Point,
    Runs,
)
from unitroot.inference.group_nulls import IndependentSeries
from unitroot.inference.groups import GroupDeclaration
from unitroot.inference.options import FormOption, KernelOptions, RegressionOption
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables.weights import polynomial
from unitroot.kernels.compiler import Floats
from unitroot.kernels.long_run_variance import WINDOWS
from unitroot.kernels.spreads import regress_first
from unitroot.kernels.system_variance import variance_ratios, weighted_pasts, whitened_innovations
from unitroot.kernels.vectors import sum_of_squares
from unitroot.methods.cointegration import family
from unitroot.methods.cointegration.options import CointegrationSpec
from unitroot.methods.cointegration.shift_hint import hinting_runner
from unitroot.methods.cointegration.tables import (
    DRAWS,
    LIMIT_LENGTHS,
    SCREEN_DRAWS,
    SHIPPED_MEMBERS,
    CointegrationSimulation,
)
from unitroot.parts.bandwidth import KernelRule, kernel_rule
from unitroot.parts.equation import Column, Equation, dickey_fuller
from unitroot.parts.lags import schwert
from unitroot.parts.regression import first_order_regression
from unitroot.parts.statistic import TERMS, Options, Part, Statistic
from unitroot.results.group import CointegrationResult

PhillipsOuliarisForm = TypeAliasType("PhillipsOuliarisForm", Literal["zt", "za", "pu", "pz"])


class PhillipsOuliarisSpec(CointegrationSpec, FormOption, KernelOptions, RegressionOption):
    """Tests of cointegration that correct for autocorrelation afterwards (Phillips and Ouliaris
    1990)."""

    test: Literal["phillips-ouliaris"] = "phillips-ouliaris"
    inference: fields.TableInferenceField = "finite_sample"
    trend: fields.AdfTrendField = "c"
    form: PhillipsOuliarisForm = "zt"
    """The statistic: the spread's t-ratio `zt` or scaled coefficient `za`, the variance ratio
    `pu`, or the trace `pz`, which does not depend on the order of the series."""

    @property
    def depends_on_order(self) -> bool:
        return self.form != "pz"

    @model_validator(mode="after")
    def _refuse_a_rule_for_one_series(self) -> Self:
        if self.form in ("pu", "pz") and self.bandwidth_method != "schwert":
            raise UnitRootError(
                "invalid_request",
                f"`{self.bandwidth_method}` chooses the bandwidth of one series, and "
                f"`{self.form}` needs one for all. Give `bandwidth`, or use `zt` or `za`.",
                ("bandwidth_method",),
            )
        return self


@dataclass(frozen=True)
class PhillipsOuliaris(Statistic):
    """u is the residual of the first series on the others and the terms. For residuals e,
    Γⱼ = Σeₜe′ₜ₋ⱼ/T, Λ = Σwⱼ·Γⱼ over j ≥ 1, and Ω = Γ₀ + Λ + Λ′.

    With e and α from uₜ on uₜ₋₁, Q = Σu²ₜ₋₁ and h = α − 1 − TΛ/Q: `zt` = h·√(Q/Ω), `za` = Th.
    With e from Yₜ on Yₜ₋₁ and the terms: `pu` = T²/((Ω⁻¹)₁₁·Σu²), `pz` = T²·tr(Ω(X′X)⁻¹).
    """

    kernel: KernelRule

    @classmethod
    def of(cls, spec: PhillipsOuliarisSpec, shape: Shape) -> Self:
        terms = TERMS[spec.trend]
        family.refuse_fewer_than(2 * shape.members + terms + 2, shape)
        return cls(shape, terms, kernel_rule(spec, shape))

    def parts(self) -> tuple[Part, ...]:
        return (self.kernel,)

    def listed_forms(self) -> tuple[Form, ...]:
        return ("zt", "za") if self.kernel.fixed is None else ("zt", "za", "pu", "pz")

    def compute(self, sample: Sample) -> Outcome:
        nobs = self.shape.nobs
        spread, slopes = regress_first(sample.values, self.terms)
        fit = first_order_regression(spread, 0)
        variance, bandwidths = self.kernel.variance(fit.residuals())
        long_run, squares = variance * (nobs - 1) / nobs, fit.variance / fit.standard_error**2
        gap = fit.gamma - (nobs * long_run - fit.rss) / (2 * squares)
        statistics: dict[Form, Floats] = {"zt": gap * np.sqrt(squares / long_run), "za": nobs * gap}
        if self.kernel.fixed is not None:
            statistics |= self._ratios(sample.values, spread, self.kernel.fixed)
        arrays = {"vectors": family.spread_weights(slopes)}
        return Outcome(statistics, nobs - 1, None, bandwidths, {"rho": fit.root}, arrays)

    def equation(self, sample: Sample, outcome: Outcome) -> Equation:
        spread = Column("u", regress_first(sample.values, self.terms)[0][0])
        return dickey_fuller(spread, 0, 0).where(
            "u is the residual of the first series on the others and the deterministic terms. zt "
            "and za correct this regression for autocorrelation."
        )

    def _ratios(self, block: Floats, spread: Floats, bandwidth: int) -> dict[Form, Floats]:
        whitened, loadings = whitened_innovations(block, self.terms)
        pasts = weighted_pasts(whitened, WINDOWS[self.kernel.kernel], bandwidth)
        precision, trace = variance_ratios(block, self.terms, whitened, pasts, loadings)
        nobs = self.shape.nobs
        return {"pu": nobs / (precision * sum_of_squares(spread)), "pz": nobs * trace}

    def cost(self) -> float:
        nobs, members = self.shape.nobs, self.shape.members
        cost = family.spread_cost(self.shape) + costs.regression(nobs, 0) + self.kernel.cost()
        if self.kernel.fixed is None:
            return cost
        is_bartlett = self.kernel.kernel == "bartlett"
        filtering = costs.passes(nobs, 3) if is_bartlett else 2 * self.kernel.cost()
        return cost + members * filtering + costs.passes(nobs + 60, members * (3 + 0.9 * members))


# The null jumps at each step of the default bandwidth. Short series have tables on both sides of
# each step; long ones have two bandwidths at each length, and interpolate between them.
_BANDWIDTHS = {
    100: (12, 17),
    200: (13, 19),
    320: (15, 19),
    500: (16, 24),
    900: (19, 25),
    2000: (22, 30),
}
_RUNS = ((20, 25, 31), (32, 39, 48), (49, 70), (71, 100), (*_BANDWIDTHS, inf))


def _fixed(bandwidth: int) -> Options:
    return {"bandwidth": bandwidth, "bandwidth_method": None}


def _at_length(shape: Shape, nobs: int) -> list[Point]:
    wanted = schwert(shape.nobs)
    bandwidths = _BANDWIDTHS.get(nobs, (wanted,))
    weighted = zip(bandwidths, polynomial(bandwidths, wanted), strict=True)
    return [Point(_fixed(bandwidth), shape.at(nobs), weight) for bandwidth, weight in weighted]


def _held_fixed(procedure: Procedure) -> Options:
    is_by_length = procedure.options.get("bandwidth_method") == "schwert"
    return _fixed(procedure.statistic.lag_span()) if is_by_length else {}


def _replications(procedure: Procedure[PhillipsOuliarisSpec]) -> int:
    return SCREEN_DRAWS if procedure.shape.members == 2 and procedure.spec.trend == "c" else 40_000


_GRID = Grid(
    variants=({},),
    lengths=Runs(_RUNS, SHIPPED_MEMBERS, at_length=_at_length),
    limit=Limit(lengths=LIMIT_LENGTHS, uncorrected={"bandwidth": 0}),
    draws=DRAWS,
    simulation=CointegrationSimulation(
        replications=_replications,
        t_ratios=("zt",),
        # The null bends with the bandwidth's share of the series until that is about a sixtieth.
        spent=lambda one: one.shape.members + 4 * one.statistic.lag_span(),
        held_fixed=_held_fixed,
        # A noisy long-run variance multiplies the statistic. Fitted at 60, 120 and 500 values.
        tail_power=lambda one: max(1 - 5 * one.statistic.lag_span() / one.shape.nobs, 0.5),
    ),
)


PHILLIPS_OULIARIS = GroupDeclaration(
    name="phillips-ouliaris",
    title="Phillips-Ouliaris",
    citation="Phillips and Ouliaris (1990)",
    family="cointegration",
    options=PhillipsOuliarisSpec,
    statistic=PhillipsOuliaris.of,
    null=IndependentSeries(),
    null_hypothesis="no_cointegration",
    forms={"zt": LOWER, "za": LOWER, "pu": UPPER_POSITIVE, "pz": UPPER_POSITIVE},
    conclusion=family.no_cointegration,
    requires=family.REQUIREMENTS,
    runner=hinting_runner,
    result=CointegrationResult,
    grid=_GRID,
)
