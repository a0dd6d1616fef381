"""A table to its time axis."""
