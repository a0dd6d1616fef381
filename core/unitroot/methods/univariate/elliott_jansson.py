"""The point-optimal test with stationary covariates."""

from dataclasses import dataclass
from typing import Any, Literal, Self

import numpy as np
from pydantic import model_validator
from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.data.series import Series
from unitroot.errors import UnitRootError
from unitroot.inference import fields
from unitroot.inference.declaration import Declaration
from unitroot.inference.grid import (
    Grid,
    Limit,
    UsualLengths,
)
from unitroot.inference.nulls import Nuisance, WalksWithCovariates
from unitroot.inference.options import LagOptions, PeriodOption
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.system_detrending import system_detrend
from unitroot.kernels.vector_autoregression import (
    fit_var,
    long_run_r_squared,
    search_var_lags,
    trace_of_ratio,
)
from unitroot.methods.univariate.checks import check_covariates
from unitroot.models import Notice
from unitroot.parts.detrending import Detrender, detrender
from unitroot.parts.lags import LagRule, default_max_lags, lag_rule
from unitroot.parts.statistic import TERMS, Options, Part, Statistic

VarLagMethod = TypeAliasType("VarLagMethod", Literal["aic", "bic", "hq"])

# The paper's five cases: the terms of the series, and those of the covariates.
_CASES = (("n", "n"), ("c", "n"), ("c", "c"), ("ct", "c"), ("ct", "ct"))
# R² is estimated well from this many values a variable, or a variable and lag if that is more.
_VALUES_A_VARIABLE, _VALUES_A_LAG = 40, 20
_NODES = (0.0, 0.3, 0.6, 0.8, 0.95)
_BEYOND_THE_NODES = Notice(
    code="approximate_p_value",
    message=f"R² is above {_NODES[-1]}, where the tables end, so the p-value is approximate. "
    "Check that no covariate is built from the series' own changes.",
)


class ElliottJanssonSpec(PeriodOption, LagOptions):
    """The most powerful test given stationary covariates (Elliott and Jansson 2003).

    The null depends on `details.r_squared`, the share of long-run variance that they explain.
    """

    test: Literal["elliott-jansson"] = "elliott-jansson"
    inference: fields.TableInferenceField = "finite_sample"
    cbar: fields.CbarField = None
    lag_method: VarLagMethod = "aic"
    """The criterion that chooses the order of the vector autoregression when `lags` is absent."""
    trend: fields.OptionalTrendField = "c"
    covariate_trend: fields.OptionalTrend | None = None
    """The covariates' deterministic terms: those of the series, or one step fewer. Absent: `c`,
    or `n` when `trend` is `n`."""

    @property
    def resolved_covariate_trend(self) -> str:
        return self.covariate_trend or ("n" if self.trend == "n" else "c")

    @model_validator(mode="after")
    def _refuse_other_cases(self) -> Self:
        if (self.trend, self.resolved_covariate_trend) not in _CASES:
            allowed = " or ".join(f"`{other}`" for own, other in _CASES if own == self.trend)
            raise UnitRootError(
                "invalid_request",
                f"With `trend: {self.trend}`, `covariate_trend` must be {allowed}.",
                ("covariate_trend",),
            )
        return self


