"""The spread of a relation as a series of its own: its terms, its size and how fast it closes."""

import math

import numpy as np

from unitroot.data.group import Group
from unitroot.data.series import SeriesOptions, prepare
from unitroot.errors import UnitRootError
from unitroot.inference.procedure import Procedure
from unitroot.inference.roots.interval import invert
from unitroot.kernels.compiler import Floats
from unitroot.methods.univariate.adf import ADF, AdfSpec
from unitroot.parts.statistic import TERMS
from unitroot.results.root import HalfLife
from unitroot.results.spread import Spread

_CONFIDENCE = 0.9
_TRENDS = {terms: trend for trend, terms in TERMS.items()}


def _less_terms(total: Floats, terms: int) -> tuple[Floats, Floats]:
    """The residuals, and the coefficients of 1, t and t², with t from zero."""
    coefficients = np.zeros(3)
    if not terms:
        return total, coefficients
    # The mean goes first, so that a huge level cannot leak into the other terms.
    mean, powers = total.mean(), np.vander(np.arange(len(total)) / len(total), terms, True)
    fitted = np.linalg.lstsq(powers, total - mean)[0]
    coefficients[:terms] = fitted / float(len(total)) ** np.arange(terms)
    coefficients[0] += mean
    return total - mean - powers @ fitted, coefficients


def _half_life(values: Floats, terms: int, is_stationary: bool) -> HalfLife:
    series = prepare(values, SeriesOptions())
    adf = Procedure(ADF, AdfSpec.parse({"trend": _TRENDS[terms]}), series.sample.shape)
    found = invert(adf, series, _CONFIDENCE).half_life
    # Fitted weights make a spread look as stationary as they can, which the test allows for and
    # the interval does not.
    return found if is_stationary else found.model_copy(update={"upper": None})


def in_callers_units(group: Group, scaled: Floats) -> Floats:
    """Figures that are in the units of the first series."""
    with np.errstate(over="ignore"):
        figures: Floats = np.ldexp(scaled, group.exponents[0])
    if not np.isfinite(figures).all():
        raise UnitRootError(
            "invalid_request",
            "The spread is too large for a 64-bit float. Rescale the series.",
            ("series", 0),
        )
    return figures


def describe_spread(group: Group, total: Floats, terms: int, is_stationary: bool) -> Spread:
    """`total` is a weighted sum of the scaled series, with weight 1 on the first."""
    values, coefficients = _less_terms(total, terms)
    deviation, first = math.sqrt(values @ values / (len(values) - 1)), group.members[0]
    intercept, slope, quadratic, size = in_callers_units(group, np.append(coefficients, deviation))
    dated = next((member for member in group.members if member.dates is not None), None)
    return Spread(
        values=in_callers_units(group, values).tolist(),
        dates=[str(dated.date(index)) for index in range(len(values))] if dated else None,
        first_position=first.position(0),
        intercept=intercept,
        slope=slope,
        quadratic=quadratic,
        standard_deviation=size,
        z_score=values[-1] / deviation,
        half_life=_half_life(values, terms, is_stationary),
    )
