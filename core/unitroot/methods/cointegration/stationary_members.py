"""Telling a relation among series from one series that is stationary by itself."""

from collections.abc import Sequence

import numpy as np
from scipy.special import chdtri

from unitroot.data.members import capitalised, each_of, quoted
from unitroot.kernels.compiler import Floats
from unitroot.kernels.detrending import ols_detrend

MOSTLY = 0.5
"""Spreads that leave less than this share of a series' variance are mostly that series."""
_LEVEL = 0.01


def unexplained_shares(values: Floats, spreads: Floats, terms: int) -> Floats:
    """The share of each series' variance that the spreads and the terms leave."""
    series = ols_detrend(values, max(terms, 1))
    basis = np.linalg.qr(ols_detrend(spreads, max(terms, 1)).T)[0]
    shares: Floats = 1 - np.square(series @ basis).sum(axis=1) / np.square(series).sum(axis=1)
    return shares


def stationary_places(left: Floats, rank: int, weakest: float, is_suspected: bool) -> list[int]:
    """The series that `rank` spreads explain, but for the error in their weights.

    `left` has their `unexplained_shares`, and `weakest` is the likelihood ratio of the last spread.
    Their product is about the ratio for the hypothesis that a series is one of the spreads. If a
    unit root test has already found a stationary series, less is asked.
    """
    bar = MOSTLY if is_suspected else min(chdtri(len(left) - rank, _LEVEL) / weakest, MOSTLY)
    closest = left.argsort()[:rank]
    return sorted(closest[left[closest] < bar].tolist())


def no_relation_but(name: str, how: str = "by itself") -> str:
    return (
        f"That need not be a relation among the series: the spread is mostly {quoted(name)}, which "
        f"looks stationary {how}."
    )


def what_the_rank_shows(rank: int, members: int, stationary: Sequence[str]) -> str:
    """For a rank to which the series in `stationary`, of which there are some, add one each."""
    if rank == members:
        return "That would make every series stationary, which is no relation among them."
    alone = f"{capitalised(each_of(stationary))} is stationary by itself"
    if rank == len(stationary):
        return f"{alone}, which accounts for that rank: no relation among the series was found."
    left = rank - len(stationary)
    return f"{alone}, which leaves {left} relation{'s' * (left > 1)} among the others."