@dataclass(frozen=True)
class ElliottJansson(Statistic):
    """T·(tr(Σ(1)⁻¹·Σ(a)) − m − a) for m covariates, where Σ(r) is the error covariance of a VAR
    in the covariates and yₜ − r·yₜ₋₁, both detrended by GLS."""

    covariate_trend: str
    gls: Detrender
    lags: LagRule

    @classmethod
    def of(cls, spec: ElliottJanssonSpec, shape: Shape) -> Self:
        terms, nobs, count = TERMS[spec.trend], shape.nobs, shape.covariates

        def spare_rows(lags: int) -> int:
            # The errors' covariance matrix needs a spare row for each variable.
            return nobs - 1 - lags - ((1 + count) * lags + terms) - count

        # As T/5 does for one covariate, this keeps twice as many rows as regressors.
        usual_most = min(default_max_lags(nobs), nobs // (2 * count + 3))
        lags = lag_rule(spec, shape, terms, spare_rows, usual_most)
        gls = detrender("gls", spec.cbar, shape, terms)
        return cls(shape, terms, spec.resolved_covariate_trend, gls, lags)

    def parts(self) -> tuple[Part, ...]:
        return self.gls, self.lags

    def compute(self, sample: Sample) -> Outcome:
        shape, root = self.shape, self.gls.root
        terms = (self.terms, TERMS[self.covariate_trend])
        levels = ols_detrend(sample.values, terms[0])
        covariates = ols_detrend(sample.covariates.reshape(-1, shape.nobs), terms[1])
        covariates = covariates.reshape(sample.covariates.shape)
        system = np.concatenate([np.diff(levels)[:, np.newaxis], covariates[:, :, 1:]], axis=1)
        if self.lags.method:
            lags = search_var_lags(system, terms[1], self.lags.search)
        else:
            lags = np.full(len(levels), self.lags.most)
        whitened, _ = fit_var(system, terms[1], lags)
        null, local = (
            fit_var(system_detrend(levels, covariates, terms, candidate, whitened), 0, lags)[1]
            for candidate in (1.0, root)
        )
        statistic = shape.nobs * (trace_of_ratio(null, local) - shape.covariates - root)
        details = {"r_squared": np.maximum(long_run_r_squared(whitened), 0.0)}
        return Outcome({None: statistic}, shape.nobs - lags, lags, None, details)

    def cost(self) -> float:
        variables = 1 + self.shape.covariates
        passes = costs.passes(self.shape.nobs + 50, 3 * variables + 0.3 * variables**2)
        return 0.8 * self.lags.cost(fits=3, responses=variables) + passes

    def estimates_nuisance_poorly(self) -> bool:
        """Long-run R² rests on the sums of the lags' coefficients, which few values fit badly."""
        needed = max(_VALUES_A_VARIABLE, _VALUES_A_LAG * self.lags.least)
        is_simplest = self.shape.covariates == 1 and self.lags.most == 0
        return self.shape.nobs < needed * (1 + self.shape.covariates) and not is_simplest

    def shortest_stand_in(self) -> int:
        """Below this, the bias of R² makes the null another one."""
        return _VALUES_A_VARIABLE * (1 + self.shape.covariates) - 1

    def defaults(self) -> Options:
        return super().defaults() | {"covariate_trend": self.covariate_trend}


def _standardization(spec: ElliottJanssonSpec, shape: Shape, r_squared: Any) -> tuple[Any, Any]:
    # The statistic grows like 1/(1 − R²); the quadratic roughly levels what is left.
    return 0.0, (1 - 0.85 * r_squared + 0.55 * r_squared**2) / np.maximum(1 - r_squared, 1e-12)


def _check(spec: ElliottJanssonSpec, outcome: Outcome, series: Series) -> list[Notice]:
    return check_covariates(series, TERMS[spec.resolved_covariate_trend])


ELLIOTT_JANSSON = Declaration(
    name="elliott-jansson",
    title="Elliott-Jansson",
    citation="Elliott and Jansson (2003)",
    options=ElliottJanssonSpec,
    statistic=ElliottJansson.of,
    null=WalksWithCovariates(nuisance=Nuisance("r_squared", _NODES, _BEYOND_THE_NODES)),
    takes_covariates=True,
    # A table is needed at each value of the nuisance, so fewer lengths are affordable.
    grid=Grid(
        models=[{"trend": own, "covariate_trend": other} for own, other in _CASES],
        lengths=UsualLengths(longest=316),
        limit=Limit(lengths=(2000,)),
    ),
    standardization=_standardization,
    checks=(_check,),
)
