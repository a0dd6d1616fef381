"""The breaks and explosive stretches of a power study's process."""

import math
from collections.abc import Sequence
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats
from unitroot.kernels.draws import accumulate
from unitroot.models import Input

_Moderate = Annotated[float, Field(ge=-1e6, le=1e6)]


def _count(fraction: float, nobs: int) -> int:
    """⌊fraction·T⌋, where 0.29 of 100 is 29."""
    return math.floor(fraction * nobs + 1e-9)


class Break(Input):
    """A change in the level of y, in its slope, or in both, after observation ⌊fraction·T⌋."""

    fraction: Annotated[float, Field(gt=0, lt=1)]
    """The share of the sample before the break."""
    level: _Moderate = 0.0
    """What is added to every later value."""
    slope: _Moderate = 0.0
    """What is added to the trend per observation."""

    def shift(self, nobs: int) -> Floats:
        since = np.arange(1.0, nobs + 1) - _count(self.fraction, nobs)
        return np.where(since > 0, self.level + self.slope * since, 0.0)


class ExplosiveStretch(Input):
    """Observations ⌊start·T⌋ + 1 to ⌊end·T⌋, over which `root` takes the place of ρ."""

    start: Annotated[float, Field(ge=0, lt=1)]
    """The share of the sample before the stretch."""
    end: Annotated[float, Field(gt=0, le=1)] = 1.0
    """The share of the sample up to its last observation."""
    root: Annotated[float, Field(gt=1, le=10)]
    """The factor by which u grows each observation. u grows away from 0, so give the process an
    `initial_value` for a bubble that starts at once."""
    collapse: bool = False
    """Whether u then goes on from its value before the stretch, rather than from its last."""

    def span(self, nobs: int) -> tuple[int, int]:
        return _count(self.start, nobs), _count(self.end, nobs)

    def growth(self, nobs: int) -> float:
        """The logarithm of the factor by which u grows in all."""
        first, end = self.span(nobs)
        return (end - first) * math.log(self.root)

    @model_validator(mode="after")
    def _refuse_no_length(self) -> Self:
        if self.end <= self.start:
            raise UnitRootError("invalid_request", "`end` must be above `start`.", ("end",))
        return self


def accumulate_through(
    stretches: Sequence[ExplosiveStretch], errors: Floats, rho: float, starts: Floats
) -> Floats:
    """u = ρ·u₋₁ + v from u₀ = `starts`, with each stretch's root in place of ρ while it lasts."""
    nobs, pieces, done = errors.shape[1], [], 0

    def extend(end: int, root: float, previous: Floats) -> Floats:
        pieces.append(accumulate(np.ascontiguousarray(errors[:, done:end]), root, previous))
        return pieces[-1][:, -1].copy() if end > done else previous

    for stretch in stretches:
        first, end = stretch.span(nobs)
        before, done = extend(first, rho, starts), first
        top, done = extend(end, stretch.root, before), end
        starts = before if stretch.collapse else top
    extend(nobs, rho, starts)
    return np.hstack(pieces)
