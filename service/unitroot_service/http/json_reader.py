"""Parses JSON of any allowed size without holding the interpreter lock for long.

A JSON parser keeps the lock until it is done, which for 64 MB would stall the event loop for
half a second even from another thread. So a large document is cut at commas into pieces that
take about a millisecond each. `python -m benchmarks.shortcuts` measures both.
"""

import re
from collections.abc import Callable
from typing import Any

import numpy as np
import orjson
from pydantic_core import from_json

from unitroot.data.readers.cells.outline import outline_of
from unitroot_service.http.problems import ProblemError

PIECE_BYTES = 2**18
Shrink = Callable[[Any], None]

_CLOSERS = {b"[": b"]", b"{": b"}"}
_SPACE = re.compile(rb"[ \t\r\n]*+")
_STRING = rb'"(?:[^"\\]++|\\.)*+"'
_KEY = re.compile(rb"(%s)[ \t\r\n]*+:" % _STRING)
_SCALAR = re.compile(_STRING + rb"|[^,\]} \t\r\n]*+")


def read_json(text: bytes, *, max_depth: int, max_items: int, shrink: Shrink | None = None) -> Any:
    """The value of `text`, with `NaN` read as null.

    Infinities are kept, so that whatever checks the field can refuse them by position.
    `max_items` stops a large document early; it is not checked in one of a single piece.
    Nor is `shrink` called then, which may change an object in a list as soon as it is read.
    """
    text = text.removeprefix(b"\xef\xbb\xbf")
    if len(text) > PIECE_BYTES:
        return _PieceReader(text, max_depth, max_items, shrink).document()
    if text.count(b"[") + text.count(b"{") > max_depth:
        _check_depth(int(outline_of(text).depths.max(initial=0)), max_depth)
    try:
        return _parse(text)
    except ValueError as error:
        raise _malformed(str(error)) from None


def _parse(text: bytes) -> Any:
    try:
        return orjson.loads(text)
    except orjson.JSONDecodeError:
        return _nan_to_none(from_json(text, allow_inf_nan=True))


def _nan_to_none(value: Any) -> Any:
    if isinstance(value, list):
        return [
            item if type(item) is float and item == item else _nan_to_none(item) for item in value
        ]
    if isinstance(value, dict):
        return {key: _nan_to_none(item) for key, item in value.items()}
    return value if value == value else None


def _check_depth(depth: int, max_depth: int) -> None:
    if depth > max_depth:
        raise ProblemError(
            "too_large",
            f"The JSON is nested deeper than the limit of {max_depth} levels. "
            "No request needs that; compare it with the example at /docs.",
        )


def _malformed(cause: str) -> ProblemError:
    return ProblemError(
        "malformed_json", f"The body is not valid JSON: {cause}. Send one JSON object in UTF-8."
    )


class _PieceReader:
    def __init__(self, text: bytes, max_depth: int, max_items: int, shrink: Shrink | None) -> None:
        self._text = text
        self._at = 0
        self._max_depth = max_depth
        self._max_items = max_items
        self._shrink = shrink

    def document(self) -> Any:
        value = self._value(depth=0)
        if self._peek():
            raise _malformed(f"more text follows the value, at byte {self._at}")
        return value

    def _peek(self) -> bytes:
        """Skip white space and return the next byte."""
        self._at = self._match(_SPACE).end()
        return self._text[self._at : self._at + 1]

    def _match(self, pattern: re.Pattern[bytes]) -> re.Match[bytes]:
        if (match := pattern.match(self._text, self._at)) is None:
            raise _malformed(f"a key and a colon should follow byte {self._at}")
        return match

    def _take(self, end: int, opener: bytes = b"", closer: bytes = b"") -> Any:
        try:
            value = _parse(opener + self._text[self._at : end] + closer)
        except ValueError as error:
            cause = str(error).partition(" at line ")[0]
            raise _malformed(f"{cause} between bytes {self._at} and {end}") from None
        self._at = end
        return value

    def _value(self, depth: int) -> Any:
        opener = self._peek()
        if opener not in _CLOSERS:
            return self._take(self._match(_SCALAR).end())
        _check_depth(depth + 1, self._max_depth)
        self._at += 1
        container: Any = [] if opener == b"[" else {}
        add = container.extend if opener == b"[" else container.update
        follower = self._peek()
        if follower == _CLOSERS[opener]:
            self._at += 1
            return container
        while True:
            members = self._members(opener, depth + 1)
            if self._shrink and opener == b"[" and isinstance(members[0], dict):
                for member in members:
                    self._shrink(member)
            add(members)
            if len(container) > self._max_items:
                raise ProblemError(
                    "too_large",
                    f"The body holds a list of more than {self._max_items:,} items, the limit "
                    "for a series. Send a shorter series, or use the library.",
                )
            follower = self._peek()
            if follower not in (b",", _CLOSERS[opener]):
                expected = _CLOSERS[opener].decode()
                raise _malformed(f"expected `,` or `{expected}` at byte {self._at}")
            self._at += 1
            if follower != b",":
                return container

    def _members(self, opener: bytes, depth: int) -> Any:
        """As many members of the open container as end within a piece, and at least one."""
        if self._peek() in (b",", b"]", b"}"):
            raise _malformed(f"a value is missing at byte {self._at}")
        positions, marks, depths, _ = outline_of(self._text[self._at : self._at + PIECE_BYTES])
        closings = np.flatnonzero(depths < 0)[:1]
        ends = closings if closings.size else np.flatnonzero((depths == 0) & (marks == ord(",")))
        if ends.size:
            _check_depth(depth + int(depths[: ends[-1]].max(initial=0)), self._max_depth)
            return self._take(self._at + int(positions[ends[-1]]), opener, _CLOSERS[opener])
        if opener == b"[":
            return [self._value(depth)]
        key = self._match(_KEY)
        name = self._take(key.end(1))
        self._at = key.end()
        return {name: self._value(depth)}
