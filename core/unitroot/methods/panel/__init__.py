"""Tests of many units at once."""

from typing import Any

from unitroot.inference.groups import GroupDeclaration

TESTS: tuple[GroupDeclaration[Any], ...] = ()
