"""Reruns the tables of the source papers through the library's own simulations."""
