"""The centre and spread of Hansen's (1995) limit, ρ·DF + √(1 − ρ²)·N(0, 1).

Taking them off a statistic at its estimated ρ² leaves a pivot whose distribution hardly depends on
ρ², so error in that estimate hardly affects size. The tables are of the pivot, and make up for
whatever is rough here.
"""

from functools import cache
from typing import Any

import numpy as np
from scipy.special import ndtri

from unitroot.inference.declaration import Declaration
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables.null import TabulatedNull
from unitroot.kernels.compiler import Floats

_CORRELATIONS = np.linspace(0, 1, 21)
_LEVELS = (np.arange(200) + 0.5) / 200


@cache
def _medians_and_spreads(adf: Declaration[Any], trend: str) -> tuple[Floats, Floats]:
    spec = adf.options.parse({"trend": trend, "inference": "asymptotic"})
    null = TabulatedNull(Procedure(adf, spec, adf.shape(adf.grid.limit.lengths[0]))).null()
    taus = np.array([point.value for point in null.critical_values(_LEVELS.tolist())])
    scores = ndtri(_LEVELS)
    five_percent, median = np.transpose(
        [
            np.quantile(np.add.outer(rho * taus, np.sqrt(1 - rho**2) * scores), [0.05, 0.5])
            for rho in _CORRELATIONS
        ]
    )
    return median, median - five_percent


def mixture_standardization(adf: Declaration[Any], trend: str, rho_squared: Any) -> tuple[Any, Any]:
    medians, spreads = _medians_and_spreads(adf, trend)
    rho = np.sqrt(rho_squared)
    return np.interp(rho, _CORRELATIONS, medians), np.interp(rho, _CORRELATIONS, spreads)
