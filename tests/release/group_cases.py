"""Cases for the tests of groups, and the screen of pairs. Together they use every option."""

from tests.release.case_forms import Cases, call, label, members, post, with_frame

UNITS = [f"unit {number}" for number in range(5)]
TIED = ["leader", "follower", "stranger"]

_LIMIT = {"inference": "asymptotic"}
_SEARCH = {"lag_method": "bic", "min_lags": 1, "max_lags": 2}
# The defaults, spelled out: any other search has a panel test simulate for seconds.
_USUAL = {"lag_method": "aic", "min_lags": 0, "max_lags": 11}
_PARZEN = {"kernel": "parzen", "bandwidth_method": "andrews"}

PANEL = {
    "cd": [{"trend": "ct"}, {"lags": 0}, _SEARCH | _LIMIT, {"residuals": "levels"} | _LIMIT],
    "cips": [
        {"lags": 0},
        {"inference": "finite_sample"},
        {"trend": "ct", "truncated": True, "lags": 0},
    ],
    "fisher": [
        *({"form": form} for form in ("pm", "z", "logit")),
        {"trend": "ct", "lags": 0},
        _USUAL | {"demean": False},
        _LIMIT,
    ],
    "hadri": [
        _PARZEN | {"trend": "ct"} | _LIMIT,
        {"bandwidth": 2, "variance": "pooled", "demean": True} | _LIMIT,
    ],
    "ips": [{"lags": 0}, _USUAL | {"trend": "c", "demean": False} | _LIMIT],
    "llc": [{"lags": 0}, _USUAL | {"trend": "c", "demean": False} | _LIMIT],
}
COINTEGRATION = {
    "engle-granger": [
        *({"trend": trend} for trend in ("n", "ct", "ctt")),
        _SEARCH | _LIMIT,
        {"lags": 0},
    ],
    "johansen": [
        *({"trend": trend} for trend in ("n", "rc", "rct", "ct")),
        {"form": "max_eigenvalue", "rank": 1, "lags": 0},
        _SEARCH | _LIMIT,
        {"inference": "bootstrap", "replications": 99, "seed": 5, "lags": 1},
    ],
    "phillips-ouliaris": [
        *({"form": form} for form in ("za", "pu", "pz")),
        {"trend": "ct", "bandwidth": 0},
        _PARZEN | _LIMIT,
    ],
}


def cases() -> Cases:
    yield from _tests("panel", PANEL, UNITS)
    yield from _tests("cointegration", COINTEGRATION, TIED)
    yield from _pairs()
    yield from _tables()
    yield from _refusals()


def _columns(names: list[str]) -> dict:
    return {name: f"@{name}" for name in names}


def _tests(family: str, tests: dict, names: list[str]) -> Cases:
    prepared = {"transform": "log", "difference": 1, "missing": "drop", "level": 0.1}
    for test, option_sets in tests.items():
        route, function = f"{family}/{test}", test.replace("-", "_")
        for options in ({}, prepared, *option_sets):
            name = f"{route}/{label(options)}"
            yield post(name, route, {"series": members(*names)} | options)
            case = call(name, function, _columns(names), **options)
            yield case if options else with_frame(case)
        dated = members("gdp", "rate", "prices", dates="@quarters")
        yield post(f"{route}/dated", route, {"series": dated})
        frame = {"as": "frame", "of": _columns(names[:3])}
        yield call(f"{route}/frame", function, frame, dates="@years")
    if family == "panel":
        for test in ("ips", "llc"):
            options = {"trend": "ct", "demean": True, "lags": 1}
            yield call(f"panel/{test}/simulated", test, _columns(names[:3]), **options)
        uneven = members("walk", "noise", "gnp", "gaps")
        for test in ("fisher", "ips"):
            yield post(
                f"panel/{test}/uneven", f"panel/{test}", {"series": uneven, "missing": "drop"}
            )


def _pairs() -> Cases:
    columns = _columns(TIED + UNITS[:2])
    yield with_frame(call("pairs/defaults", "pairs", columns))
    yield call("pairs/johansen", "pairs", columns, "johansen", adjust="holm", top=3)
    test = {"test": "phillips-ouliaris", "trend": "ct"}
    prepared = {"transform": "log", "difference": 1, "missing": "drop", "dates": "@years"}
    yield call("pairs/prepared", "pairs", columns, test, adjust="none", **prepared)


def _tables() -> Cases:
    for test in (*COINTEGRATION, "cd", "cips", "hadri", "ips", "llc"):
        fields = {"nobs": 60, "series_count": 3 if test in COINTEGRATION else 5}
        name = f"critical-values/{test}"
        yield post(name, "critical-values", {"test": {"test": test}, "statistic": 1.5} | fields)
        yield call(name, "look_up_critical_values", test, **fields, levels=[0.025, 0.2])
        size = {"replications": 500, "seed": 11, "probabilities": [0.05, 0.5]}
        yield call(f"studies/quantiles/{test}", "simulate_critical_values", test, **fields, **size)


def _refusals() -> Cases:
    for name, (route, body) in {
        "one-series": ("cointegration/engle-granger", {"series": members("walk")}),
        "unequal-lengths": ("cointegration/johansen", {"series": members("walk", "noise")}),
        "same-ids": ("panel/ips", {"series": members("walk", "walk", "noise")}),
        "high-rank": ("cointegration/johansen", {"series": members(*TIED), "rank": 3}),
        "gaps-in-a-panel": ("panel/fisher", {"series": members("walk", "gaps", "noise")}),
    }.items():
        yield post(f"refused/{name}", route, body)
    yield call("refused/one-series", "pairs", _columns(["walk"]))
    yield call("refused/unequal-lengths", "cips", _columns(["walk", "noise", "gnp"]))
