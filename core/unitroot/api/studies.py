"""Critical values and power, which need no data.

A required keyword defaults to `None`, so that leaving it out is a `UnitRootError` like any other.
"""

from collections.abc import Iterable, Mapping
from typing import Any, Never, cast

from unitroot.api.calls import ENGINE
from unitroot.api.progress import progress
from unitroot.api.specs import fields_of, label_of, plain, spec_of, specs_of
from unitroot.api.types import Column, NamedTest
from unitroot.inference.fields import OptionalTrend
from unitroot.results.critical_values import CriticalValuesResult
from unitroot.results.studies import EnvelopeResult, PowerResult, QuantilesResult, StudyResult
from unitroot.simulation.critical_values import CriticalValuesQuery, look_up
from unitroot.simulation.envelope import EnvelopeStudy
from unitroot.simulation.power import PowerStudy
from unitroot.simulation.quantiles import CriticalValuesStudy
from unitroot.simulation.study import Study


def look_up_critical_values(
    test: NamedTest,
    *,
    nobs: int | None = None,
    levels: Column | None = None,
    statistic: float | None = None,
    rho_squared: float | None = None,
    r_squared: float | None = None,
    covariate_count: int | None = None,
    series_count: int | None = None,
    **unknown: Never,
) -> CriticalValuesResult:
    """Critical values of a procedure at a length, from the tables.

    Parameters
    ----------
    test : str or mapping
        A name such as `"ng_perron"`, or with options, `{"test": "adf", "trend": "ct"}`.
    nobs : int
        The length of the series. Required.
    levels : array_like, optional
        The significance levels. By default 1%, 5%, 10% and the test's `level`.
    statistic : float, optional
        A value of the statistic to give the p-value of.
    rho_squared, r_squared : float, optional
        The nuisance parameter of a test that has one, as in its result's `details`.
    covariate_count : int, optional
        How many covariates the test has. By default 1, if it takes any.
    series_count : int, optional
        How many series a cointegration or panel test has.

    Returns
    -------
    CriticalValuesResult
    """
    fields = plain(fields_of(locals())) | {"test": spec_of(test)}
    return look_up(ENGINE, CriticalValuesQuery.parse(fields))


def simulate_critical_values(
    test: NamedTest,
    *,
    nobs: int | None = None,
    probabilities: Column | None = None,
    rho_squared: float | None = None,
    r_squared: float | None = None,
    covariate_count: int | None = None,
    series_count: int | None = None,
    replications: int | None = 100_000,
    seed: int | None = None,
    **unknown: Never,
) -> QuantilesResult:
    """Simulate quantiles of a statistic under its null, with their Monte Carlo errors.

    Parameters
    ----------
    test : str or mapping
        A name such as `"ng_perron"`, or with options, `{"test": "adf", "trend": "ct"}`.
    nobs : int
        The length of the series. Required.
    probabilities : array_like, optional
        The quantiles wanted. By default, those of the 1%, 5% and 10% critical values.
    rho_squared, r_squared : float, optional
        The nuisance parameter of a test that has one, as in its result's `details`.
    covariate_count : int, optional
        How many covariates the test has. By default 1, if it takes any.
    series_count : int, optional
        How many series a cointegration or panel test has.
    replications, seed : int
        The number of simulated series, and their seed. By default one is chosen and reported.

    Returns
    -------
    QuantilesResult
    """
    study = CriticalValuesStudy.parse(plain(fields_of(locals())) | {"test": spec_of(test)})
    return cast(QuantilesResult, _run(study)).with_labels([label_of(study.test)])


def power_study(
    tests: NamedTest | Iterable[NamedTest],
    *,
    nobs: int | None = None,
    rho: Column | None = None,
    c: Column | None = None,
    process: Mapping[str, Any] | None = None,
    level: float | None = None,
    size_adjusted: bool | None = False,
    replications: int | None = 10_000,
    seed: int | None = None,
    **unknown: Never,
) -> PowerResult:
    """Simulate how often tests reject, all on the same draws.

    Parameters
    ----------
    tests : str, mapping, or a list of them
        Names such as `"ng_perron"`, or with options, `{"test": "adf", "trend": "ct"}`.
    nobs : int
        The length of the series. Required.
    rho, c : array_like
        The autoregressive roots to try, as they are or as ρ = 1 + c/T. Give one of the two.
    process : mapping, optional
        How the series are drawn, such as `{"ma": [-0.5]}`: the fields of a `power` job's
        `process`. By default, Gaussian errors from a start at zero.
    level : float, optional
        The significance level of every test. By default, each test's own.
    size_adjusted : bool
        Whether to decide by the critical values of this very process under the null.
    replications, seed : int
        The number of simulated series, and their seed. By default one is chosen and reported.

    Returns
    -------
    PowerResult
        `plot()` draws the power curves.

    Examples
    --------
    >>> unitroot.power_study(["adf", "dfgls"], nobs=100, c=range(-30, 1, 5)).plot()
    """
    study = PowerStudy.parse(plain(fields_of(locals())) | {"tests": specs_of(tests)})
    return cast(PowerResult, _run(study)).with_labels(map(label_of, study.tests))


def power_envelope(
    *,
    c: Column | None = None,
    nobs: int | None = 500,
    trend: OptionalTrend | None = "c",
    kappa: float | None = 0.0,
    r_squared: float | None = 0.0,
    fisher_information: float | None = 1.0,
    level: float | None = 0.05,
    replications: int | None = 50_000,
    seed: int | None = None,
    **unknown: Never,
) -> EnvelopeResult:
    """Simulate the most power that any test can have (Elliott, Rothenberg and Stock 1996).

    Parameters
    ----------
    c : array_like
        The alternatives ρ = 1 + c/T, above −2T and at most 0. Required.
    nobs : int
        The length of the series.
    trend : {"c", "n", "ct"}
        The deterministic terms: none (`n`), a constant (`c`), a linear trend too (`ct`).
    kappa : float
        The variance of the start over the stationary variance.
    r_squared : float
        The share of the errors' variance that a covariate of known mean explains.
    fisher_information : float
        The information for location of the errors' known density; 1 is Gaussian.
    level : float
        The significance level.
    replications, seed : int
        The number of simulated series, and their seed. By default one is chosen and reported.

    Returns
    -------
    EnvelopeResult
    """
    return cast(EnvelopeResult, _run(EnvelopeStudy.parse(plain(fields_of(locals())))))


def _run(study: Study) -> StudyResult:
    with progress("Simulating") as track:
        return study.run(ENGINE, track)
