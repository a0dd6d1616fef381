"""Refusing the series of a group that add nothing to the others."""

from collections.abc import Sequence

import numpy as np

from unitroot.data.members import named, quoted
from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats
from unitroot.kernels.detrending import ols_detrend
from unitroot.kernels.draws import generator
from unitroot.kernels.spreads import COLLINEAR, first_dependent

# A series with less than this share in an exact sum is there by rounding error.
_SMALLEST_SHARE = 1e-5


def _refusal(ids: Sequence[str], index: int, others: Sequence[int]) -> UnitRootError:
    name = quoted(ids[index])
    detail = f"Series {name} is an exact trend, so it has no random part to test. Leave it out."
    if len(others):
        relation = "sum of multiples of them" if others[1:] else "multiple of it"
        detail = (
            f"Series {name} is collinear with {named(ids[other] for other in others)}: apart from "
            f"a constant or a trend, it is an exact {relation}. Leave one of these series out."
        )
    return UnitRootError("deterministic_series", detail, ("series", index))


def refuse_sums(ids: Sequence[str], values: Floats, terms: int = 2) -> None:
    """Refuse a series that the others and the deterministic terms fit exactly."""
    index, coefficients = first_dependent(values, terms)
    if index < len(values):
        sizes = np.linalg.norm(ols_detrend(values[: index + 1], terms), axis=1)
        shares = np.abs(coefficients[:index]) * sizes[:index] / sizes[index]
        raise _refusal(ids, index, np.flatnonzero(shares > _SMALLEST_SHARE).tolist())


def refuse_copies(ids: Sequence[str], places: Sequence[int], values: Floats) -> None:
    """Refuse a series that one other and a line fit exactly, without comparing every pair.

    Row i of `values` is series `places[i]`.
    """
    shapes = ols_detrend(values, 2)
    if len(lines := np.flatnonzero(np.isnan(shapes[:, 0]))):
        raise _refusal(ids, places[lines[0]], [])
    shapes /= np.sqrt(np.einsum("ij,ij->i", shapes, shapes))[:, np.newaxis]
    # Copies have the same shadow on any direction, so sorting by it makes them neighbours.
    direction = generator(0).standard_normal(shapes.shape[1])
    shadows = np.abs(shapes @ direction) / np.linalg.norm(direction)
    order = shadows.argsort(kind="stable")
    ends = shadows[order].searchsorted(shadows[order] + COLLINEAR, "right")
    for start in np.flatnonzero(ends > np.arange(1, len(order) + 1)):
        for other in order[start + 1 : ends[start]]:
            first, second = sorted((order[start], other))
            left = shapes[second] - (shapes[second] @ shapes[first]) * shapes[first]
            if np.linalg.norm(left) <= COLLINEAR:
                raise _refusal(ids, places[second], [places[first]])
