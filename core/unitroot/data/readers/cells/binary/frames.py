"""A Parquet file as a sheet, by way of pandas, which knows the metadata that it wrote there."""

import io
from typing import Any, NamedTuple

from unitroot.data.readers.cells.binary.task import Task, within
from unitroot.data.readers.cells.typed import Role, Sheet, as_text

# A range without a name numbers the rows, unless it lies among years or among Unix times.
_TIME_RANGES = (1500, 2200), (3 * 10**8, 2**63)


class Variable(NamedTuple):
    name: str
    cells: Any
    """A pandas series."""
    role: Role = ""


def as_sheet(variables: list[Variable], task: Task) -> Sheet:
    columns, letters = [], 0
    for name, cells, _ in variables:
        columns.append([name, *_plain(cells)])
        # One long text may stand in many cells, so it is counted before it is copied.
        letters += sum(len(cell) for cell in columns[-1] if isinstance(cell, str | bytes))
        task.check_text(letters)
    text = as_text(zip(*columns, strict=True))
    task.check_text(len(text))
    return Sheet("", text, [each.role for each in variables])


def _plain(cells: Any) -> list[object]:
    """Python's own values, with `None` for a missing one."""
    import pandas as pd

    if isinstance(cells.dtype, pd.CategoricalDtype):
        categories = [*_plain(pd.Series(cells.cat.categories)), None]
        return [categories[code] for code in cells.cat.codes.tolist()]
    if isinstance(cells.dtype, pd.PeriodDtype) and cells.array.freqstr[0] == "Y":
        cells = ("Y" + cells.astype(str)).where(cells.notna())  # Or a year would be a number.
    elif str(stored := getattr(cells.dtype, "numpy_dtype", cells.dtype)) in ("float16", "float32"):
        # By way of text, or 0.1 would become 0.10000000149.
        cells = pd.Series(cells.to_numpy(stored, na_value=float("nan")).astype(str).astype(float))
    return list(cells.astype(object).where(cells.notna(), None))


def read_parquet(data: bytes, task: Task) -> Sheet:
    _check_size(data, task)
    import pandas as pd

    frame = pd.read_parquet(io.BytesIO(data), use_threads=False)
    task.check_cells(frame.size)
    columns = [Variable(_title(name), cells) for name, cells in frame.items()]
    if isinstance(frame.index, pd.RangeIndex) and not _says_something(frame.index):
        return as_sheet(columns, task)
    levels = [
        Variable(str(name or ""), pd.Series(frame.index.get_level_values(place)), "index")
        for place, name in enumerate(frame.index.names)
    ]

    def repeats_a_level(column: Variable) -> bool:
        same_name = (level.cells for level in levels if level.name == column.name)
        return any(cells.equals(column.cells.reset_index(drop=True)) for cells in same_name)

    return as_sheet(levels + [each for each in columns if not repeats_a_level(each)], task)


def _title(name: object) -> str:
    return " / ".join(str(part) for part in name if part) if isinstance(name, tuple) else str(name)


def _says_something(numbers: Any) -> bool:
    lowest, highest = numbers.min(), numbers.max()
    return bool(numbers.name) or any(a <= lowest <= highest <= b for a, b in _TIME_RANGES)


def _check_size(data: bytes, task: Task) -> None:
    """From the file's footer and its dictionaries, before any column is expanded."""
    from pyarrow.parquet import ParquetFile

    footer = ParquetFile(io.BytesIO(data)).metadata
    task.check_cells(footer.num_rows * footer.num_columns)
    groups = [footer.row_group(place) for place in range(footer.num_row_groups)]
    within(sum(group.total_byte_size for group in groups), task.max_bytes, "bytes")
    chunks = [group.column(place) for group in groups for place in range(group.num_columns)]
    task.check_cells(sum(chunk.num_values for chunk in chunks))  # A cell may hold a list.
    texts = [each for each in chunks if each.physical_type == "BYTE_ARRAY"]
    most = sum(each.total_uncompressed_size * each.num_values for each in texts)
    if most > task.max_bytes:
        names = list({each.path_in_schema for each in texts if each.has_dictionary_page})
        task.check_text(_letters_in(data, names))


def _letters_in(data: bytes, names: list[str]) -> int:
    import pyarrow as pa
    import pyarrow.compute as pc
    from pyarrow.parquet import ParquetFile

    table = ParquetFile(io.BytesIO(data), read_dictionary=names).read(names, use_threads=False)
    coded = [each for each in table.columns if pa.types.is_dictionary(each.type)]
    return sum(
        pc.sum(pc.binary_length(chunk.dictionary).take(chunk.indices)).as_py() or 0
        for column in coded
        for chunk in column.chunks
    )
