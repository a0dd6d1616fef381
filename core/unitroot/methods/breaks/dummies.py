"""The terms of a break, as a regression's report names them."""

import numpy as np

from unitroot.parts.equation import Column


def break_columns(nobs: int, after: int, suffix: str = "") -> tuple[Column, Column, Column]:
    """1(t = b + 1), 1(t > b) and (t − b)₊, for a break after b observations."""
    since = np.maximum(np.arange(1.0, nobs + 1) - after, 0)
    return (
        Column(f"impulse{suffix}", 1.0 * (since == 1), None),
        Column(f"step{suffix}", np.sign(since), None),
        Column(f"ramp{suffix}", since, None),
    )


BREAK_WORDS = (
    "From the first observation after a break, step is 1 and ramp counts from 1; impulse is 1 on "
    "that observation alone."
)
