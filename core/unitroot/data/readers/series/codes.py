"""Numbers that stand for missing values: codes far from the data, and zeros that pad an end."""

import numpy as np

from unitroot.data.readers.cells.arrays import Floats, Mask
from unitroot.data.readers.cells.grid import Column
from unitroot.data.readers.models import FEWEST_VALUES
from unitroot.data.readers.notes import Notes

_NINES = [float(f"{'9' * whole}.{'9' * part}") for whole in range(1, 10) for part in range(5)]
_OTHER_RUNS = [float(d * n + end) for d in "78" for n in range(3, 7) for end in ("", f".{d}")]
_CODES = np.sort([*_NINES, *_OTHER_RUNS, 9998, 2**15 - 1, 2**15, 2**16 - 1, 2**31 - 1, 2**31])
_COMMONEST = (-99.0, -99.9, -99.99, -999.0, -999.9, -999.99, -9999.0, -99999.0, -999999.0)


def blank_codes(values: Floats, cells: Column, notes: Notes) -> None:
    """A code lies apart from all the data, and is written like one or comes again and again."""
    ranked = np.sort(values)[: np.count_nonzero(~np.isnan(values))]
    distinct = ranked[np.append(True, ranked[1:] != ranked[:-1])[: len(ranked)]]
    if len(distinct) < 2:
        return
    if (step := len(distinct) // 20_000) > 1:  # Only the ends and a few quantiles are looked at.
        distinct = np.concatenate([distinct[:50], distinct[50:-50:step], distinct[-50:]])
    # Fill values such as 1e20 and 9.97e36 vary, but dwarf any data that is not as large.
    sizes = abs(distinct)
    is_code = _CODES[_CODES.searchsorted(sizes) % len(_CODES)] == sizes
    is_code |= (sizes > 1e19) & (sizes[len(sizes) // 2] < 1e12)
    data = distinct[-1:] if is_code.all() else distinct[~is_code]
    for place in np.flatnonzero((distinct <= data[0]) | (distinct >= data[-1]))[:20]:
        value = float(distinct[place])
        coded, others = values == value, data[data != value]
        if not len(others) or (value == 0 and (coded[0] or coded[-1])):
            continue
        suspect, plain = _judge(value, int(coded.sum()), is_code[place], others)
        if suspect or plain:
            sign = f"lies far {'below' if value < others[0] else 'above'} the other values"
            _report(values, coded, plain, f"{cells.cite(coded.argmax())} {sign}", notes)


def _judge(value: float, count: int, is_code: bool, others: Floats) -> tuple[bool, bool]:
    """Whether an extreme value may be a code, and whether it plainly is."""
    if value in _COMMONEST and others[0] > value / 2:
        return True, True
    size = abs(value) / max(-float(others[0]), float(others[-1]), 1e-300)
    if len(others) < FEWEST_VALUES:
        return False, is_code and count > 1 and abs(value) > 99 and size > 10
    inward = others if value < others[0] else others[::-1]
    places = 0, max(3, len(others) // 10), len(others) * 9 // 10
    nearest, near, far = (float(inward[place]) for place in places)
    gap, tail, spread = abs(value - nearest), abs(near - nearest), abs(far - nearest)
    alone_in_sign = value < 0 <= nearest
    if is_code:
        suspect = gap > tail and (count > 1 or gap > spread)
        remote = gap > 3 * spread and abs(value) > 9.9 and value != 99
        return suspect, suspect and (size > 2 or alone_in_sign) and (count > 1 or remote)
    if count == 1:
        return value < 0 and value % 100 == 0 and gap > 5 * spread, False
    stands_out = gap > 2 * spread or (alone_in_sign and gap > 3 * tail)
    plain = stands_out and count > 2 and value < 0 and value.is_integer()
    return stands_out or (alone_in_sign and value == -1) or (value == 0 and gap > spread), plain


def blank_padding(values: Floats, cells: Column, notes: Notes) -> None:
    """Zeros at an end of a series, in order, that is never zero elsewhere."""
    if not (values == 0).any() or len(real := np.flatnonzero(abs(values) > 0)) < FEWEST_VALUES:
        return
    data, is_late = values[real], np.arange(len(values)) > real[0]
    if (values[real[0] : real[-1]] == 0).any() or len(np.unique(data)) < FEWEST_VALUES / 2:
        return
    largest_step = float(abs(np.diff(data / 2)).max()) * 2
    for side, edge, beyond in (("start", data[0], ~is_late), ("end", data[-1], is_late)):
        zeros = beyond & (values == 0)
        sudden = abs(edge) > 3 * largest_step and np.ptp(np.sign(data)) == 0
        # One zero is enough only at the end, where it is a figure that is yet to come.
        if (sudden or side == "end") and zeros.sum() > (0 if sudden and side == "end" else 1):
            seen = f"{cells.cite(zeros.argmax())} is among zeros that pad the {side}"
            _report(values, zeros, sudden, seen, notes)


def _report(values: Floats, coded: Mask, plain: bool, seen: str, notes: Notes) -> None:
    seen, code = f"{seen} ({coded.sum():,} in all)", f"{values[coded][0]:.15g}"
    if plain:
        values[coded] = np.nan
        notes.add(
            "missing_marks", f"{seen} and was read as missing. Keep it with `missing_mark=NA`."
        )
    else:
        notes.add("suspect_values", f"{seen} but was kept. For missing, set `missing_mark={code}`.")
