"""A recipe: steps to take, and the timeline on which their numbers hold."""

from collections.abc import Sequence
from typing import Annotated, Any, NamedTuple, Self

import numpy as np
from pydantic import Field, ValidationError, WithJsonSchema, field_validator

from unitroot.data.arrays import as_floats
from unitroot.data.frames import one_series
from unitroot.data.gaps import is_too_sparse
from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats, Integers
from unitroot.recipes.clock import unplaced
from unitroot.recipes.steps import AnyStep, OutsideDomainError, Stored
from unitroot.recipes.timeline import NOWHERE, Timeline

VERSION = 1
MOST_STEPS = 16

# Open, so that a generated client carries a recipe whole, whatever steps it has.
_STEP_SCHEMA = {
    "type": "object",
    "properties": {"op": {"type": "string", "description": "The kind of step."}},
    "required": ["op"],
    "additionalProperties": True,
}


class Stretch(NamedTuple):
    """Some values, laid out on a recipe's timeline."""

    values: Floats
    """One for each place from `start`, with NaN where there is none."""
    start: int
    places: Integers
    """That of each value as it was given; `NOWHERE` if it has none."""
    dates: Sequence[object] | None = None

    @property
    def end(self) -> int:
        return self.start + len(self.values)

    def as_given(self, values: Floats) -> Floats:
        """From one value for each place, one for each that was given."""
        return np.where(
            self.places == NOWHERE, np.nan, values.take(self.places - self.start, mode="clip")
        )

    def refusal(self, outside: OutsideDomainError) -> UnitRootError:
        position = int((self.places == outside.place).argmax())
        date = "" if self.dates is None else f" ({str(self.dates[position])[:40]})"
        return UnitRootError(
            "nonpositive_values",
            f"The recipe takes logarithms, which need {outside.needs}, but the series has none at "
            f"position {position}{date}, counting from 0. Correct it, or analyse the series again.",
            ("values", position),
        )


def _finite(values: Floats, field: str) -> Floats:
    if np.isinf(values).any():
        detail = "The result is too large for a 64-bit float. Check the values against the recipe."
        raise UnitRootError("invalid_request", detail, (field,))
    return values


def like(series: Any, values: Floats) -> Any:
    """The values as a pandas series, if `series` is one or a frame of one."""
    if not hasattr(series, "iloc"):
        return values
    import pandas as pd

    return pd.Series(
        values, series.index, name=series.name if series.ndim == 1 else series.columns[0]
    )


class Recipe(Stored):
    """How to make a series stationary, and how to bring a forecast back. Store it as it is."""

    version: int
    """The format, which later releases read too."""
    steps: Annotated[
        list[Annotated[AnyStep, WithJsonSchema(_STEP_SCHEMA)]], Field(max_length=MOST_STEPS)
    ]
    """In order, each with its `op` and its numbers."""
    timeline: Timeline
    """What a stretch of values is placed by."""

    @field_validator("version")
    @classmethod
    def _check_version(cls, version: int) -> int:
        if not 1 <= version <= VERSION:
            raise ValueError(f"this release reads recipes up to version {VERSION}, not {version}")
        return version

    @classmethod
    def parse(cls, data: Any) -> Self:
        """Validate `data`, raising the library's error in place of pydantic's."""
        try:
            return cls.model_validate(data)
        except ValidationError as invalid:
            first = invalid.errors()[0]
            name = ".".join(str(part)[:40] for part in ("recipe", *first["loc"]))
            cause = first["msg"].removeprefix("Value error, ")[:300]
            detail = f"`{name}`: {cause}. Send the `recipe` of an analysis, unchanged."
            raise UnitRootError("invalid_request", detail, ("recipe",)) from None

    def apply(self, series: Any, *, dates: Any = None, offset: int | None = None) -> Any:
        """The treated series, with an entry for each value, which is NaN where there is none.

        `series` is any stretch of the analysed series or of what came after it, and a pandas series
        gives one back. It is placed by its dates. Without them it must begin as the analysed series
        did, or `offset` must give the position of its first value in that series.
        """
        stretch = self.placed(series, dates, offset)
        return like(series, stretch.as_given(self.stages(stretch)[-1]))

    def undo(
        self, series: Any, forecast: Any, *, dates: Any = None, offset: int | None = None
    ) -> Any:
        """A forecast of the treated series, on the series' own scale.

        `series` is the history, placed as for `apply`. `forecast` has a treated value for each
        period after it, and a pandas series gives one back.
        """
        history, (values, labels) = self.placed(series, dates, offset), one_series(forecast)
        return like(forecast, self.restored(history, as_floats(values, ("forecast",))[0], labels))

    def depends_on_place(self) -> bool:
        return any(step.depends_on_place() for step in self.steps)

    def placed(self, series: Any, dates: Any = None, offset: int | None = None) -> Stretch:
        given, labels = one_series(series, dates)
        values = as_floats(given, ("values",))[0]
        if not len(values):
            raise UnitRootError("series_too_short", "The stretch has no values.", ("values",))
        if labels is not None and len(labels) != len(values):
            detail = f"`dates` has {len(labels)} entries and the series {len(values)}."
            raise UnitRootError("invalid_request", f"{detail} Send one for each value.", ("dates",))
        is_whole = isinstance(offset, int | np.integer) and not isinstance(offset, bool)
        if offset is not None and not (is_whole and 0 <= offset <= 10**12):
            detail = "`offset` must be a position in the analysed series, counting from 0."
            raise UnitRootError("invalid_request", detail, ("offset",))
        places = self.timeline.places(values, labels, offset)
        if not len(taken := places[places != NOWHERE]):
            raise unplaced("all its values stand in gaps that the analysis closed.")
        start, span = int(taken[0]), int(taken[-1] - taken[0]) + 1
        if is_too_sparse(len(values), span):
            raise unplaced(f"its {len(values):,} values are spread over {span:,} periods.", "dates")
        laid_out = np.full(span, np.nan)
        laid_out[taken - start] = values[places != NOWHERE]
        return Stretch(laid_out, start, places, labels)

    @np.errstate(all="ignore")
    def stages(self, stretch: Stretch) -> list[Floats]:
        """The stretch's values before each step, and after the last."""
        stages, places = [stretch.values], np.arange(stretch.start, stretch.end)
        try:
            for step in self.steps:
                stages.append(_finite(step.apply(stages[-1], places), "values"))
        except OutsideDomainError as outside:
            raise stretch.refusal(outside) from None
        return stages

    @np.errstate(all="ignore")
    def restored(
        self, history: Stretch, forecast: Floats, dates: Sequence[object] | None = None
    ) -> Floats:
        """`dates` are the forecast's."""
        if len(gaps := np.flatnonzero(np.isnan(forecast))):
            raise UnitRootError(
                "missing_values",
                f"The forecast has no value at position {gaps[0]}, counting from 0. Send one for "
                "each period after the history.",
                ("forecast", int(gaps[0])),
            )
        if not len(forecast):
            return forecast
        if dates is not None and not self.timeline.may_start(dates, history.end):
            raise UnitRootError(
                "invalid_request",
                f"The forecast starts at {str(dates[0])[:40]}, which is not the period after the "
                "history. Send the history up to there.",
                ("forecast",),
            )
        places = history.end + np.arange(len(forecast))
        for step, before in zip(self.steps[::-1], self.stages(history)[-2::-1], strict=True):
            forecast = _finite(step.undo(forecast, places, before), "forecast")
        return forecast
