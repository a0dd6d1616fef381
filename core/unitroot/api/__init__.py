"""The public functions, written out with their types and docstrings."""
