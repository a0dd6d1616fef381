"""Cells to tables: upright, without titles or totals, and with named columns."""
