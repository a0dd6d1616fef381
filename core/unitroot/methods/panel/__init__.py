"""Tests of many units at once."""

from unitroot.methods.listing import declarations_among
from unitroot.methods.panel.cd import CD
from unitroot.methods.panel.cips import CIPS
from unitroot.methods.panel.fisher import FISHER
from unitroot.methods.panel.hadri import HADRI
from unitroot.methods.panel.ips import IPS
from unitroot.methods.panel.llc import LLC

TESTS = declarations_among(globals())
