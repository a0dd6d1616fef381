"""The .tsf files of the Monash archive: a line for each series, as attributes:value,value,…"""

import re
from collections import Counter

import numpy as np

from unitroot.data.readers.cells.budget import Budget
from unitroot.data.readers.cells.schedules import moments, periods
from unitroot.data.readers.cells.typed import NAME, SEPARATOR, STORED, Role, Sheet, as_cell
from unitroot.data.readers.notes import Notes, check_series_count, quote, unreadable
from unitroot.interrupt import checkpoint

_HEADER = re.compile(rb"(?:\s*+(?:#|@(?!data\s)).*+)*+\s*+@data[ \t]*\n", re.IGNORECASE)
_FIRST_ROW = re.compile(rb"(?:\s*+#.*+)*+\s*+(.*+)")
_PER_YEAR = {"yearly": 1, "half_yearly": 2, "quarterly": 4, "monthly": 12}
_SECONDS = {"second": 1, "minute": 60, "hour": 3600, "day": 86_400, "dai": 86_400, "week": 604_800}
_STEP = re.compile(rf"(?:(half|[1-9][0-9]{{0,3}})_)?({'|'.join(_SECONDS)})(?:ly|s)?")
_START = re.compile(r"([0-9]{4}-[0-9]{2}-[0-9]{2})(?:[ T]([0-9]{2})-([0-9]{2})-([0-9]{2}))?")
_LONGEST_NAME = 200


def is_tsf(text: bytes) -> bool:
    """Weka's ARFF has the same header, but no colon after a row's attributes."""
    if not (header := _HEADER.match(text)) or not (row := _FIRST_ROW.match(text, header.end())):
        return False
    attributes = header[0].lower().count(b"@attribute")
    return b":" in row[1].partition(b",")[0] or row[1].count(b":") == attributes > 0


def read_tsf(text: bytes, budget: Budget, notes: Notes) -> Sheet:
    """As a long table, with a row for each value."""
    budget.spend(3 * (text.count(b",") + text.count(b"\n")), 0)
    head = text[: found.end() if (found := _HEADER.match(text)) else 0]
    check_series_count(text.count(b"\n", len(head)) - text.count(b"\n\n", len(head)))
    header = head.decode()
    kinds = re.findall(r"(?im)^[ \t]*@attribute\s+\S+\s+(\S+)", header)
    frequency = "".join(re.findall(r"(?im)^[ \t]*@frequency\s+(\S+)", header)[:1]).lower()
    is_dated = "date" in kinds and bool(frequency in _PER_YEAR or _STEP.fullmatch(frequency))
    if "date" in kinds and not is_dated:
        cause = f"The frequency {quote(frequency)} is unknown" if frequency else "No `@frequency`"
        notes.add("dates_not_read", f"{cause}, so the values were taken in order, undated.")
    roles: list[Role] = ["unit", "time", ""] if is_dated else ["unit", ""]
    blocks = [SEPARATOR.join(["series", "date", "value"] if is_dated else ["series", "value"])]
    seen: Counter[str] = Counter()
    for number, line in enumerate(text[len(head) :].decode().split("\n"), header.count("\n") + 1):
        checkpoint()
        if not (line := line.strip()) or line.startswith("#"):
            continue
        *attributes, listed = as_cell(line).split(":")
        if len(attributes) != len(kinds):
            raise unreadable(f"Line {number} does not have the {len(kinds)} attributes declared.")
        labels = [each for each, kind in zip(attributes, kinds, strict=True) if kind != "date"]
        name = " / ".join(labels)[:_LONGEST_NAME] or f"line {number}"
        seen[name] += 1
        name += f" ({seen[name]})" if seen[name] > 1 else ""
        values = [STORED + value.strip() for value in listed.split(",")]
        budget.spend(0, len(values) * len(name))
        columns = [[NAME + name] * len(values), values]
        if is_dated:
            start = _start(attributes[kinds.index("date")], number)
            columns.insert(1, _dates(start, frequency, len(values)))
        blocks.append("\n".join(map(SEPARATOR.join, zip(*columns, strict=True))))
    return Sheet("", "\n".join(blocks), roles)


def _start(text: str, line: int) -> np.datetime64:
    try:
        if found := _START.fullmatch(text.strip()):
            day, *clock = found.groups("00")
            return np.datetime64(f"{day}T{':'.join(clock)}")
    except ValueError:
        pass
    raise unreadable(f"{quote(text)} (line {line}) is not a start like 2024-01-31 09-30-00.")


def _dates(start: np.datetime64, frequency: str, count: int) -> list[str]:
    if step := _STEP.fullmatch(frequency):
        seconds = _SECONDS[step[2]]
        return moments(
            start, seconds // 2 if step[1] == "half" else seconds * int(step[1] or 1), count
        )
    years, month = divmod(int(start.astype("M8[M]").astype(int)), 12)
    per_year = _PER_YEAR[frequency]
    return periods(1970 + years, month * per_year // 12 + 1, per_year, count)
