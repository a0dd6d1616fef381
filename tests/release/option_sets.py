"""The option sets that each test is pinned in. Together they use every option of every test."""

_BOOTSTRAP = {"inference": "bootstrap", "replications": 199, "seed": 5}
_SEARCH = {"lag_method": "bic", "min_lags": 1, "max_lags": 3}
_OWN = _SEARCH | {"lag_detrending": "own"}
_PARZEN = {"kernel": "parzen", "bandwidth_method": "andrews"}
_KERNEL = {"long_run_variance": "kernel"}

# These have shipped tables, or need none, so they are asked of several series.
SHIPPED = {
    "adf": [
        *({"trend": trend} for trend in ("n", "ct", "ctt")),
        {"form": "rho", "lags": 0},
        {"lag_method": "bic"},
        {"lag_method": "maic", "trend": "ct"},
    ],
    "bhargava": [{"trend": "ct"}],
    "cadf": [{"trend": "ct"}, {"trend": "n", "lags": 0}],
    "dfgls": [{"trend": "ct"}, {"lags": 0}, {"lag_method": "maic"}],
    "dfgls-u": [{"trend": "ct"}, {"lags": 0}],
    "elliott-jansson": [{"trend": "ct"}, {"trend": "ct", "covariate_trend": "c"}, {"lags": 0}],
    "ers": [{"trend": "ct"}, {"trend": "n"}, {"form": "lmp"}, {"lags": 0}],
    "kpss": [{"trend": "ct"}, {"bandwidth": 0}],
    "leybourne-max": [{"trend": "ct"}, {"lags": 0}],
    "muller-elliott": [{"trend": "ct"}, {"lags": 0}],
    "ng-perron": [{"trend": "ct"}, {"form": "mza"}, {"form": "msb"}, {"form": "mpt", "lags": 0}],
    "pp": [{"trend": "ct"}, {"trend": "n"}, {"form": "rho"}, {"bandwidth": 0}],
    "rals": [{"trend": "ct"}, {"lags": 0}],
    "recursive-df": [{"trend": "ct"}, {"lags": 0}],
    "schmidt-phillips": [{"degree": 2}, {"degree": 4}, {"form": "rho"}, {"lags": 0}],
    "union": [{"trend": "c"}, {"trend": "ct"}, {"lags": 0}],
    "variance-ratio": [{"trend": "n"}],
    "weighted-symmetric": [{"trend": "ct"}, {"lags": 0}],
    "zivot-andrews": [{"break_in": "trend"}, {"break_in": "both"}, {"lags": 0}],
    "canova-hansen": [
        {"trend": "ct"},
        {"form": "pi"},
        {"form": "pair", "harmonic": 1},
        {"period": 12},
    ],
    "gsadf": [{"lags": 1}, {"form": "bsadf"}],
    "hegy": [{"form": form} for form in ("zero", "pi", "all")]
    + [{"form": "pair", "harmonic": 1}, {"trend": "ct", "lags": 0}, {"period": 7}]
    + [{"trend": "n", "seasonal_dummies": False}],
    "lee-strazicich": [{"break_in": "both"}, {"breaks": 2, "lags": 0}],
    "leybourne-mccabe": [{"trend": "ct"}, {"lags": 0}, {"estimator": "two_stage"}],
    "long-memory": [{"trend": "ct"}, {"form": "lw"}, {"form": "gph"}],
    "ocsb": [{"lags": 0}, {"period": 12}],
    "perron": [{"break_in": "trend"}, {"break_in": "both", "lags": 0}],
    "sadf": [{"lags": 1}],
}

