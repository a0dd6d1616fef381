"""The examples in the OpenAPI document, from the sources and years of `http.examples`."""

from typing import Any

from unitroot_service.http.examples import REAL_GDP

# fmt: off
_CONSUMPTION = [
    2704, 2750, 2898, 3110, 3167, 3117, 3276, 3452, 3598, 3741, 3805, 3802, 3809, 3948,
    4203, 4390, 4601, 4799, 4922, 5140, 5262, 5300, 5343, 5595, 5784, 5997, 6151, 6366,
    6641, 7019, 7389, 7714, 7930, 8081, 8358, 8654, 8888, 9182, 9364, 9195,
]
_INCOME = [
    3035, 3135, 3294, 3550, 3689, 3596, 3736, 3884, 4071, 4210, 4284, 4368, 4464, 4536,
    4771, 5084, 5194, 5346, 5493, 5708, 5831, 5878, 5992, 6248, 6358, 6574, 6706, 6947,
    7242, 7646, 7888, 8235, 8386, 8650, 8986, 9303, 9359, 9789, 9886, 9920,
]
# fmt: on
_PAIR = [{"id": "consumption", "values": _CONSUMPTION}, {"id": "income", "values": _INCOME}]

EXAMPLES: dict[str, dict[str, Any]] = {
    "cointegration": {"series": _PAIR, "transform": "log", "trend": "ct"},
    "panel": {
        "series": [*_PAIR, {"id": "real_gdp", "values": REAL_GDP}],
        "transform": "log",
        "trend": "ct",
    },
}
