"""The point-optimal test with stationary covariates."""

from typing import Any, ClassVar, Literal, Self

import numpy as np
from pydantic import model_validator
from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.errors import UnitRootError
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.dickey_fuller import LAG_RULES
from unitroot.kernels.system_detrending import system_detrend
from unitroot.kernels.vector_autoregression import (
    fit_var,
    long_run_r_squared,
    search_var_lags,
    trace_of_ratio,
)
from unitroot.models import Notice
from unitroot.options.covariates import CovariateSpec
from unitroot.options.detrending import LocalAlternativeOptions
from unitroot.sample import Outcome, Sample, Shape
from unitroot.series import Series
from unitroot.spec import TERMS, Nuisance, OptionalTrend, Options

VarLagMethod = TypeAliasType("VarLagMethod", Literal["aic", "bic"])

# The paper's five cases: the terms of the series, and those of the covariates.
_CASES = (("n", "n"), ("c", "n"), ("c", "c"), ("ct", "c"), ("ct", "ct"))
_RELIABLE_FROM = 80


class ElliottJanssonSpec(CovariateSpec, LocalAlternativeOptions):
    """The most powerful test given stationary covariates (Elliott and Jansson 2003).

    The null depends on `details.r_squared`, the share of long-run variance that they explain.
    """

    title: ClassVar[str] = "Elliott-Jansson"
    nuisance: ClassVar[Nuisance] = Nuisance("r_squared", (0.0, 0.3, 0.6, 0.8, 0.95))

    test: Literal["elliott-jansson"] = "elliott-jansson"
    covariate_trend: OptionalTrend | None = None
    """The covariates' deterministic terms: those of the series, or one step fewer. Absent: `c`,
    or `n` when `trend` is `n`."""
    lag_method: VarLagMethod = "aic"
    """The criterion that chooses the order of the vector autoregression when `lags` is absent."""

    @property
    def _covariate_trend(self) -> str:
        return self.covariate_trend or ("n" if self.trend == "n" else "c")

    @property
    def covariate_terms(self) -> int:
        return TERMS[self._covariate_trend]

    def spare_rows(self, shape: Shape, lags: int) -> int:
        regressors = (1 + shape.covariates) * lags + self.terms
        # The errors' covariance matrix needs a spare row for each variable.
        return shape.nobs - 1 - lags - regressors - shape.covariates

    def default_max_lags(self, shape: Shape) -> int:
        # As T/5 does for one covariate, this keeps twice as many rows as regressors.
        return min(super().default_max_lags(shape), shape.nobs // (2 * shape.covariates + 3))

    def compute(self, sample: Sample) -> Outcome:
        shape, root = sample.shape, self.root(sample.shape)
        terms = (self.terms, self.covariate_terms)
        levels = ols_detrend(sample.values, terms[0])
        covariates = ols_detrend(sample.covariates.reshape(-1, shape.nobs), terms[1])
        covariates = covariates.reshape(sample.covariates.shape)
        system = np.concatenate([np.diff(levels)[:, np.newaxis], covariates[:, :, 1:]], axis=1)
        if self.lags is None:
            search = (LAG_RULES[self.lag_method], *self.lag_range(shape))
            lags = search_var_lags(system, terms[1], search)
        else:
            lags = np.full(len(levels), self.lags)
        whitened, _ = fit_var(system, terms[1], lags)
        null, local = (
            fit_var(system_detrend(levels, covariates, terms, candidate, whitened), 0, lags)[1]
            for candidate in (1.0, root)
        )
        statistic = shape.nobs * (trace_of_ratio(null, local) - shape.covariates - root)
        details = {"r_squared": np.maximum(long_run_r_squared(whitened), 0.0)}
        return Outcome({None: statistic}, shape.nobs - lags, lags, None, details)

    def cost(self, shape: Shape) -> float:
        variables = 1 + shape.covariates
        regressions = self.lag_cost(shape, fits=3, responses=variables)
        return 0.8 * regressions + costs.passes(shape.nobs + 50, 3 * variables + 0.3 * variables**2)

    def resolved(self, shape: Shape) -> Options:
        return super().resolved(shape) | {"covariate_trend": self._covariate_trend}

    def standardization(self, shape: Shape, nuisance: Any) -> tuple[Any, Any]:
        # The statistic grows like 1/(1 − R²); the quadratic roughly levels what is left.
        return 0.0, (1 - 0.85 * nuisance + 0.55 * nuisance**2) / np.maximum(1 - nuisance, 1e-12)

    def notices(self, outcome: Outcome, series: Series) -> list[Notice]:
        notices = super().notices(outcome, series)
        if series.nobs < _RELIABLE_FROM:
            message = (
                f"With fewer than {_RELIABLE_FROM} values R² is poorly estimated, and the p-value "
                "tends to be too large: a 5% test can reject as seldom as 1% of the time. `cadf` "
                "keeps its level on short series."
            )
            notices.append(Notice(code="conservative_p_value", message=message))
        return notices

    def nuisance_notices(self, nuisance: float | None) -> list[Notice]:
        if nuisance is None or nuisance <= self.nuisance.nodes[-1]:
            return []
        message = (
            f"R² is above {self.nuisance.nodes[-1]}, where the tables end, so the p-value is "
            "approximate. Check that no covariate is built from the series' own changes."
        )
        return [Notice(code="approximate_p_value", message=message)]

    @classmethod
    def models(cls) -> list[Options]:
        return [{"trend": own, "covariate_trend": other} for own, other in _CASES]

    @model_validator(mode="after")
    def _refuse_other_cases(self) -> Self:
        if (self.trend, self._covariate_trend) not in _CASES:
            allowed = " or ".join(f"`{other}`" for own, other in _CASES if own == self.trend)
            raise UnitRootError(
                "invalid_request",
                f"With `trend: {self.trend}`, `covariate_trend` must be {allowed}.",
                ("covariate_trend",),
            )
        return self
