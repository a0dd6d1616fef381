"""The examples in the OpenAPI document."""

from typing import Any

from unitroot_service.http.examples import CONSUMPTION, INCOME, REAL_GDP

_PAIR = [{"id": "consumption", "values": CONSUMPTION}, {"id": "income", "values": INCOME}]

EXAMPLES: dict[str, dict[str, Any]] = {
    "cointegration": {"series": _PAIR, "transform": "log", "trend": "ct"},
    "panel": {
        "series": [*_PAIR, {"id": "real_gdp", "values": REAL_GDP}],
        "transform": "log",
        "trend": "ct",
    },
}
