"""The one error that bad input raises."""

from typing import Literal

ErrorCode = Literal[
    "invalid_request",
    "series_too_short",
    "too_many_lags",
    "missing_values",
    "constant_series",
    "deterministic_series",
    "nonpositive_values",
    "unreadable_file",
    "ambiguous_file",
    "too_large",
]


class UnitRootError(ValueError):
    """Input that has no trustworthy answer.

    `code` is stable, `detail` names the cause and the remedy, and `field` is the path to the
    offending input where there is one, such as `("series", 3)`.
    """

    def __init__(self, code: ErrorCode, detail: str, field: tuple[str | int, ...] = ()) -> None:
        super().__init__(code, detail, field)
        self.code = code
        self.detail = detail
        self.field = field

    def __str__(self) -> str:
        return self.detail

    def under(self, *path: str | int) -> "UnitRootError":
        """The same error, for input that is nested at `path`."""
        return UnitRootError(self.code, self.detail, (*path, *self.field))
