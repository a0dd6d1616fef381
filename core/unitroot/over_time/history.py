"""A monitor's values: the history, prepared as a test's series is, and the later ones, which take
their scale and their seasons from it."""

import numpy as np

from unitroot.data.collinearity import refuse_sums
from unitroot.data.sample import Sample
from unitroot.data.series import Series, SeriesOptions
from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats
from unitroot.kernels.monitoring import hold_back_jumps
from unitroot.models import Notice
from unitroot.over_time.detectors import Detector
from unitroot.over_time.timeline import Timeline

SHORTEST_HISTORY = 30
# Times the history's size. No alarm is surer beyond it, and sums of squares could overflow.
_FARTHEST = 1e30
# In mean absolute changes: four standard deviations, about where a history's spikes begin.
_JUMP = 5.0


def _too_short(detail: str) -> UnitRootError:
    return UnitRootError("series_too_short", detail, ("history",))


def _refuse_a_short_history(count: int, asked: int, period: float | None) -> None:
    why = "" if count == asked else f" (of {asked}) once missing values and differences are taken"
    if count < SHORTEST_HISTORY:
        raise _too_short(
            f"A history needs at least {SHORTEST_HISTORY} values, and this one has {count}{why}. "
            "Raise `history`; 100 or more are better."
        )
    if period and count <= 3 * period:
        raise _too_short(
            f"A history with `period` {period:g} needs more than three cycles, which is "
            f"{int(3 * period) + 1} values, and this one has {count}{why}. Raise `history`, or "
            "leave `period` out."
        )


class Observed:
    """The values that were observed, up to the end of the horizon. Gaps keep every value's place
    for the seasons and the trend, and are then closed: a line through one would look like a walk.
    """

    def __init__(
        self, timeline: Timeline, history: int, horizon: int, period: float | None
    ) -> None:
        if history > timeline.given:
            raise _too_short(
                f"`history` is {history:,}, but the series has {timeline.given:,} values. Send the "
                "history and every later value, or lower it."
            )
        self._timeline, self._period = timeline, period
        differences = timeline.options.difference
        places = np.flatnonzero(~np.isnan(np.diff(timeline.values[0] * 0, differences)))
        positions = timeline.positions[differences:][places]
        self.history = int(positions.searchsorted(history))
        """How many values it has."""
        _refuse_a_short_history(self.history, history, period)
        self._places = places[: self.history + horizon]
        self._positions = positions[: self.history + horizon]
        self.later_positions = self._positions[self.history :]
        self.unwatched = len(places) - len(self._places)
        self.times = self._places.astype(float)
        members = [self._member(index) for index in range(len(timeline.values))]
        self.exponents = np.array([member.exponent for member in members])
        self.notices = _of_gaps(timeline) + [
            Notice(code=notice.code, message=_named(index) + notice.message)
            for index, member in enumerate(members)
            for notice in member.notices
        ]
        self._histories = np.concatenate([member.sample.values for member in members])

    def _member(self, index: int) -> Series:
        stop = int(self._places[self.history - 1]) + 1 + self._timeline.options.difference
        try:
            return self._timeline.stretch(0, stop, self._period, index)
        except UnitRootError as error:
            detail = _named(index) + error.detail.replace("The series", "The history", 1)
            field = ("against", index - 1) if index else ("series",)
            raise UnitRootError(error.code, detail, field) from None

    @np.errstate(over="ignore")
    def block(self, detector: Detector) -> Floats:
        """(members, values), without the history's seasons."""
        timeline, known = self._timeline, self._histories.shape[1]
        scaled = np.ldexp(timeline.values, -self.exponents[:, np.newaxis])
        values = np.diff(scaled.clip(-_FARTHEST, _FARTHEST), timeline.options.difference)
        values[:, :known] = self._histories
        block = np.ascontiguousarray(detector.without_seasons(values, known)[:, self._places])
        if len(block) > 1:
            names = ("series", *(f"against[{index}]" for index in range(len(block) - 1)))
            try:
                refuse_sums(names, block[:, : self.history].copy())
            except UnitRootError as error:
                detail = f"In the history: {error.detail}"
                raise UnitRootError(error.code, detail, ("against",)) from None
        return block

    def as_series(self, watched: Floats) -> Series:
        """The history of what is watched, which knows its positions and dates."""
        sample = Sample(watched[np.newaxis, : self.history].copy())
        options = SeriesOptions(transform=self._timeline.options.transform)
        series = Series(sample, options, [], self._positions, self._timeline.dates)
        series.replaced = () if self._timeline.options.outliers == "replace" else None
        return series

    def hold_back_jumps(self, watched: Floats) -> list[Notice]:
        """In place. Only the next values tell a spike from a shift, and no point may wait."""
        if self._timeline.options.outliers == "keep":
            return []
        typical = float(np.abs(np.diff(watched[: self.history])).mean())
        held = hold_back_jumps(watched, self.history, typical, _JUMP)
        if not len(held):
            return []
        message = (
            f"Jumps were held back as possible spikes at {self.as_series(watched).listed(held)}. "
            "One that lasts counts from its third value."
        )
        return [Notice(code="outliers_replaced", message=message)]


def _of_gaps(timeline: Timeline) -> list[Notice]:
    """What a test says of the values that it makes up, less what only holds if they are used."""
    if timeline.options.missing != "fill":
        return timeline.notices
    unwatched = " They only keep the others in their places, and are not watched."
    return [
        Notice(code=each.code, message=each.message + unwatched * (each.code == "missing_filled"))
        for each in timeline.notices
        if each.code != "many_filled"
    ]


def _named(member: int) -> str:
    return f"In `against[{member - 1}]`: " if member else ""
