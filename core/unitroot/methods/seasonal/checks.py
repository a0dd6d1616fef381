"""Warnings for seasonal series."""

# These read the changes from one observation to the next, which a seasonal pattern swamps.
NOT_FOR_SEASONS = (
    "seasonality",
    "negative_moving_average",
    "autocorrelated_errors",
    "persistent_series",
    "variance_shift",
)
