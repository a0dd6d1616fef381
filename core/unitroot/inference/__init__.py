"""Null distributions: shipped and on-demand tables, and the bootstrap."""
