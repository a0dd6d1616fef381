"""What a Stata file says before its data, and pandas does not make public."""

import re
from typing import Literal, NamedTuple

from unitroot.data.readers.cells.typed import Role

_DECLARED: dict[bytes, Role] = {
    b"tis": "time",
    b"iis": "unit",
    b"_TStvar": "time",
    b"_TSpanel": "unit",
}
_TAGGED_START = re.compile(
    rb"<stata_dta><header><release>(\d{3})</release><byteorder>(...)</byteorder>"
    rb"<K>(.{2,4}?)</K><N>(.{4,8}?)</N>",
    re.DOTALL,
)


class Header(NamedTuple):
    rows: int
    formats: list[str]
    label_sets: list[str]
    """For each variable, the name of its value labels."""
    roles: dict[str, Role]


def read_header(data: bytes) -> Header:
    tagged = _TAGGED_START.match(data)
    version = int(tagged[1]) if tagged else data[0]
    order: Literal["big", "little"] = (
        "big" if (tagged[2] == b"MSF" if tagged else data[1] == 1) else "little"
    )
    name_size = 129 if version > 117 else 33 if version > 108 else 9
    format_size = 57 if version > 117 else 49 if version > 113 else 12 if version > 104 else 7
    if tagged:
        width, rows = (int.from_bytes(each, order) for each in tagged.group(3, 4))
        formats = data.index(b"</sortlist><formats>") + len(b"</sortlist><formats>")
        label_sets = formats + width * format_size + len(b"</formats><value_label_names>")
    else:
        counts_end = 10 if version > 102 else 8
        width, rows = (int.from_bytes(each, order) for each in (data[4:6], data[6:counts_end]))
        label_and_time = (81 if version > 105 else 32) + (18 if version > 104 else 0)
        # Each variable has a type, a name and a place in the sort order, which ends with a zero.
        formats = counts_end + label_and_time + width * (1 + name_size + 2) + 2
        label_sets = formats + width * format_size
    if max(rows * width, label_sets + width * name_size) > len(data):
        raise ValueError("The file has fewer bytes than its header claims.")

    def texts(start: int, size: int) -> list[str]:
        fields = (data[at : at + size] for at in range(start, start + width * size, size))
        return [_decoded(field.partition(b"\0")[0], version) for field in fields]

    roles = {_decoded(name, version): role for name, role in _roles(data, name_size).items()}
    return Header(rows, texts(formats, format_size), texts(label_sets, name_size), roles)


def _decoded(text: bytes, version: int) -> str:
    return text.decode("utf-8" if version > 117 else "latin-1", "replace")


def _roles(data: bytes, size: int) -> dict[bytes, Role]:
    """`tsset` and `xtset` leave characteristics: `_dta`, a name, and the variable that is meant."""
    roles = {}
    for name, role in _DECLARED.items():
        pattern = rb"_dta\0.{%d}%b\0.{%d}([^\0]{1,128})\0" % (size - 5, name, size - len(name) - 1)
        if found := re.search(pattern, data, re.DOTALL):
            roles[found[1]] = role
    return roles
