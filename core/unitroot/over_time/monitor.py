"""A monitor whose chance of any false alarm over the whole horizon is `level`.

Chu, Stinchcombe and White (1996) set the aim. The threshold comes of a bootstrap of whole paths.
"""

import hashlib
import math
from collections.abc import Sequence
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator
from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.data.series import OneSeriesOptions
from unitroot.errors import UnitRootError
from unitroot.inference import fields
from unitroot.inference.distributions import Resampled
from unitroot.inference.tables.simulate import Quantiles, answerable, block_sizes
from unitroot.inference.tables.store import THRESHOLD_KEY
from unitroot.interrupt import checkpoint
from unitroot.kernels.compiler import Floats
from unitroot.kernels.draws import generator
from unitroot.methods.engine import Engine
from unitroot.models import Level, Notice
from unitroot.over_time.detectors import Bubble, Wandering
from unitroot.over_time.history import Observed
from unitroot.over_time.presumptions import doubts_about
from unitroot.over_time.timeline import lay_out
from unitroot.parts.statistic import TERMS
from unitroot.results.monitor import Alarm, Monitor, MonitorPoint, conclusion, horizon_notice

Watch = TypeAliasType("Watch", Literal["stationarity", "bubble"])
MonitorTrend = TypeAliasType("MonitorTrend", Literal["c", "ct"])
Count = Annotated[int, Field(ge=1, le=10**7)]

_DETECTORS = {"stationarity": Wandering, "bubble": Bubble}
_USUAL_DRAWS, _DRAWS_BEYOND = 999, 20
_CHECKING_SECONDS, _POINT_SECONDS = 1e-3, 3e-6
# Vectorised loops can differ in the last digit with the count of values, and no point may move.
_DECIMALS = 8


class MonitorOptions(OneSeriesOptions):
    """What to watch for, and for how long."""

    history: Count
    """How many of the first values are the calm past, missing ones included. At least 30 must be
    there, and 100 or more are better. Keep it the same from call to call."""
    horizon: Count | None = None
    """How many later values will be watched. Absent: as many as `history`."""
    watch: Watch = "stationarity"
    """`stationarity` raises the alarm when a stationary series starts to wander, or shifts;
    `bubble` when a series with a unit root turns explosive."""
    level: Level = 0.05
    """The chance of any false alarm over the whole horizon."""
    trend: MonitorTrend = "c"
    """For `stationarity`: whether the history is stationary around a mean (`c`) or a line (`ct`).
    `bubble` always allows for the history's drift."""
    period: fields.PeriodField = None
    """The values in a seasonal cycle. The history's fixed pattern is taken out of all values."""
    replications: Annotated[int, Field(ge=19, le=10**6)] | None = None
    """The paths that the bootstrap draws. Absent: 999, or 20/`level` if that is more."""
    seed: fields.SeedField = 0

    @model_validator(mode="after")
    def _refuse_contradictions(self) -> Self:
        if self.watch == "bubble" and self.trend != "c":
            detail = "`trend` has no effect when `watch` is `bubble`. Leave one out."
            raise UnitRootError("invalid_request", detail, ("trend",))
        if (self.draws + 1) * self.level < 1:
            raise UnitRootError(
                "invalid_request",
                f"{self.draws} draws are too few to find a threshold at level {self.level}. "
                "Raise `replications`.",
                ("replications",),
            )
        return self

    @property
    def draws(self) -> int:
        return self.replications or max(_USUAL_DRAWS, math.ceil(_DRAWS_BEYOND / self.level) - 1)


