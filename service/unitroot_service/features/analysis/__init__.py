"""The order of integration, the largest root, and many series at once."""
