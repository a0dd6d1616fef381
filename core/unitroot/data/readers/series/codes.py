"""Numbers that stand for missing values: codes far from the data, and zeros that pad an end."""

from collections.abc import Callable

import numpy as np

from unitroot.data.readers.cells.grid import Floats, Mask
from unitroot.data.readers.models import FEWEST_VALUES
from unitroot.data.readers.notes import Notes

Cite = Callable[[np.integer], str]
_NINES = [float(f"{'9' * whole}.{'9' * part}") for whole in range(1, 10) for part in range(5)]
_CODES = [
    *_NINES,
    777,
    7777,
    888,
    8888,
    9998,
    32767,
    32768,
    65535,
    2**31 - 1,
    2**31,
    1e20,
    1e30,
    1e34,
]
_ALWAYS = (-99.0, -99.9, -99.99, -999.0, -999.9, -999.99, -9999.0, -99999.0, -999999.0)


def blank_codes(values: Floats, cite: Cite, notes: Notes) -> None:
    """A code lies apart from all the data, and is written like one or comes again and again."""
    distinct, counts = np.unique(values[~np.isnan(values)], return_counts=True)
    is_code = np.isin(abs(distinct), _CODES)
    if not len(distinct):
        return
    if not len(data := distinct[~is_code]):
        data = distinct[-1:]
    suspects = (is_code & ((distinct < data[0]) | (distinct > data[-1]))) | np.isin(
        distinct, data[[0, -1]]
    )
    for value, count, looks in zip(
        distinct[suspects], counts[suspects], is_code[suspects], strict=True
    ):
        others = data[data != value]
        is_padding = value == 0 and 0 in values[[0, -1]]
        if (
            len(others)
            and not is_padding
            and (plain := _is_plain(value, count, looks, others)) is not None
        ):
            side = "below" if value < others[0] else "above"
            _report(
                values, values == value, plain, f"lies far {side} the other values", cite, notes
            )


def _is_plain(value: float, count: int, looks_like_code: bool, others: Floats) -> bool | None:
    """Whether a value is plainly a code or only may be one; `None` if it is data."""
    if value in _ALWAYS and others[0] > value / 2:
        return True
    inward = others if value < others[0] else others[::-1]
    with np.errstate(over="ignore"):
        gap, spread = abs(value - inward[0]) / 4, abs(inward[len(others) * 9 // 10] - inward[0]) / 4
        tail = abs(inward[min(max(3, len(others) // 10), len(others) - 1)] - inward[0]) / 4
        dwarfs = abs(value) / 2 > abs(others).max()
    if len(others) < FEWEST_VALUES:
        return (
            looks_like_code
            and count > 1
            and abs(value) > 99
            and abs(value) / 10 > abs(others).max()
        ) or None
    alone_in_sign = value < 0 <= others[0]
    if looks_like_code and gap > tail:
        far = gap / 3 > spread and abs(value) > 9.9 and value != 99
        return (
            bool((dwarfs or alone_in_sign) and (far or count > 1))
            if count > 1 or gap > spread
            else None
        )
    if (
        count > 1
        and value == np.rint(value)
        and (gap / 3 > tail or (alone_in_sign and value == -1))
    ):
        if value < 0 and count > 2 and gap / 3 > tail and (alone_in_sign or gap / 2 > spread):
            return True
        return False if alone_in_sign or gap > spread else None
    return False if value < 0 and value % 100 == 0 and gap / 5 > spread else None


def blank_padding(values: Floats, cite: Cite, notes: Notes) -> None:
    """Zeros at an end of a series, in order, that is never zero elsewhere."""
    if not (values == 0).any() or len(real := np.flatnonzero(abs(values) > 0)) < FEWEST_VALUES:
        return
    data, positions = values[real], np.arange(len(values))
    if (values[real[0] : real[-1]] == 0).any() or len(np.unique(data)) < FEWEST_VALUES / 2:
        return
    largest_step = abs(np.diff(data / 2)).max()
    for side, edge, beyond in (
        ("start", data[0], positions < real[0]),
        ("end", data[-1], positions > real[-1]),
    ):
        zeros = beyond & (values == 0)
        sudden = abs(edge) / 6 > largest_step and np.ptp(np.sign(data)) == 0
        if zeros.sum() >= (
            1 if sudden and side == "end" else 2 if sudden or side == "end" else np.inf
        ):
            _report(values, zeros, sudden, f"is among zeros that pad the {side}", cite, notes)


def _report(values: Floats, coded: Mask, plain: bool, sign: str, cite: Cite, notes: Notes) -> None:
    first = coded.argmax()
    seen = f"{cite(first)} {sign} ({coded.sum():,} in all)"
    if plain:
        values[coded] = np.nan
        notes.add(
            "missing_marks", f"{seen} and was read as missing. To keep it, set `missing_mark=NA`."
        )
    else:
        remedy = f"If it means missing, set `missing_mark={values[first]:.15g}`."
        notes.add("suspect_values", f"{seen} but was kept. {remedy}")
