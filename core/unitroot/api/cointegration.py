"""The tests of cointegration, and the screen of all pairs."""

from typing import Any, Never

from unitroot.api.calls import ENGINE
from unitroot.api.groups import run_on_group
from unitroot.api.progress import progress
from unitroot.api.specs import spec_of
from unitroot.api.types import Column, NamedTest
from unitroot.data.frames import members_of
from unitroot.data.group import prepare_group
from unitroot.data.series import Missing, Transform
from unitroot.errors import UnitRootError
from unitroot.inference import fields
from unitroot.inference.spec import InferenceChoice
from unitroot.methods.cointegration.johansen import (
    JohansenForm,
    JohansenTrend,
    SystemLagMethod,
)
from unitroot.methods.cointegration.phillips_ouliaris import PhillipsOuliarisForm
from unitroot.results.group import CointegrationResult, JohansenResult
from unitroot.results.pairs import PairsResult
from unitroot.simulation.batches import Adjustment
from unitroot.simulation.pairs import DEMANDS, PairsOptions, Screen


def engle_granger(
    series: Any,
    *,
    trend: fields.AdfTrend | None = "c",
    lags: int | None = None,
    lag_method: fields.LagMethod | None = None,
    min_lags: int | None = 0,
    max_lags: int | None = None,
    level: float | None = 0.05,
    inference: fields.TableInference | None = "finite_sample",
    missing: Missing | None = "trim",
    transform: Transform | None = "none",
    difference: int | None = 0,
    dates: Column | None = None,
    **unknown: Never,
) -> CointegrationResult:
    """The standard test of cointegration (Engle and Granger 1987).

    Regresses the first series on the others, and tests what is left for a unit root.

    Parameters
    ----------
    series : data frame, 2-D array, mapping or list
        From 2 to 12 series: one a column, or each under its name. pandas series are aligned on
        their indexes.
    trend : {"c", "n", "ct", "ctt"}
        The deterministic terms of the regression. Series that drift need `ct`.
    lags, lag_method, min_lags, max_lags
        As in `adf`, for the regression of the spread.
    level, inference, missing, transform, difference, dates
        As in `adf`, but without a bootstrap.

    Returns
    -------
    CointegrationResult
        A small `p_value` speaks for cointegration. `vectors[0]` holds the spread's weights.
    """
    return run_on_group("engle-granger", CointegrationResult, locals())


def phillips_ouliaris(
    series: Any,
    *,
    trend: fields.AdfTrend | None = "c",
    form: PhillipsOuliarisForm | None = "zt",
    kernel: fields.Kernel | None = "bartlett",
    bandwidth: int | None = None,
    bandwidth_method: fields.BandwidthMethod | None = "schwert",
    level: float | None = 0.05,
    inference: fields.TableInference | None = "finite_sample",
    missing: Missing | None = "trim",
    transform: Transform | None = "none",
    difference: int | None = 0,
    dates: Column | None = None,
    **unknown: Never,
) -> CointegrationResult:
    """Tests of cointegration that correct for autocorrelation afterwards (Phillips and Ouliaris
    1990).

    Parameters
    ----------
    series, trend
        As in `engle_granger`.
    form : {"zt", "za", "pu", "pz"}
        The statistic: the spread's t-ratio or scaled coefficient, the variance ratio, or the
        trace, which does not depend on the order of the series.
    kernel, bandwidth, bandwidth_method
        As in `pp`. `pu` and `pz` take no bandwidth from the data.
    level, inference, missing, transform, difference, dates
        As in `adf`, but without a bootstrap.

    Returns
    -------
    CointegrationResult
        A small `p_value` speaks for cointegration. `forms` has the other statistics.
    """
    return run_on_group("phillips-ouliaris", CointegrationResult, locals())