class Monitoring:
    """One series, checked and ready to be watched."""

    def __init__(
        self,
        values: Any,
        dates: Sequence[object] | None,
        options: MonitorOptions,
        against: Any = None,
    ) -> None:
        """Raises if the series and the options do not fit."""
        timeline = lay_out(values, dates, options, options.history, against)
        members, horizon = len(timeline.values), options.horizon or options.history
        if members > 1 and options.watch == "bubble":
            raise UnitRootError(
                "invalid_request",
                "`against` is for `watch: stationarity`. To watch a price against its "
                "fundamentals for a bubble, send their ratio as the series.",
                ("against",),
            )
        period = None if options.period == 1 else options.period
        self._options, self._timeline = options, timeline
        self._observed = Observed(timeline, options.history, horizon, period)
        self._detector = _DETECTORS[options.watch](
            self._observed.history, horizon, TERMS[options.trend], members, period
        )
        self._block = self._observed.block(self._detector)
        self.result_count = len(self._observed.later_positions)
        """The points of the path."""
        self.later_cost = (
            _CHECKING_SECONDS
            + self._detector.cost()
            + costs.passes(len(timeline) * members, 150)
            + _POINT_SECONDS * self.result_count
        )
        """The estimated seconds of a call whose threshold is known."""
        self.cost = self.later_cost + options.draws * self._detector.cost()
        history = self._block[:, : self._detector.history]
        content = hashlib.sha256(np.ascontiguousarray(history).data)
        content.update(repr((self._detector, options.level, options.draws, options.seed)).encode())
        self.key = THRESHOLD_KEY + content.hexdigest()
        """Names the threshold by all that it depends on."""

    @np.errstate(all="ignore")
    def _simulate(self) -> Quantiles:
        detector, options = self._detector, self._options
        draw = detector.resampler(self._block[:, : detector.history])
        rng, boundary = generator(options.seed), detector.boundary(detector.horizon)
        largest: list[Floats] = []
        size = detector.members * (detector.history + detector.horizon)
        for rows in block_sizes(options.draws, size):
            block = detector.without_seasons(draw(rng, rows), detector.history)
            statistics = detector.statistics(detector.watched(block))
            largest.append(np.fmax.reduce(statistics / boundary, axis=1))
            checkpoint(rows * detector.cost())
        maxima = answerable(np.concatenate(largest))
        # Paths that were fitted exactly can leave too few for the level; then none is beyond it.
        cuts = Resampled(maxima, "upper").critical_values([options.level])
        return np.array([cuts[0].value if cuts else maxima.max()], np.float32)

    @np.errstate(all="ignore")
    def run(self, engine: Engine, whole_path: bool = True) -> Monitor:
        detector, observed, options = self._detector, self._observed, self._options
        last_threshold = float(engine.thresholds.load(self.key, self._simulate)[0])
        watched = detector.watched(self._block[np.newaxis], observed.times)
        notices = [
            *observed.notices,
            *observed.hold_back_jumps(watched[0]),
            *doubts_about(engine, detector, self._block, observed.as_series(watched[0])),
        ]
        statistics = detector.statistics(watched)[0].round(_DECIMALS)
        thresholds = (last_threshold * detector.boundary(len(statistics))).round(_DECIMALS)
        alarm = self._alarm(watched[0], statistics > thresholds)
        remaining = detector.horizon - len(statistics)
        if not remaining:
            notices.append(self._horizon_notice(alarm))
        return Monitor(
            watch=options.watch,
            alarm=alarm,
            remaining=remaining,
            conclusion=conclusion(
                options.watch, detector.members, alarm, len(statistics), remaining
            ),
            level=options.level,
            history=options.history,
            horizon=detector.horizon,
            weights=self._weights(),
            path=self._path(statistics, thresholds, slice(None) if whole_path else slice(-1, None)),
            settings=self._settings(),
            warnings=tuple(notices),
        )

    def _alarm(self, watched: Floats, is_above: Any) -> Alarm | None:
        if not is_above.any():
            return None
        index = int(is_above.argmax())
        position = self._observed.later_positions[index : index + 1]
        is_up = self._detector.direction(watched[: self._detector.history + index + 1]) > 0
        (date,) = self._timeline.labels(position)
        return Alarm(position=position.item(), date=date, direction="up" if is_up else "down")

    def _horizon_notice(self, alarm: Alarm | None) -> Notice:
        end = int(self._observed.later_positions[-1])
        return horizon_notice(end, self._observed.unwatched, alarm)

    def _weights(self) -> tuple[float, ...] | None:
        detector = self._detector
        if not isinstance(detector, Wandering) or detector.members == 1:
            return None
        weights = detector.weights(self._block[np.newaxis], self._observed.times)[0]
        exponents = self._observed.exponents
        return tuple(np.ldexp(weights, exponents[0] - exponents[1:]).tolist())

    def _path(
        self, statistics: Floats, thresholds: Floats, shown: slice
    ) -> tuple[MonitorPoint, ...]:
        positions = self._observed.later_positions[shown]
        columns = (
            positions.tolist(),
            self._timeline.labels(positions),
            [value if math.isfinite(value) else None for value in statistics[shown].tolist()],
            thresholds[shown].tolist(),
        )
        return tuple(
            MonitorPoint.trusted(
                {"position": position, "date": date, "statistic": value, "threshold": threshold}
            )
            for position, date, value, threshold in zip(*columns, strict=True)
        )

    def _settings(self) -> dict[str, Any]:
        options = self._options
        settings = {name: getattr(options, name) for name in OneSeriesOptions.model_fields}
        if options.watch == "stationarity":
            settings["trend"] = options.trend
        if period := self._detector.period:
            settings["period"] = round(period) if period.is_integer() else period
        return settings | {"replications": options.draws, "seed": options.seed}
