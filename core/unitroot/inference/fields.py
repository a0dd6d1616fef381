"""The vocabulary of options: each has one name, type and description in every test."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field
from typing_extensions import TypeAliasType

from unitroot import models
from unitroot.errors import UnitRootError

Trend = TypeAliasType("Trend", Literal["c", "ct"])
OptionalTrend = TypeAliasType("OptionalTrend", Literal["c", "n", "ct"])
AdfTrend = TypeAliasType("AdfTrend", Literal["c", "n", "ct", "ctt"])
TauOrRho = TypeAliasType("TauOrRho", Literal["tau", "rho"])
TableInference = TypeAliasType("TableInference", Literal["finite_sample", "asymptotic", "auto"])
LagMethod = TypeAliasType("LagMethod", Literal["aic", "bic", "maic", "mbic", "t_stat", "hq"])
PlainLagMethod = TypeAliasType("PlainLagMethod", Literal["aic", "bic", "t_stat", "hq"])
LagDetrending = TypeAliasType("LagDetrending", Literal["ols", "own"])
Detrending = TypeAliasType("Detrending", Literal["ols", "gls", "gls_u", "recursive"])
Kernel = TypeAliasType("Kernel", Literal["bartlett", "parzen", "quadratic_spectral"])
BandwidthMethod = TypeAliasType("BandwidthMethod", Literal["schwert", "newey_west", "andrews"])
LongRunVariance = TypeAliasType("LongRunVariance", Literal["ar", "ar_levels", "kernel", "none"])
Count = Annotated[int, Field(ge=0, le=10**9)]


def _one_or_a_cycle(period: float) -> float:
    if 1 < period < 2:
        raise UnitRootError(
            "invalid_request", "A cycle spans at least 2 observations. `period: 1` means none."
        )
    return period


Period = Annotated[float, Field(ge=1, le=10**9), AfterValidator(_one_or_a_cycle)]
PeriodField = Annotated[
    Period | None,
    Field(
        description="The observations in a seasonal cycle, whose fixed pattern is taken out "
        "first: a mean for each season, or ten pairs of waves if it is fractional or above 100. "
        "Absent or 1: none."
    ),
]

TableInferenceField = Annotated[
    TableInference,
    Field(
        description="Where the p-value comes from: this very procedure on series of this length "
        "(`finite_sample`), or its limit (`asymptotic`). `auto` takes the first."
    ),
]
ReplicationsField = Annotated[
    int, Field(ge=19, le=1_000_000, description="The number of bootstrap draws.")
]
SeedField = Annotated[models.Seed, Field(description="The seed of the bootstrap draws.")]

TrendField = Annotated[
    Trend, Field(description="The deterministic terms: `c` a constant, `ct` a linear trend too.")
]
OptionalTrendField = Annotated[
    OptionalTrend,
    Field(
        description="The deterministic terms: `n` none, `c` a constant, `ct` a linear trend too."
    ),
]
AdfTrendField = Annotated[
    AdfTrend,
    Field(
        description="The deterministic terms: `n` none (the series starts from zero), `c` a "
        "constant, `ct` a linear trend too, `ctt` a quadratic one too."
    ),
]
FormField = Annotated[
    TauOrRho,
    Field(description="The statistic: the t-ratio `tau`, or the scaled coefficient `rho`."),
]

LagsField = Annotated[
    Count | None,
    Field(description="A fixed count of lagged differences. Absent: chosen by `lag_method`."),
]
LagMethodField = Annotated[
    LagMethod,
    Field(
        description="How `lags` is chosen when absent. `hq` is Hannan and Quinn's criterion. "
        "`maic` and `mbic` protect size against moving-average errors, and cost power far from "
        "the null."
    ),
]
PlainLagMethodField = Annotated[
    PlainLagMethod, Field(description="How `lags` is chosen when absent.")
]
MinLagsField = Annotated[Count, Field(description="The fewest lags that the search tries.")]
MaxLagsField = Annotated[
    Count | None,
    Field(
        description="The most lags that the search tries. Absent: 12·(T/100)^¼ rounded up, at "
        "most T/5."
    ),
]
LagDetrendingField = Annotated[
    LagDetrending | None,
    Field(
        description="The series that the lags are chosen on: the `ols` residuals (Perron and Qu "
        "2007; the default, except for `ar_levels`), or the test's `own`."
    ),
]

DetrendingField = Annotated[
    Detrending,
    Field(
        description="How the deterministic terms are removed. Other than `ols`, it gives the "
        "hybrids of Leybourne, Kim and Newbold (2005)."
    ),
]
CbarField = Annotated[
    # Closer to zero, the statistics are differences of nearly equal sums.
    Annotated[float, Field(le=-0.01)] | None,
    Field(
        description="The local alternative c̄ that the test is tuned to, above −2T. Absent: the "
        "paper's choice."
    ),
]

KernelField = Annotated[Kernel, Field(description="The weights of the autocovariances.")]
BandwidthField = Annotated[
    Count | None,
    Field(
        description="A fixed bandwidth b; lag j has weight K(j/(b + 1)). Absent: chosen by "
        "`bandwidth_method`."
    ),
]
BandwidthMethodField = Annotated[
    BandwidthMethod,
    Field(
        description="How `bandwidth` is chosen when absent: 12·(T/100)^¼ rounded up (`schwert`), "
        "or from the data and at most T/4 (`newey_west`, `andrews`)."
    ),
]
LongRunVarianceField = Annotated[
    LongRunVariance,
    Field(
        description="How autocorrelation is allowed for: an autoregression on the detrended "
        "series (`ar`) or on the series with a constant (`ar_levels`, not invariant to a slope), "
        "weighted autocovariances (`kernel`), or not at all (`none`)."
    ),
]