def johansen(
    series: Any,
    *,
    trend: JohansenTrend | None = "c",
    form: JohansenForm | None = "trace",
    rank: int | None = 0,
    lags: int | None = None,
    lag_method: SystemLagMethod | None = None,
    min_lags: int | None = 0,
    max_lags: int | None = None,
    level: float | None = 0.05,
    inference: InferenceChoice | None = "finite_sample",
    replications: int | None = 1999,
    seed: int | None = 0,
    missing: Missing | None = "trim",
    transform: Transform | None = "none",
    difference: int | None = 0,
    dates: Column | None = None,
    **unknown: Never,
) -> JohansenResult:
    """How many independent stationary spreads a group has (Johansen 1988, 1991).

    Parameters
    ----------
    series
        As in `engle_granger`. The order does not matter to the test.
    trend : {"c", "n", "rc", "rct", "ct"}
        `n` has no terms. `rc` has a constant in the spreads, for series without drift. `c` has a
        free constant, and presumes drift. `rct` adds a trend in the spreads, and suits both. `ct`
        has a free trend, and presumes a quadratic one in the levels.
    form : {"trace", "max_eigenvalue"}
        Whether a rank is tested against any higher one, or against the next.
    rank : int
        The rank that `statistic` tests. `ranks` has them all.
    lags : int, optional
        A fixed count of lagged differences, one fewer than the order of the autoregression.
    lag_method : {"aic", "bic"}, optional
        The rule of the search. By default `aic`.
    min_lags, max_lags : int
        The range of the search. By default it ends at 12·(T/100)^¼, and at most T/5M.
    inference : {"finite_sample", "asymptotic", "bootstrap", "auto"}
        The bootstrap allows for short-run dynamics and changing variance. `auto` takes it if the
        series show either.
    level, replications, seed, missing, transform, difference, dates
        As in `adf`.

    Returns
    -------
    JohansenResult
        The first `estimated_rank` of its `vectors` are cointegrating.
    """
    return run_on_group("johansen", JohansenResult, locals())


def pairs(
    series: Any,
    test: NamedTest | None = "engle-granger",
    *,
    adjust: Adjustment | None = "bh",
    top: int | None = 1000,
    missing: Missing | None = "trim",
    transform: Transform | None = "none",
    difference: int | None = 0,
    dates: Column | None = None,
    **unknown: Never,
) -> PairsResult:
    """Test every pair of series for cointegration, and list the best.

    Parameters
    ----------
    series : data frame, 2-D array, mapping or list
        From 2 to 2,000 series. The earlier of each pair is the dependent one.
    test : str or mapping
        A cointegration test's name, or its name and options, such as
        `{"test": "engle-granger", "trend": "ct"}`.
    adjust : {"bh", "holm", "none"}
        How p-values are adjusted over all the pairs: to bound the share of false pairs, or the
        chance of any.
    top : int
        How many pairs are listed.
    missing, transform, difference, dates
        As in `adf`.

    Returns
    -------
    PairsResult
        Its `rows` have each pair's p-values, hedge ratio and half-life, strongest first.
    """
    spec = None if test is None else spec_of(test)
    preparing = {"missing": missing, "transform": transform, "difference": difference}
    options = PairsOptions.parse({"test": spec, "adjust": adjust, "top": top, **preparing})
    _refuse_unknown(options, unknown)
    group = prepare_group(members_of(series, dates), options, DEMANDS)
    with progress("Pairs") as track:
        return Screen(options, group.shape.nobs, ENGINE).run(group, track)


def _refuse_unknown(options: PairsOptions, unknown: dict[str, Any]) -> None:
    """Most are options of the test, given as they would be to its own function."""
    own = type(options.test).model_fields
    if name := next((name for name in unknown if name in own), None):
        raise UnitRootError(
            "invalid_request",
            f"`{name}` is an option of the test, so it goes inside `test`: "
            f'{{"test": "{options.test.test}", "{name}": …}}.',
            (name,),
        )
    PairsOptions.parse(unknown, own)
