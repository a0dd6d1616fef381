"""One test of one series, the catalogue, and critical values."""
