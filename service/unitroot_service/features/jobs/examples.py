"""Requests for the OpenAPI document, one of each kind."""

from unitroot_service.http.examples import REAL_GDP

JOB_REQUESTS = {
    "power": {
        "kind": "power",
        "tests": [{"test": "adf", "lags": 0}, {"test": "dfgls", "lags": 0}],
        "nobs": 100,
        "c": [0, -5, -10, -20],
        "replications": 10_000,
        "seed": 1,
    },
    "critical_values": {
        "kind": "critical_values",
        "test": {"test": "adf", "trend": "ct", "lag_method": "bic"},
        "nobs": 80,
        "probabilities": [0.01, 0.05, 0.1],
        "replications": 50_000,
    },
    "power_envelope": {
        "kind": "power_envelope",
        "trend": "c",
        "c": [-5, -10, -20],
        "replications": 10_000,
    },
    "batch": {
        "kind": "batch",
        "series": [{"id": "real_gdp", "values": REAL_GDP}],
        "transform": "log",
        "tests": [{"test": "adf", "trend": "ct", "inference": "bootstrap", "replications": 9_999}],
    },
}
