"""Levin, Lin and Chu's (2002) adjusted t*, for comparison with the programs that print it."""

import numpy as np

from unitroot.kernels.compiler import Floats
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.long_run_variance import WINDOWS, kernel_estimates

# Their table 2, by the count of deterministic terms. Its limit stands beyond 250 rows.
_ROWS = (25, 30, 35, 40, 45, 50, 60, 70, 80, 90, 100, 250)
_MEANS = (
    (4, 3, 2, 2, 1, 1, 1, 0, 0, 0, 0, 0, 0),
    (-554, -546, -541, -537, -533, -531, -527, -524, -521, -520, -518, -509, -500),
    (-703, -674, -653, -637, -624, -614, -598, -587, -578, -571, -566, -533, -500),
)
_DEVIATIONS = (
    (1049, 1035, 1027, 1021, 1017, 1014, 1011, 1008, 1007, 1006, 1005, 1001, 1000),
    (919, 889, 867, 850, 837, 826, 810, 798, 789, 782, 776, 742, 707),
    (1003, 949, 906, 871, 842, 818, 780, 751, 728, 710, 695, 603, 500),
)


def _looked_up(thousandths: tuple[int, ...], rows: float) -> float:
    return float(np.interp(rows, _ROWS, thousandths[:-1], right=thousandths[-1])) / 1000


def adjusted_t(units: Floats, terms: int, variances: Floats, means: Floats) -> float:
    """t* = (t − Nn·S·se(δ)·μ*/σ²)/σ*, where S is the mean over the units of the long-run standard
    deviation of the changes over that of the errors, whose `variances` are given.

    `means` are those of `Llc.unit_terms`. The bandwidth is 3.21·T^⅓, rounded down as in Stata.
    """
    members, nobs = units.shape
    bandwidths = np.full(members, min(int(3.21 * nobs ** (1 / 3)), nobs - 2))
    changes = ols_detrend(np.diff(units), terms)
    long_run = kernel_estimates(changes, WINDOWS["bartlett"], bandwidths)
    ratio = np.mean(np.sqrt(long_run / variances))
    products, levels, squares, rows = means
    variance = (squares - products**2 / levels) / rows
    error = np.sqrt(variance / (members * levels))
    bias = members * rows * ratio * error / variance * _looked_up(_MEANS[terms], rows)
    return float((products / levels / error - bias) / _looked_up(_DEVIATIONS[terms], rows))
