"""The one wording of each warning that several tests give, for a series or members of a group."""

from collections.abc import Sequence
from functools import lru_cache

from unitroot.data.members import capitalised, each_of, named
from unitroot.models import Notice

SHORT = 30
LET_LAGS_BE_CHOSEN = "Leave `lags` out, so that the test chooses them."

_FINDINGS = {
    "outliers": "{subject} has isolated spikes{detail}, which make any series look stationary.",
    "interpolated_values": "Most values{of} lie on straight lines between a few others, as if "
    "interpolated, which makes the series look smoother than it is.",
    "persistent_series": "{subject} is so persistent that a stationarity test rejects far too "
    "often even when it is stationary.",
    "negative_moving_average": "The errors{of} look like a strongly negative moving average, under "
    "which unit root tests reject far too often.",
    "autocorrelated_errors": "The errors{of} are autocorrelated, and this procedure assumes that "
    "they are not.",
    "variance_shift": "The size of the changes {detail} markedly within {subject}, so the p-value "
    "can be far too small.",
    "seasonality": "{subject} repeats itself every {detail} observations, which unit root tests do "
    "not allow for.",
    "unmodelled_trend": "{subject} has a clear trend and the test allows for none, so it will look "
    "like a unit root either way.",
    "far_start": "{subject} starts far from its mean or trend. If it is stationary, that takes "
    "this method's power and makes it look persistent.",
    "nonzero_start": "`trend: n` assumes a start from zero, and {subject} starts far from it.",
    "mostly_constant": "Most values{of} equal the one before, which is far from the smooth errors "
    "behind the p-value.",
    "low_power": "With fewer than {detail} values the test rarely rejects even when it should, so "
    "a failure to reject says little.",
    "lag_limit_reached": "The lag search ended at its limit{detail}, so autocorrelation may remain "
    "and distort the p-value.",
    "second_unit_root": "The changes{of} wander as a walk does, so there may be two unit roots. "
    "The p-value assumes one, and can be far too small.",
    "stationary_series": "A unit root is rejected for {subject} alone. A stationary series is "
    "cointegrated with nothing, yet makes the test reject.",
}
# For a test that has no better one to offer.
_REMEDIES = {
    "outliers": "Set `outliers` to `replace` to fill them in.",
    "interpolated_values": "Send only the values that were observed.",
    "persistent_series": "Ask a unit root test such as `dfgls` too, or the analysis.",
    "negative_moving_average": "Use `adf` with `lag_method: maic` and `inference: bootstrap`, or "
    "`ng-perron`.",
    "autocorrelated_errors": "Use a test that chooses its lags, such as `adf` with its defaults.",
    "variance_shift": "Test each stretch on its own.",
    "seasonality": "Take the pattern out first.",
    "unmodelled_trend": "Take the trend out first.",
    "far_start": "Use `adf` or `union`, or drop the first values.",
    "nonzero_start": "Set `trend` to `c`.",
    "mostly_constant": "Test the series at a lower frequency, at which it moves.",
    "low_power": "Use a longer series if there is one.",
    "lag_limit_reached": "Raise `max_lags` and see whether the result holds.",
    "second_unit_root": "Send the changes of such a series in its place.",
    "stationary_series": "Leave it out, or test levels in place of changes.",
}


def warning(code: str, detail: str = "", remedy: str = "", ids: Sequence[str] = ()) -> Notice:
    """`ids` are the members at fault, in a group."""
    return _worded(code, detail, remedy, tuple(ids))


# Wording a warning takes a tenth of a short test, and most recur unchanged.
@lru_cache(maxsize=256)
def _worded(code: str, detail: str, remedy: str, ids: tuple[str, ...]) -> Notice:
    subject, of = (each_of(ids), f" of {named(ids)}") if ids else ("the series", "")
    finding = capitalised(_FINDINGS[code].format(subject=subject, of=of, detail=detail))
    return Notice(code=code, message=f"{finding} {remedy or _REMEDIES[code]}")
