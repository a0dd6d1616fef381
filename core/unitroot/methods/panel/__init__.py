"""Tests of many units at once."""

from typing import Any

from unitroot.inference.groups import GroupDeclaration
from unitroot.methods.panel.cd import CD
from unitroot.methods.panel.cips import CIPS
from unitroot.methods.panel.fisher import FISHER
from unitroot.methods.panel.hadri import HADRI
from unitroot.methods.panel.ips import IPS
from unitroot.methods.panel.llc import LLC

TESTS: tuple[GroupDeclaration[Any], ...] = (CD, CIPS, FISHER, HADRI, IPS, LLC)
