"""The series of a group as callers give them, and how messages name them."""

from collections.abc import Iterable, Sequence
from typing import Annotated, Any, NamedTuple

from pydantic import Field

from unitroot.data.arrays import Values
from unitroot.models import Input, Notice

_NAMES_SHOWN = 12
_LONGEST_NAME = 60


class Member(NamedTuple):
    """One series of a group, not yet checked."""

    id: str
    values: Any
    dates: Sequence[object] | None = None


class GroupSeries(Input):
    """One series of a group."""

    id: Annotated[str, Field(max_length=1000)]
    """The caller's name for the series, by which results and errors refer to it."""
    values: Values
    """Numbers, oldest first; null is a missing value."""
    dates: Annotated[list[str], Field(fail_fast=True)] | None = None
    """One label for each value. Series are matched by these, so spell them alike."""

    def member(self) -> Member:
        return Member(self.id, self.values, self.dates)


def quoted(label: object) -> str:
    return f"`{str(label)[:_LONGEST_NAME]}`"


def in_words(items: Iterable[str]) -> str:
    """A list as a sentence has it, cut short if it is long."""
    shown = list(items)
    if len(shown) > _NAMES_SHOWN:
        shown[_NAMES_SHOWN:] = [f"{len(shown) - _NAMES_SHOWN:,} more"]
    return " and ".join([", ".join(shown[:-1]), shown[-1]] if len(shown) > 1 else shown)


def named(labels: Iterable[object]) -> str:
    return in_words(map(quoted, labels))


def each_of(labels: Sequence[object]) -> str:
    """Some series as the singular subject of a sentence."""
    return f"{'each of' if labels[1:] else 'series'} {named(labels)}"


def capitalised(sentence: str) -> str:
    return sentence[0].upper() + sentence[1:]


def merged(ids: Sequence[str], notices: Iterable[Sequence[Notice]]) -> list[Notice]:
    """The members' own notices, one of each kind: the first in full, and who else has one."""
    kinds: dict[str, tuple[Notice, list[str]]] = {}
    for name, own in zip(ids, notices, strict=True):
        for notice in own:
            kinds.setdefault(notice.code, (notice, []))[1].append(name)
    found = []
    for notice, (first, *others) in kinds.values():
        more = f" The same goes for {named(others)}." if others else ""
        message = f"Series {quoted(first)}: {notice.message}{more}"
        found.append(Notice(code=notice.code, message=message))
    return found
