"""Compiled building blocks. Each takes a block of series, one a row; NaN marks an exact fit."""
