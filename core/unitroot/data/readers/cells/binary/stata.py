"""A Stata file as a sheet: its dates by their display formats, its labels, and `tsset`.

pandas reads the layout. Its own conversions would take labelled numbers for text, refuse labels
that repeat, and pass over some date formats.
"""

import io
import re
from collections import Counter
from typing import Any

from unitroot.data.readers.cells.binary.frames import Variable, as_sheet
from unitroot.data.readers.cells.binary.stata_header import read_header
from unitroot.data.readers.cells.binary.task import Task
from unitroot.data.readers.cells.typed import Sheet

# A minus aligns to the left, and %d is the old %td. %tb and %tg count periods of no known date.
_DATE_FORMAT = re.compile(r"%-?(?:t([cCdwmqhy])|d)")
_MONTHS_IN = {"m": 1, "q": 3, "h": 6, "y": 12}
# Each month began after a leap second, which %tC counts.
_AFTER_LEAP_SECONDS = (
    "1972-07 1973-01 1974-01 1975-01 1976-01 1977-01 1978-01 1979-01 1980-01 1981-07 1982-07 "
    "1983-07 1985-07 1988-01 1990-01 1991-01 1992-07 1993-07 1994-07 1996-01 1997-07 1999-01 "
    "2006-01 2009-01 2012-07 2015-07 2017-01"
)
_SAYS_MISSING = re.compile(
    r"missing|refus|unknown|suppress|inapplicable|n\.?/?a\b|do(n.?t| not) know"
    r"|no (data|answer|response)|not (avail|applic|report|record|stated|asked|known|observed)",
    re.IGNORECASE,
)


def read_stata(data: bytes, task: Task) -> Sheet:
    from pandas.io.stata import StataReader

    rows, formats, label_sets, roles = read_header(data)
    task.check_cells(rows * len(formats))
    with StataReader(io.BytesIO(data), convert_dates=False, convert_categoricals=False) as reader:
        frame, labels = reader.read(), reader.value_labels()
    variables = []
    for (name, column), form, label_set in zip(frame.items(), formats, label_sets, strict=True):
        if column.dtype.kind in "if":
            if dated := _DATE_FORMAT.match(form):
                column = _as_dates(column, dated[1] or "d")
            elif label_set in labels:
                column = _labelled(column, labels[label_set], is_unit=roles.get(name) == "unit")
        variables.append(Variable(name, column, roles.get(name, "")))
    return as_sheet(variables, task)


def _as_dates(column: Any, unit: str) -> Any:
    """Each format counts its own unit from 1960, but for %ty, which is the year."""
    import numpy as np
    import pandas as pd

    counts = np.floor(column.fillna(1960).to_numpy(float)).astype(np.int64)
    start = np.datetime64("1960-01")
    if unit == "C":
        ends = (np.array(_AFTER_LEAP_SECONDS.split(), "M8[ms]") - start).astype(np.int64)
        counts -= 1000 * np.searchsorted(ends + 1000 * np.arange(1, len(ends) + 1), counts, "right")
    if unit in "cC":
        times = start + counts.astype("m8[ms]")
    elif unit == "d":
        times = start + counts.astype("m8[D]")
    elif unit == "w":  # Every year has 52 weeks, and the last is longer.
        times = start + (counts // 52).astype("m8[Y]") + (counts % 52 * 7).astype("m8[D]")
    else:
        times = start + ((counts - 1960 * (unit == "y")) * _MONTHS_IN[unit]).astype("m8[M]")
    return pd.Series(times.astype("M8[ms]")).where(column.notna())


def _labelled(column: Any, labels: dict[int, str], *, is_unit: bool) -> Any:
    """Labels stand for a column's codes if all have one, or if most do and the codes part the rows.
    Otherwise they are remarks on numbers, and only those of missing values replace them."""
    values = column.dropna().unique().tolist()
    used = {value: labels[value] for value in values if value in labels}
    unlabelled = len(values) - len(used)
    if is_unit or not unlabelled or (unlabelled < len(used) and _parts_rows(column, len(values))):
        # Codes that share a label may still be different series.
        uses = Counter(used.values())
        shown = {
            code: f"{text} ({code:g})" if uses[text] > 1 else text for code, text in used.items()
        }
    else:
        others = [value for value in values if value not in used]
        span = min(others, default=0), max(others, default=0)
        shown = {code: text for code, text in used.items() if _marks_missing(code, text, *span)}
    if not shown:
        return column
    numbers = column.astype(str).astype(float) if column.dtype == "float32" else column
    return numbers.astype(object).mask(column.isin(list(shown)), column.map(shown))


def _parts_rows(column: Any, distinct: int) -> bool:
    """Whether the codes come in a block each, or take turns."""
    codes = column.dropna().to_numpy()
    in_blocks = (codes[1:] != codes[:-1]).sum() < distinct
    return bool(in_blocks or (codes[distinct:] == codes[:-distinct]).all())


def _marks_missing(code: float, label: str, lowest: float, highest: float) -> bool:
    is_apart = code < 0 <= lowest or code > 2 * highest - lowest
    return bool(
        _SAYS_MISSING.match(label) or (is_apart and re.fullmatch(r"-\d+|9+[6-9]", f"{code:.0f}"))
    )
