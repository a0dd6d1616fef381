"""`regression: true`: a statistic's equation, fitted and put in the caller's units."""

import math
from collections.abc import Sequence

import numpy as np

from unitroot import costs
from unitroot.data.sample import Outcome, Sample
from unitroot.errors import UnitRootError
from unitroot.inference.procedure import Procedure
from unitroot.kernels.compiler import Floats
from unitroot.parts.equation import Column, Equation
from unitroot.results.regression import LagCriterion, LjungBox, RegressionTerm, TestRegression

_USUAL_AUTOCORRELATIONS = 10


def regression_cost(procedure: Procedure) -> float:
    """The estimated seconds of the report, or 0 if none was asked for."""
    if not procedure.spec.shows_regression():
        return 0.0
    shape, statistic = procedure.shape, procedure.statistic
    seasons = 2 * (procedure.spec.given_period() or 0) * procedure.test.needs_period
    columns = (statistic.lag_span() + 1) * shape.members + seasons + 8
    return 1e-3 + costs.passes(shape.nobs, 40 * columns + 0.6 * columns**2)


def regression_of(
    procedure: Procedure, sample: Sample, outcome: Outcome, exponents: Sequence[int]
) -> TestRegression:
    """The sample is one row as the statistic got it, with each series over 2 to its exponent."""
    equation = procedure.statistic.equation(sample, outcome)

    def exponent_of(column: Column) -> int:
        return 0 if column.unit is None else exponents[column.unit]

    fit, own = equation.fit(), exponent_of(equation.response)
    terms = [
        RegressionTerm(
            name=column.name,
            estimate=_unscaled(estimate, own - exponent_of(column)),
            standard_error=_unscaled(error, own - exponent_of(column)),
            t=estimate / error,
        )
        for column, estimate, error in zip(
            equation.columns, fit.estimates, fit.standard_errors, strict=True
        )
    ]
    response = equation.response.values[-equation.rows :]
    variation = response - response.mean() * equation.has_constant
    shift = 0.0 if equation.criterion == "t_stat" else own * math.log(4)
    return TestRegression(
        response=equation.response.name,
        definition=equation.definition,
        terms=tuple(terms),
        nobs=equation.rows,
        residual_standard_deviation=_unscaled(fit.deviation, own),
        r_squared=1 - (fit.residuals @ fit.residuals) / (variation @ variation),
        ljung_box=_ljung_box(fit.residuals, equation),
        criterion=equation.criterion if equation.criteria else None,
        criteria=tuple(
            LagCriterion(lags=lags, value=value + shift)
            for lags, value in equation.criteria.items()
        ),
    )


def _unscaled(value: float, exponent: int) -> float:
    try:
        unscaled = math.ldexp(value, exponent)
    except OverflowError:
        unscaled = 0.0
    if value and not unscaled:
        raise UnitRootError(
            "invalid_request",
            "In these units a coefficient is beyond the range of a 64-bit float. Rescale the "
            "series, or leave `regression` out.",
            ("regression",),
        )
    return unscaled


def _ljung_box(residuals: Floats, equation: Equation) -> LjungBox:
    """The fit forces the first autocorrelations toward zero, so the sum runs on past its lags."""
    from scipy.special import chdtrc

    rows, fitted = len(residuals), len(equation.lagged)
    wanted = max(_USUAL_AUTOCORRELATIONS, 2 * equation.cycle)
    freedom = max(min(wanted, (rows - fitted) // 5), 1)
    errors, lags = residuals - residuals.mean(), np.arange(1, fitted + freedom + 1)
    correlations = np.array([errors[lag:] @ errors[:-lag] for lag in lags]) / (errors @ errors)
    statistic = rows * (rows + 2) * np.sum(correlations**2 / (rows - lags))
    return LjungBox(
        lags=len(lags),
        degrees_of_freedom=freedom,
        statistic=statistic,
        p_value=chdtrc(freedom, statistic),
    )
