"""The lengths at which `lee-strazicich` and `perron` have shipped tables."""

# With a lag search: both sides of each step in the default `max_lags`, while those steps matter.
SEARCHED = (
    *range(10, 19),
    *(length for step in range(20, 56, 5) for length in (step - 1, step)),
    70,
    100,
    185,
    506,
)
