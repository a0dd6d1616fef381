"""Bytes to cells: a grid for each sheet of any format."""
