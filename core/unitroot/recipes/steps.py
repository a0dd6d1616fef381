"""The steps of a recipe. Each applies itself, undoes itself and says itself.

A step works on values at consecutive places, with NaN where there is none. Place 0 is that of the
first value analysed. These models are a stored format: add to them, and change nothing.
"""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, model_validator

from unitroot.data.patterns import takes_means
from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats, Integers

Place = Annotated[int, Field(ge=0, le=10**9)]
_MOST_HARMONICS = 16


class Stored(BaseModel):
    """Refuses a field that it does not know, which would otherwise be ignored in silence."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        strict=True,
        allow_inf_nan=False,
        use_attribute_docstrings=True,
    )


class OutsideDomainError(Exception):
    """A step cannot take the value at this place."""

    def __init__(self, place: int, needs: str) -> None:
        self.place, self.needs = place, needs


class Step(Stored):
    op: str

    def apply(self, values: Floats, places: Integers) -> Floats:
        raise NotImplementedError

    def undo(self, treated: Floats, places: Integers, before: Floats) -> Floats:
        """`before` has the values that this step was given, up to the first of `places`."""
        raise NotImplementedError

    def words(self) -> str:
        """An imperative; empty if the step only follows from the caller's options."""
        raise NotImplementedError

    def depends_on_place(self) -> bool:
        return False


def _check_paired(places: list[int], *numbers: list[float]) -> None:
    if any(len(each) != len(places) for each in numbers):
        raise ValueError("its lists must be of one length")
    if places != sorted(set(places)):
        raise ValueError("its places must increase")


def _inside(own: list[int], places: Integers) -> tuple[Integers, Integers]:
    """Which of a step's own places the stretch covers, and where in it they are."""
    offsets = np.array(own, np.int64) - places[0]
    chosen = np.flatnonzero((offsets >= 0) & (offsets < len(places)))
    return chosen, offsets[chosen]


class Zeros(Step):
    """Missing values are zeros."""

    op: Literal["zeros"] = "zeros"

    def apply(self, values: Floats, places: Integers) -> Floats:
        return np.where(np.isnan(values) & (places >= 0), 0.0, values)

    def undo(self, treated: Floats, places: Integers, before: Floats) -> Floats:
        return treated

    def words(self) -> str:
        return ""


class FillGaps(Step):
    """The analysed series' gaps get these values, if they are still missing."""

    op: Literal["fill_gaps"] = "fill_gaps"
    places: list[Place]
    values: list[float]

    @model_validator(mode="after")
    def _check(self) -> Self:
        _check_paired(self.places, self.values)
        return self

    def apply(self, values: Floats, places: Integers) -> Floats:
        (chosen, at), filled = _inside(self.places, places), values.copy()
        filled[at] = np.where(np.isnan(values[at]), np.array(self.values)[chosen], values[at])
        return filled

    def undo(self, treated: Floats, places: Integers, before: Floats) -> Floats:
        return treated

    def words(self) -> str:
        return "fill in the gap" if len(self.places) == 1 else "fill in the gaps"

    def depends_on_place(self) -> bool:
        return True


class FillSpikes(Step):
    """The spikes, which were `originals`, are replaced by these values."""

    op: Literal["fill_spikes"] = "fill_spikes"
    places: list[Place]
    values: list[float]
    originals: list[float]

    @model_validator(mode="after")
    def _check(self) -> Self:
        _check_paired(self.places, self.values, self.originals)
        return self

    def apply(self, values: Floats, places: Integers) -> Floats:
        (chosen, at), filled = _inside(self.places, places), values.copy()
        filled[at] = np.array(self.values)[chosen]
        return filled

    def undo(self, treated: Floats, places: Integers, before: Floats) -> Floats:
        (chosen, at), restored = _inside(self.places, places), treated.copy()
        restored[at] -= np.array(self.values)[chosen]
        restored[at] += np.array(self.originals)[chosen]
        return restored

    def words(self) -> str:
        return "fill in the spike" if len(self.places) == 1 else "fill in the spikes"

    def depends_on_place(self) -> bool:
        return True


class Logarithm(Step):
    """ln y, or ln(1 + y)."""

    op: Literal["log", "log1p"]

    def apply(self, values: Floats, places: Integers) -> Floats:
        lowest, needs = (0, "positive values") if self.op == "log" else (-1, "values above -1")
        if len(bad := places[values <= lowest]):
            raise OutsideDomainError(int(bad[0]), needs)
        return np.log(values) if self.op == "log" else np.log1p(values)

    def undo(self, treated: Floats, places: Integers, before: Floats) -> Floats:
        return np.exp(treated) if self.op == "log" else np.expm1(treated)

    def words(self) -> str:
        return "take logarithms" if self.op == "log" else "take ln(1 + y)"


