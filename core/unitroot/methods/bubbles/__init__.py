"""Tests for explosive stretches."""

from unitroot.methods.bubbles.gsadf import GSADF
from unitroot.methods.bubbles.sadf import SADF
from unitroot.methods.listing import declarations_among

TESTS = declarations_among(globals())
