"""What a root interval returns."""

from typing import Any

from unitroot.models import Notice, Output


class HalfLife(Output):
    """How many observations it takes for half of a shock to fade; null where it never does."""

    estimate: float | None
    """At the estimated root."""
    lower: float | None
    """At the interval's lower end."""
    upper: float | None
    """At the interval's upper end."""


class RootInterval(Output):
    """How persistent a series is."""

    estimate: float
    """The median-unbiased estimate of the largest root."""
    lower: float
    """The lower end of the interval."""
    upper: float
    """The upper end, which can be above 1."""
    confidence: float
    """The confidence level."""
    half_life: HalfLife
    """The same three figures as half-lives."""
    statistic: float
    """The Dickey-Fuller t-ratio that was inverted."""
    nobs: int
    """The length of the series, after trimming and differencing."""
    lags: int
    """The lagged differences used."""
    settings: dict[str, Any]
    """Every option that applies, as resolved."""
    warnings: tuple[Notice, ...]
    """Reasons to distrust the interval, and what was done to the data."""
