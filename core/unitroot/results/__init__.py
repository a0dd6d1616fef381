"""Frozen results, and how they print, tabulate and plot."""
