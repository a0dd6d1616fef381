"""τ(a, e): the ADF t-ratio, with a constant, of yₐ…yₑ alone."""

import math
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from pydantic import Field

from unitroot import costs
from unitroot.data.sample import Form, Outcome, Shape
from unitroot.errors import UnitRootError
from unitroot.inference import fields
from unitroot.inference.options import BootstrapOptions, PeriodOption
from unitroot.inference.spec import InferenceChoice
from unitroot.interrupt import checkpoint
from unitroot.kernels.compiler import Floats
from unitroot.kernels.windows import scan_windows
from unitroot.parts.statistic import Options, Part

# Each start keeps the square of this in memory.
_MOST_LAGS = 500
_STARTS_SIDE_BY_SIDE = 128
_PIECE_SECONDS = 0.1


class WindowSpec(PeriodOption, BootstrapOptions):
    inference: InferenceChoice = "finite_sample"
    """Where the p-value comes from: this very procedure on series of this length
    (`finite_sample`), its limit (`asymptotic`), or a wild `bootstrap` of the changes, which allows
    for shifting volatility. `auto` always takes the bootstrap."""
    lags: fields.Count = 0
    """The count of lagged differences in every window."""
    min_window: Annotated[int, Field(ge=5, le=10**9)] | None = None
    """The observations in the shortest window, at least 2·`lags` + 5. Absent: 0.01·T + 1.8·√T,
    rounded down."""


@dataclass(frozen=True)
class Windows(Part):
    nobs: int
    shortest: int
    lags: int

    @property
    def ends(self) -> int:
        """How many observations can end a window; as many can start one."""
        return self.nobs - self.shortest + 1

    def largest_taus(self, block: Floats, starts: int) -> Floats:
        """For e = w…T, the largest τ(a, e) over a ≤ `starts`. NaN where no window can be fitted."""
        scores = np.full((len(block), self.ends), -np.inf)
        pieces = math.ceil(len(block) * self.cost(starts) / _PIECE_SECONDS)
        step = _STARTS_SIDE_BY_SIDE * math.ceil(starts / pieces / _STARTS_SIDE_BY_SIDE)
        for first in range(0, starts, step):
            checkpoint()
            scan_windows(
                block, self.lags, self.shortest, (first, min(first + step, starts)), scores
            )
        taus = np.copysign(np.sqrt(np.abs(scores)), scores)
        return np.where(np.isfinite(taus), taus, np.nan)

    def outcome(self, statistics: dict[Form, Floats], path: Floats) -> Outcome:
        lags = np.full(len(path), self.lags)
        return Outcome(statistics, self.nobs - 1 - lags, lags, arrays={"path": path})

    def cost(self, starts: int) -> float:
        lags, groups = self.lags, math.ceil(starts / _STARTS_SIDE_BY_SIDE)
        rows = self.nobs - (groups - 1) * _STARTS_SIDE_BY_SIDE / 2
        each_row = 50 + 30 * lags + 1.5 * lags**2 if lags else 20
        each_window = 1.5 + 1.2 * lags + 0.15 * lags**2
        side_by_side = min(starts, _STARTS_SIDE_BY_SIDE)
        scanning = groups * rows * (each_row + side_by_side * each_window) * costs.NANOSECOND
        return scanning + costs.passes(self.ends, 8)

    def defaults(self) -> Options:
        return {"min_window": self.shortest}

    def lag_span(self) -> int:
        return self.lags

    def scaled(self, factor: float) -> Options:
        return {"min_window": round(self.shortest * factor), "lags": round(self.lags * factor)}

    def corrects_autocorrelation(self) -> bool:
        return self.lags > 0


def default_window(nobs: int) -> int:
    """⌊0.01·T + 1.8·√T⌋ (Phillips, Shi and Yu 2015), in integers so that no rounding moves it."""
    return (nobs + math.isqrt(180**2 * nobs)) // 100


def windows(choice: WindowSpec, shape: Shape) -> Windows:
    """Resolve the options. Raises if they do not fit."""
    nobs, shortest = shape.nobs, choice.min_window or default_window(shape.nobs)
    if shortest > nobs:
        raise UnitRootError(
            "invalid_request",
            f"`min_window` is {shortest}, but the series has {nobs} values. Lower it.",
            ("min_window",),
        )
    most = min((shortest - 5) // 2, _MOST_LAGS)
    if choice.lags > most:
        raise UnitRootError(
            "too_many_lags",
            f"`lags` is {choice.lags}, but at most {most} lags fit a window of {shortest} values. "
            f"Use {most} or fewer, or raise `min_window`.",
            ("lags",),
        )
    return Windows(nobs, shortest, choice.lags)


def largest(taus: Floats) -> Floats:
    """Each row's largest, passing over NaN."""
    result: Floats = np.fmax.reduce(taus, axis=1)
    return result
