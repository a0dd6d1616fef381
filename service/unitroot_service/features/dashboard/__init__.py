"""A page that uses only the public API."""
