"""Warnings about a file, its limits, and the wording that they share with errors."""

from collections.abc import Iterable, Sequence
from typing import Literal

from unitroot.errors import UnitRootError
from unitroot.models import Notice

Code = Literal[
    "blank_lines",
    "columns_ignored",
    "columns_refused",
    "date_order_assumed",
    "dates_inferred",
    "dates_not_read",
    "decimal_assumed",
    "duplicate_dates",
    "empty_series",
    "encoding_assumed",
    "flags_ignored",
    "labels_merged",
    "layout_assumed",
    "missing_marks",
    "missing_trimmed",
    "mixed_frequencies",
    "newest_first",
    "rows_skipped",
    "rows_sorted",
    "sheets_ignored",
    "suspect_values",
    "uneven_dates",
]
EXAMPLES = 3
MAX_SERIES, MAX_SHEETS, MAX_DEPTH = 100_000, 250, 32


class Notes:
    """Collects one warning for each code, short however many series raise it."""

    def __init__(self) -> None:
        self._messages: dict[Code, dict[str, None]] = {}

    def add(self, code: Code, message: str) -> None:
        self._messages.setdefault(code, {})[message] = None

    def notices(self) -> list[Notice]:
        notices = []
        for code, messages in self._messages.items():
            unshown = len(messages) - EXAMPLES
            rest = [f"({unshown:,} more like this.)"] if unshown > 0 else []
            notices.append(Notice(code=code, message=" ".join([*messages][:EXAMPLES] + rest)))
        return notices


def printable(text: str) -> str:
    """Without control codes, which a terminal would obey."""
    return "".join(letter if letter.isprintable() else "\ufffd" for letter in text)


def quote(text: str, limit: int = 60) -> str:
    """A user's text, shortened and free of control codes, for a message."""
    shown = printable(text[:limit])
    return f'"{shown}…"' if len(text) > limit else f'"{shown}"'


def listing(shown: Iterable[str], total: int) -> str:
    items = list(shown)
    return ", ".join(items) + (f" and {total - len(items):,} more" if total > len(items) else "")


def quote_some(texts: Sequence[str], limit: int = 8) -> str:
    return listing(map(quote, texts[:limit]), len(texts))


def unreadable(detail: str) -> UnitRootError:
    return UnitRootError("unreadable_file", detail)


def ambiguous(detail: str) -> UnitRootError:
    return UnitRootError("ambiguous_file", detail)


def bad_option(name: str, detail: str) -> UnitRootError:
    return UnitRootError("invalid_request", f"`{name}`: {detail}", (name,))


def too_large(detail: str) -> UnitRootError:
    return UnitRootError("too_large", f"{detail} Keep only the data to be tested, or split it.")


def check_size(height: int, width: int, max_cells: int) -> None:
    if height * width > max_cells:
        span = f"{height:,} rows by {width:,} columns"
        raise too_large(f"The file spans {span}, over the limit of {max_cells:,} cells.")


def check_series_count(count: int) -> None:
    if count > MAX_SERIES:
        raise too_large(f"The file holds over {MAX_SERIES:,} series, the limit.")


def check_sheet_count(count: int) -> None:
    if count > MAX_SHEETS:
        raise too_large(f"The file holds over {MAX_SHEETS} sheets or tables, the limit.")


def check_depth(depth: int, kind: str) -> None:
    if depth > MAX_DEPTH:
        raise too_large(f"The {kind} is nested deeper than the limit of {MAX_DEPTH} levels.")


def check_length(count: int, max_length: int) -> None:
    if count > max_length:
        raise UnitRootError(
            "too_large",
            f"The series has {count:,} values, and the limit is {max_length:,}. Send a shorter "
            "one, or use the library.",
        )
