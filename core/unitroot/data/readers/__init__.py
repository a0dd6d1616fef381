"""Files to series, in stages: bytes, `cells`, `tables`, `time`, `series`."""
