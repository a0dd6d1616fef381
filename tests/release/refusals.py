"""Input that a release refuses, whose codes and field paths programs branch on."""

import base64
from collections.abc import Iterator

_WALK = {"series": "@walk"}
_ADF = {"test": "adf"}

_OF_A_TEST = {
    "too-short": ("adf", {"series": [1.0, 3.0, 2.0]}),
    "too-many-lags": ("adf", {"series": "@short", "lags": 20}),
    "gaps": ("adf", {"series": "@gaps"}),
    "constant": ("kpss", {"series": [2.0] * 30}),
    "straight-line": ("adf", {"series": list(range(30)), "trend": "ct"}),
    "no-logarithm": ("pp", {"series": "@noise", "transform": "log"}),
    "text-value": ("adf", {"series": [1.0, 2.0, "x", *range(20)]}),
    "unknown-field": ("adf", _WALK | {"colour": 1}),
    "unknown-trend": ("dfgls", _WALK | {"trend": "cubic"}),
    "negative-lags": ("adf", _WALK | {"lags": -1}),
    "level": ("adf", _WALK | {"level": 0.9}),
    "lags-and-search": ("adf", _WALK | {"lags": 2, "max_lags": 4}),
    "empty-search": ("adf", _WALK | {"min_lags": 5, "max_lags": 2}),
    "idle-seed": ("adf", _WALK | {"seed": 4}),
    "idle-kernel": ("ers", _WALK | {"kernel": "parzen"}),
    "idle-cbar": ("leybourne-max", _WALK | {"cbar": -5.0}),
    "two-bandwidths": ("pp", _WALK | {"bandwidth": 2, "bandwidth_method": "andrews"}),
    "mpt-after-ols": ("ng-perron", _WALK | {"form": "mpt", "detrending": "ols"}),
    "long-horizon": ("variance-ratio", {"series": "@short", "horizon": 40}),
    "no-covariates": ("cadf", _WALK),
    "short-covariate": ("cadf", _WALK | {"covariates": ["@short"]}),
    "no-period": ("hegy", _WALK),
    "no-break": ("perron", _WALK),
    "idle-harmonic": ("hegy", _WALK | {"period": 4, "harmonic": 1}),
    "long-window": ("sadf", {"series": "@short", "min_window": 40}),
    "few-dates": ("adf", _WALK | {"dates": ["2020"]}),
}

_OF_A_ROUTE = {
    "no-series": ("tests/adf", {}),
    "unknown-test": ("tests/nothing", _WALK),
    "dear-bootstrap": (
        "tests/zivot-andrews",
        {"series": "@long", "inference": "bootstrap", "replications": 99_999, "lags": 200},
    ),
    "lag-limit": ("tests/adf", {"series": "@long", "lags": 600}),
    "analysis-too-short": ("analysis", {"series": [1.0, 2.0]}),
    "confidence": ("root-interval", _WALK | {"confidence": 1.5}),
    "no-nuisance": ("critical-values", {"test": {"test": "cadf"}, "nobs": 100}),
    "resampled-table": ("critical-values", {"test": _ADF | {"inference": "bootstrap"}, "nobs": 50}),
    "nested-option": (
        "batch",
        {"series": [{"id": "a", "values": "@walk"}], "tests": [_ADF, _ADF | {"lags": -1}]},
    ),
    "rho-and-c": ("jobs", {"kind": "power", "tests": [_ADF], "nobs": 50, "rho": [1], "c": [0]}),
    "dear-job": (
        "jobs",
        {"kind": "critical_values", "test": _ADF, "nobs": 1000, "replications": 10**11},
    ),
}

_OF_A_FUNCTION = {
    "analysis-too-short": ("analyze", [[1.0, 2.0]], {}),
    "confidence": ("root_interval", ["@walk"], {"confidence": 1.5}),
    "no-nuisance": ("look_up_critical_values", ["cadf"], {"nobs": 100}),
    "adjust": ("batch", [{"a": "@walk"}, ["adf"]], {"adjust": "nothing"}),
    "no-roots": ("power_study", [["adf"]], {"nobs": 50}),
    "few-replications": ("simulate_critical_values", ["adf"], {"nobs": 50, "replications": 1}),
}


def cases() -> Iterator[tuple[str, dict]]:
    routes, functions = dict(_OF_A_ROUTE), dict(_OF_A_FUNCTION)
    for name, (test, body) in _OF_A_TEST.items():
        routes[name] = (f"tests/{test}", body)
        options = {key: value for key, value in body.items() if key != "series"}
        functions[name] = (test.replace("-", "_"), [body["series"]], options)
    for name, (route, body) in routes.items():
        yield f"http/refused/{name}", {"method": "POST", "url": f"/v1/{route}", "body": body}
    for name, (function, arguments, options) in functions.items():
        call = {"function": function, "arguments": arguments, "options": options}
        yield f"library/refused/{name}", call
    for name, media_type in (("malformed", "application/json"), ("media-type", "text/xml")):
        raw = {"file": base64.b64encode(b"{").decode(), "headers": {"Content-Type": media_type}}
        yield f"http/refused/{name}", {"method": "POST", "url": "/v1/tests/adf"} | raw
    for name, url in {
        "method": "/v1/tests/adf",
        "unknown-job": f"/v1/jobs/{'0' * 32}",
        "page-size": "/v1/jobs?limit=0",
    }.items():
        yield f"http/refused/{name}", {"method": "GET", "url": url}