class Subtraction(Step):
    """Takes out something that is known at every place."""

    def path(self, places: Integers) -> Floats:
        raise NotImplementedError

    def apply(self, values: Floats, places: Integers) -> Floats:
        return values - self.path(places)

    def undo(self, treated: Floats, places: Integers, before: Floats) -> Floats:
        return treated + self.path(places)

    def depends_on_place(self) -> bool:
        return True


class SeasonalMeans(Subtraction):
    """A fixed pattern, with one of `means` for each season from that of place 0."""

    op: Literal["seasonal_means"] = "seasonal_means"
    means: Annotated[list[float], Field(min_length=2)]

    def path(self, places: Integers) -> Floats:
        return np.array(self.means)[places % len(self.means)]

    def words(self) -> str:
        if takes_means(period := len(self.means)):
            return f"take out the pattern of period {period}"
        return f"fit Fourier terms for the period {period}"  # No model takes so many dummies.


class SeasonalWaves(Subtraction):
    """A fixed pattern: the sum over j from 1 of the j-th of `cosines` and of `sines`, times the
    cosine and sine of 2πj × place / `period`."""

    op: Literal["seasonal_waves"] = "seasonal_waves"
    period: Annotated[float, Field(ge=2)]
    cosines: Annotated[list[float], Field(max_length=_MOST_HARMONICS)]
    sines: list[float]

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len(self.cosines) != len(self.sines):
            raise ValueError("its lists must be of one length")
        return self

    def path(self, places: Integers) -> Floats:
        path, angles = np.zeros(len(places)), 2 * np.pi * places / self.period
        for j, (cosine, sine) in enumerate(zip(self.cosines, self.sines, strict=True), 1):
            if cosine or sine:
                path += cosine * np.cos(j * angles) + sine * np.sin(j * angles)
        return path

    def words(self) -> str:
        return f"fit Fourier terms for the period {self.period:g}"


class Trend(Subtraction):
    """The line `intercept` + `slope` × place."""

    op: Literal["trend"] = "trend"
    intercept: float
    slope: float

    def path(self, places: Integers) -> Floats:
        return self.intercept + self.slope * places

    def words(self) -> str:
        return "detrend it"


class LevelShifts(Subtraction):
    """From each of `places` on, the level is higher by that of `sizes`."""

    op: Literal["level_shifts"] = "level_shifts"
    places: list[Place]
    sizes: list[float]

    @model_validator(mode="after")
    def _check(self) -> Self:
        _check_paired(self.places, self.sizes)
        return self

    def path(self, places: Integers) -> Floats:
        levels: Floats = np.cumsum([0.0, *self.sizes])
        return levels[np.searchsorted(self.places, places, "right")]

    def words(self) -> str:
        return "take out the shift" if len(self.places) == 1 else "take out the shifts"


class Lagged(Step):
    """Each value less an earlier one."""

    def distance(self) -> int:
        raise NotImplementedError

    def apply(self, values: Floats, places: Integers) -> Floats:
        lag, changes = self.distance(), np.full(len(values), np.nan)
        changes[lag:] = values[lag:] - values[:-lag]
        return changes

    def undo(self, treated: Floats, places: Integers, before: Floats) -> Floats:
        lag, count = self.distance(), len(treated)
        needed = before[-lag:][:count]
        if len(before) < lag or np.isnan(needed).any():
            raise UnitRootError(
                "series_too_short" if np.isnan(before[:-lag]).all() else "missing_values",
                f"Undoing a difference at lag {lag:,} needs the values just before the forecast, "
                "and the history lacks some. Send a longer history with no gaps at its end.",
                ("values",),
            )
        cycles = np.concatenate([before[-lag:], treated, np.zeros(-count % lag)]).reshape(-1, lag)
        return cycles.cumsum(axis=0).ravel()[lag : lag + count]


class SeasonalDifference(Lagged):
    op: Literal["seasonal_difference"] = "seasonal_difference"
    lag: Annotated[Place, Field(ge=2)]

    def distance(self) -> int:
        return self.lag

    def words(self) -> str:
        return f"take a seasonal difference at lag {self.lag}"


class Difference(Lagged):
    op: Literal["difference"] = "difference"

    def distance(self) -> int:
        return 1

    def words(self) -> str:
        return "difference it once"


AnyStep = Annotated[
    Zeros
    | FillGaps
    | FillSpikes
    | Logarithm
    | SeasonalMeans
    | SeasonalWaves
    | Trend
    | LevelShifts
    | SeasonalDifference
    | Difference,
    Field(discriminator="op"),
]
