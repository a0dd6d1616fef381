"""Which way a series moved."""

from typing import Literal

from typing_extensions import TypeAliasType

UpOrDown = TypeAliasType("UpOrDown", Literal["up", "down"])
