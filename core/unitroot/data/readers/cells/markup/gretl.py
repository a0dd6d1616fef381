"""gretl's .gdt: a list of variables, then an element for each row, with the dates left implied."""

import re

import numpy as np

from unitroot.data.readers.cells.budget import Budget
from unitroot.data.readers.cells.markup.elements import parse_xml
from unitroot.data.readers.cells.markup.table import whole
from unitroot.data.readers.cells.schedules import moments, periods, working_days
from unitroot.data.readers.cells.typed import MISSING, NAME, Role, Sheet, as_text, stored
from unitroot.data.readers.notes import Notes, unreadable

_WEEK_SECONDS = 7 * 86_400
# A panel that is saved without its empty rows numbers the units and the periods of the others.
_UNIT_NUMBER, _PERIOD_NUMBER = "unit__", "time__"


class _Dataset:
    def __init__(self, budget: Budget) -> None:
        self.elements: dict[str, dict[str, str]] = {}
        """The attributes of the last element of each name."""
        self.names: list[str] = []
        self.rows: list[str] = []
        self.labels: list[str] = []
        self.strings: dict[str, list[str]] = {}
        """For a variable that holds text, what its codes 1, 2 and so on stand for."""
        self._budget = budget
        self._pieces: list[str] = []

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self.elements[name], self._pieces = attributes, []
        if name == "variable" and attributes.get("role") != "scalar":
            self.names.append(attributes.get("name", ""))
        elif name == "observations":
            self._budget.spend(whole(attributes, "count", 0) * len(self.names), 0)

    def text(self, text: str) -> None:
        self._pieces.append(text)

    def end(self, name: str) -> None:
        if name == "obs":
            self.rows.append("".join(self._pieces))
            self.labels.append(self.elements[name].get("label", ""))
        elif name == "valstrings":
            texts = re.findall(r'"((?:[^"\\]|\\.)*+)"', "".join(self._pieces))
            self.strings[self.elements[name].get("owner", "")] = texts

    def columns(self) -> dict[str, list[str]]:
        declared, width = self.elements.get("observations", {}), len(self.names)
        if self.elements["gretldata"].get("binary", "false") != "false":
            raise unreadable("The gretl file keeps its values in binary form. Save it as .gdt.")
        rows = [row.split(None, width) for row in self.rows]
        is_whole = len(rows) == whole(declared, "count", 0) and len(set(self.names)) == width
        if not (is_whole and rows) or any(len(row) != width for row in rows):
            raise unreadable("The gretl file's rows do not fit its variables and its count.")
        marks, columns = {MISSING, declared.get("missval")}, {}
        for name, cells in zip(self.names, zip(*rows, strict=True), strict=True):
            texts = {
                str(code): NAME + text for code, text in enumerate(self.strings.get(name, ()), 1)
            }
            self._budget.spend(0, sum(len(texts.get(cell, "")) for cell in cells) if texts else 0)
            columns[name] = [MISSING if c in marks else texts.get(c) or stored(c) for c in cells]
        return columns


def read_gretl(text: bytes, budget: Budget, notes: Notes) -> Sheet:
    parse_xml(text, data := _Dataset(budget))
    columns, about, count = data.columns(), data.elements["gretldata"], len(data.rows)
    frequency, kind = about.get("frequency", "1").removeprefix("special:"), about.get("type", "")
    leading: list[tuple[str, Role, list[str]]] = []
    if kind.startswith("stacked"):
        leading = _panel(data, columns, whole(about, "frequency", 1, lowest=1))
    elif kind == "time-series":
        # Days have labels if some, such as holidays, are absent.
        are_listed = all(data.labels) and frequency in ("5", "6", "7", "52")
        if dates := None if are_listed else _dates(about.get("startobs", ""), frequency, count):
            leading = [("obs", "time", dates)]
    else:
        notes.add(
            "dates_not_read", "The gretl file says that it is a cross-section, not over time."
        )
    if all(data.labels) and not leading:
        leading = [("obs", "index", data.labels)]
    names = [name for name, _, _ in leading] + list(columns)
    rows = zip(*(cells for _, _, cells in leading), *columns.values(), strict=True)
    roles: list[Role] = [role for _, role, _ in leading]
    roles += ("" for _ in columns)
    return Sheet("", as_text([names]) + "\n" + as_text(rows), roles)


def _dates(start: str, frequency: str, count: int) -> list[str] | None:
    """Nothing if the start is no date, as when the periods are only numbered from 1."""
    if re.fullmatch(r"[0-9]{4}[-/][0-9]{2}[-/][0-9]{2}", start):
        try:
            day = np.datetime64(start.replace("/", "-"))
        except ValueError:
            raise unreadable(f"The gretl file starts on {start}, which is no date.") from None
        if frequency in ("5", "6", "7"):
            return working_days(day, int(frequency), count)
        return moments(day, _WEEK_SECONDS, count) if frequency == "52" else None
    if not (found := re.fullmatch(r"([0-9]{3,4})(?:[:.]([0-9]{1,2}))?", start)):
        return None
    year, part = int(found[1]), int(found[2] or 1)
    if frequency == "10":  # Decades.
        return periods(year, 1, 1, 10 * count - 9)[::10]
    return (
        periods(year, part, int(frequency), count) if frequency in ("1", "2", "4", "12") else None
    )


def _panel(
    data: _Dataset, columns: dict[str, list[str]], block: int
) -> list[tuple[str, Role, list[str]]]:
    """Each row's unit and date. A block of rows is one unit, or one period of all the units."""
    about, count = data.elements.get("panel-info", {}), len(data.rows)
    units, times = np.divmod(np.arange(count), block)
    if data.elements["gretldata"]["type"] == "stacked-cross-section":
        units, times = times, units
    names = [f"{NAME}{unit + 1}" for unit in units.tolist()]
    if _UNIT_NUMBER in columns and _PERIOD_NUMBER in columns:
        names, numbers = columns.pop(_UNIT_NUMBER), columns.pop(_PERIOD_NUMBER)
        times = np.array([whole({"period": each[1:]}, "period", 1, 1) - 1 for each in numbers])
        if times.max() >= min(block, 10 * count):
            raise unreadable("The gretl file's periods do not fit its frequency.")
    named_by = about.get("group-names", "")
    found: list[tuple[str, Role, list[str]]] = [("unit", "unit", columns.pop(named_by, names))]
    start, frequency = about.get("time-start", ""), about.get("time-frequency", "")
    if frequency == "12" and re.fullmatch(r"[0-9]+\.1", start):  # It is written as a number.
        start += "0"
    if dates := _dates(start, frequency, int(times.max()) + 1):
        found.append(("obs", "time", [dates[each] for each in times.tolist()]))
    return found
