"""What a caller may say about a file."""

from typing import Annotated, Literal

from pydantic import ConfigDict, Field
from typing_extensions import TypeAliasType

from unitroot.models import Input

Separator = TypeAliasType(
    "Separator", Literal["comma", "semicolon", "tab", "pipe", "space", "none"]
)
DecimalMark = TypeAliasType("DecimalMark", Literal["point", "comma"])
DateOrder = TypeAliasType("DateOrder", Literal["dmy", "mdy", "ymd"])
FileLayout = TypeAliasType("FileLayout", Literal["columns", "rows", "calendar"])
DuplicateDates = TypeAliasType("DuplicateDates", Literal["refuse", "first", "last", "keep"])
BadNumbers = TypeAliasType("BadNumbers", Literal["refuse", "missing"])
DashMeaning = TypeAliasType("DashMeaning", Literal["missing", "zero"])
Name = Annotated[str, Field(min_length=1, max_length=1000)]
# No test takes a shorter series, so less than this is too little to judge a column by.
FEWEST_VALUES = 10


class FileOptions(Input):
    """Whatever is left out is worked out from the file."""

    # Query strings hold only text.
    model_config = ConfigDict(strict=False)

    column: Name | None = None
    """Read only this series: its id, or one part of an id such as `north / sales`."""
    sheet: Name | None = None
    """Read only this sheet of a workbook, or this file of a zip archive."""
    encoding: Name | None = None
    """The text encoding, such as `cp1250` or `shift_jis`."""
    separator: Separator | None = None
    """What separates the fields of a line; `none` for one value a line."""
    decimal: DecimalMark | None = None
    """The decimal mark. The other of the two then groups thousands."""
    date_order: DateOrder | None = None
    """The order of day, month and year in dates such as 01/02/2024."""
    layout: FileLayout | None = None
    """Series run down `columns` or along `rows`; a `calendar` has a row for each year."""
    skip_lines: Annotated[int, Field(ge=0, le=10_000_000)] | None = None
    """How many lines, or rows of a sheet, to pass over at the top."""
    date_column: Name | None = None
    """The column that holds the dates; `none` takes the rows in file order, undated."""
    id_column: Name | None = None
    """The column that says which series a row belongs to; `none` if there is no such column."""
    missing_mark: Name | None = None
    """One more spelling of a missing value, such as `-999`. Given this, no code is guessed."""
    bad_numbers: BadNumbers = "refuse"
    """What to do with a cell such as `<0.5` or `inf` among numbers."""
    duplicates: DuplicateDates = "refuse"
    """Where one date has different values: refuse, take the first or last, or keep them all."""
    dash: DashMeaning | None = None
    """What a lone `-` among numbers stands for. Left out, it is missing, with a warning."""
