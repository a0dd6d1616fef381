"""A screen of every pair among many series, with p-values adjusted over all the pairs."""

from unitroot.simulation.pairs.members import REQUIREMENTS, prepare_members
from unitroot.simulation.pairs.options import PairsOptions
from unitroot.simulation.pairs.screen import Screen

__all__ = ["REQUIREMENTS", "PairsOptions", "Screen", "prepare_members"]
