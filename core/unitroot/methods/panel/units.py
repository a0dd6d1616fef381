"""Panel statistics that are functions of the means, over units, of a few terms."""

from typing import NamedTuple, Protocol

from unitroot import costs
from unitroot.data.sample import Form, Outcome, Sample, Shape
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.detrending import ols_detrend
from unitroot.parts.lags import LagRule
from unitroot.parts.regression import Regression


class Units(NamedTuple):
    """One entry a unit, panel after panel. A statistic is not finite where the fit is exact."""

    statistics: Floats
    nobs_used: Floats | Integers
    lags: Integers | None = None
    bandwidth: Integers | None = None


class Summed(Protocol):
    """With independent units, the null at every N follows from draws of one unit's terms."""

    @property
    def shape(self) -> Shape: ...

    def unit_terms(self, series: Floats) -> tuple[Units, Floats]:
        """Each row's own test, and its terms: (terms, rows)."""

    def combine(self, means: Floats, members: int) -> dict[Form, Floats]:
        """The statistics of panels whose terms have these means: (terms, panels)."""

    def details(self, means: Floats) -> dict[str, Floats]: ...


def demeaned(panels: Floats) -> Floats:
    """Less each date's mean over the units."""
    deviations: Floats = panels - panels.mean(axis=-2, keepdims=True)
    return deviations


def panel_outcome(
    statistics: dict[Form, Floats], units: Units, members: int, **details: Floats
) -> Outcome:
    used = units.nobs_used.reshape(-1, members).min(axis=1)
    return Outcome(statistics, used, details=details, arrays={"units": units})


def of_means(statistic: Summed, means: Floats, units: Units, members: int) -> Outcome:
    statistics = statistic.combine(means, members)
    return panel_outcome(statistics, units, members, **statistic.details(means))


def summed(statistic: Summed, sample: Sample, demean: bool) -> Outcome:
    rows, members, nobs = sample.values.shape
    panels = demeaned(sample.values) if demean else sample.values
    units, terms = statistic.unit_terms(panels.reshape(-1, nobs))
    return of_means(statistic, terms.reshape(-1, rows, members).mean(axis=2), units, members)


def adf_units(series: Floats, lags: LagRule) -> tuple[Units, Regression]:
    fit = lags.regress(ols_detrend(series, lags.terms), lags.terms)
    return Units(fit.tau, fit.count, fit.lags), fit


def adf_cost(shape: Shape, lags: LagRule, demean: bool) -> float:
    """That of `adf_units` for a panel."""
    return shape.members * (costs.passes(shape.nobs, 2.5 if demean else 1.5) + lags.cost())