# These would each simulate a table, so they are asked of the limit and of the bootstrap.
UNSHIPPED = {
    "adf": [_SEARCH, {"lag_method": "t_stat"}, {"lag_method": "mbic"}, {"lags": 4, "form": "rho"}],
    "bhargava": [{}],
    "cadf": [
        _SEARCH | {"covariate_lags": 1, "covariate_leads": 2},
        {"kernel": "bartlett", "bandwidth": 4},
        {"kernel": "quadratic_spectral", "bandwidth_method": "newey_west"},
    ],
    "dfgls": [_OWN, {"cbar": -10.0}],
    "dfgls-u": [_OWN, {"cbar": -7.0}],
    "elliott-jansson": [_SEARCH, {"lags": 2, "trend": "n"}],
    "ers": [_OWN, _KERNEL | _PARZEN, _KERNEL | {"bandwidth": 3}, {"cbar": -10.0}]
    + [{"long_run_variance": name} for name in ("ar_levels", "none")],
    "kpss": [_PARZEN, {"bandwidth_method": "schwert"}, {"long_run_variance": "none"}],
    "leybourne-max": [_OWN | {"detrending": "gls", "cbar": -9.0}, {"detrending": "recursive"}],
    "muller-elliott": [
        _OWN,
        _KERNEL | _PARZEN,
        _KERNEL | {"bandwidth": 3},
        {"kappa": 2.0, "cbar": -8.0},
    ],
    "ng-perron": [
        _OWN,
        _KERNEL | _PARZEN,
        _KERNEL | {"bandwidth": 3},
        {"detrending": "ols"},
        {"cbar": -10.0},
    ],
    "pp": [
        _PARZEN,
        {"kernel": "quadratic_spectral", "bandwidth_method": "newey_west"},
        _OWN | {"long_run_variance": "ar"},
        {"long_run_variance": "ar", "lags": 2},
    ],
    "rals": [_SEARCH],
    "recursive-df": [_OWN],
    "schmidt-phillips": [_SEARCH, {"correction": "none", "degree": 3}]
    + [{"correction": "kernel"} | rule for rule in (_PARZEN, {"bandwidth": 3})],
    "union": [_SEARCH],
    "variance-ratio": [{"horizon": 8}],
    "weighted-symmetric": [_OWN | {"detrending": "gls_u", "cbar": -9.0}, {"detrending": "gls"}],
    "zivot-andrews": [_SEARCH, {"trim": 0.25}],
    "canova-hansen": [{"lagged_level": True, "bandwidth": 3}],
    "gsadf": [{"min_window": 150}],
    "hegy": [_SEARCH],
    "lee-strazicich": [_SEARCH | {"trim": 0.4}],
    "leybourne-mccabe": [{"lags": 2}],
    "long-memory": [{"bandwidth": 20, "null_d": 0}],
    "ocsb": [_SEARCH],
    "perron": [_SEARCH],
    "sadf": [{"min_window": 40}],
}

# Tables simulated on demand, whose draws are seeded by the options.
SIMULATED = [
    ("adf", "short", {"lags": 2}),
    ("adf", "gnp", {"lag_method": "t_stat", "max_lags": 2}),
    ("cadf", "short", {"lags": 1, "covariate_lags": 1}),
    ("dfgls", "short", {"cbar": -10.0, "lags": 1}),
    ("elliott-jansson", "short", {"cbar": -9.0, "lags": 0}),
    ("kpss", "short", _PARZEN),
    ("ng-perron", "short", {"detrending": "ols", "lags": 1}),
    ("pp", "gnp", {"bandwidth": 3}),
    ("union", "short", {"lags": 1}),
    ("variance-ratio", "gnp", {"horizon": 4}),
    ("zivot-andrews", "short", {"trim": 0.25, "lags": 1}),
]

WITH_COVARIATES = ("cadf", "elliott-jansson")
# Another c̄, κ, trim or detrending has a limit of its own, which is slow to simulate.
_OWN_LIMIT = {"cbar", "kappa", "trim", "detrending", "min_window"}
WITHOUT_LIMIT = ("lee-strazicich",)
_SEASONAL = ("canova-hansen", "hegy", "ocsb")
# Their time grows with the square of the length, or their tables end early.
_SLOW_WHEN_LONG = ("gsadf", "lee-strazicich", "leybourne-mccabe", "sadf")


def series_for(test: str) -> tuple[str, ...]:
    return ("walk", "gnp", "short", "noise") + (() if test in _SLOW_WHEN_LONG else ("long",))


def with_required(test: str, options: dict) -> dict:
    if test == "perron" and "break_after_date" not in options:
        return {"break_after": 12} | options
    return {"period": 4} | options if test in _SEASONAL else options


def seasonal(test: str) -> dict:
    """A period, which would have most tests simulate a table of their own."""
    if test in ("adf", "kpss", *_SEASONAL):
        return {"period": 4}
    return {"period": 4} | inferences(test, {})[0]


def inferences(test: str, options: dict) -> list[dict]:
    """The quick ways to a p-value for options that have no shipped table."""
    if test in (*WITH_COVARIATES, *_SEASONAL, "kpss", "leybourne-mccabe", "long-memory"):
        return [{"inference": "asymptotic"}]
    if test in WITHOUT_LIMIT:
        return [_BOOTSTRAP]
    return [_BOOTSTRAP] + ([] if _OWN_LIMIT & options.keys() else [{"inference": "asymptotic"}])
