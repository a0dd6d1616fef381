"""What the cointegration tests share: their limits, their words and the units of their weights."""

import math

import numpy as np

from unitroot import costs
from unitroot.data.group import Group, Requirements
from unitroot.data.members import named
from unitroot.data.sample import Outcome, Shape
from unitroot.errors import UnitRootError
from unitroot.inference.declaration import decision
from unitroot.inference.spec import Spec
from unitroot.kernels.compiler import Floats

REQUIREMENTS = Requirements(most_members=12, regresses_across=True)


def no_cointegration(spec: Spec, reject: bool) -> str:
    return decision("The absence of cointegration", reject, spec.level)


def refuse_fewer_than(needed: int, shape: Shape) -> None:
    if shape.nobs < needed:
        raise UnitRootError(
            "series_too_short",
            f"With {shape.members} series this test needs at least {needed} values of each, and "
            f"there are {shape.nobs}. Send longer series, or fewer.",
            ("series",),
        )


def spread_cost(shape: Shape) -> float:
    """That of regressing the first series on the others."""
    return costs.passes(shape.nobs + 20, shape.members * (1.5 + shape.members / 4))


def spread_weights(slopes: Floats) -> Floats:
    """(rows, 1, members): the one vector of a regression of the first series on the others."""
    weights = np.ones((len(slopes), 1, slopes.shape[1] + 1))
    weights[:, 0, 1:] = -slopes
    return weights


def vectors_of(outcome: Outcome) -> Floats:
    """(rows, vectors, members): the weights of the scaled series, 1 for the first."""
    assert outcome.arrays is not None
    vectors: Floats = outcome.arrays["vectors"]
    return vectors


def _too_far_apart(group: Group, first: int, other: int) -> UnitRootError:
    return UnitRootError(
        "invalid_request",
        f"The sizes of {named([group.ids[first], group.ids[other]])} differ so much that their "
        "ratio is too large for a 64-bit float. Rescale them.",
        ("series", int(other)),
    )


def unscaled(group: Group, weight: float, first: int, other: int) -> float:
    """The weight of one series in the caller's units, in a spread where `first` has weight 1."""
    try:
        return math.ldexp(weight, group.exponents[first] - group.exponents[other])
    except OverflowError:
        raise _too_far_apart(group, first, other) from None


def by_id(group: Group, rows: Floats, power: int = 1) -> list[dict[str, float]]:
    """Rows of weights `unscaled`, with the first series as `first`. Loadings have `power` −1."""
    shifts = [power * (group.exponents[0] - exponent) for exponent in group.exponents]
    try:
        return [
            dict(zip(group.ids, map(math.ldexp, row, shifts), strict=True)) for row in rows.tolist()
        ]
    except OverflowError:
        raise _too_far_apart(group, 0, shifts.index(max(shifts))) from None
