"""A table and its time axis to series."""
