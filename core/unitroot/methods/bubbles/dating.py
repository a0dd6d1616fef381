"""Dating explosive stretches by the backward statistic (Phillips, Shi and Yu 2015)."""

import math

import numpy as np

from unitroot.data.series import Series
from unitroot.kernels.compiler import Floats
from unitroot.results.episodes import Episode, PathPoint


def heading(values: Floats, window: int) -> float:
    """Positive if a series that is explosive at its end is leaving its recent level upward."""
    return float(values[-1] - values[-window:].mean())


def episodes(series: Series, path: Floats, thresholds: Floats, shortest: int) -> list[Episode]:
    """The runs above the threshold that last at least `shortest` observations."""
    window, found = series.nobs - len(path) + 1, []
    edges = np.flatnonzero(np.diff(path > thresholds, prepend=False, append=False))
    for start, stop in edges.reshape(-1, 2).tolist():
        if stop - start >= shortest:
            top = start + int(path[start:stop].argmax())
            first, last, peak = window + start, window + stop - 1, window + top
            found.append(
                Episode(
                    first=first,
                    last=last,
                    peak=peak,
                    peak_statistic=path[top].item(),
                    first_date=series.date(first - 1),
                    last_date=series.date(last - 1),
                    peak_date=series.date(peak - 1),
                    direction="up"
                    if heading(series.sample.values[0, :peak], window) > 0
                    else "down",
                )
            )
    return found


def with_nulls(path: Floats) -> list[float | None]:
    return [None if math.isnan(value) else value for value in path.tolist()]


def points(series: Series, path: Floats, thresholds: Floats) -> list[PathPoint]:
    pairs = zip(with_nulls(path), thresholds.tolist(), strict=True)
    return [
        PathPoint(position=end, date=series.date(end - 1), statistic=value, threshold=threshold)
        for end, (value, threshold) in enumerate(pairs, series.nobs - len(path) + 1)
    ]
