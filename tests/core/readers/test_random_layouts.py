"""A series written in a random layout is read back exactly, or refused as ambiguous."""

import csv
import datetime
import io
import math
import random
from dataclasses import dataclass

import pytest

from tests.support.files import read, workbook
from unitroot.errors import UnitRootError

NAMES = ["GDP", "Größe", "prix à la conso", "rate, real", 'the "core" index', "M2 2015=100"]
MISSING = ["", ".", "NA", "N/A", "NaN", "#N/A", "..", ":", "-", "null"]
# A spelling, the months between periods (0: days), and how the reader should spell it.
PERIODS = [
    *((form, 12, "%Y") for form in ("%Y", "FY%Y", "%Y [YR%Y]")),
    *((form, 3, "%YQ{q}") for form in ("%YQ{q}", "%Y-Q{q}", "Q{q} %Y", "{q}Q%y", "%Y K{q}")),
    *((form, 1, "%Y-%m") for form in ("%Y-%m", "%YM%m", "%m/%Y", "%b %Y", "%b-%y", "%Y%m")),
    *(
        (form, months, "%Y-%m-%d")
        for form in (
            "%Y-%m-%d", "%Y/%m/%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%m/%d/%y", "%d %b %Y",
            "%d-%b-%y", "%B %d, %Y", "%Y%m%d", "%Y-%m-%dT00:00:00", "%a, %d %b %Y",
        )
        for months in (0, 1)
    ),
]  # fmt: skip


@dataclass
class Written:
    data: bytes
    series: dict[str, list[float | None]]
    dates: list[str]
    reordered: bool
    settling: dict[str, str]


def random_dates(rng: random.Random, count: int) -> tuple[list[str], list[str]]:
    form, months, canonical = rng.choice(PERIODS)
    start = datetime.date(rng.randint(1950, 1985), 1, 1)
    if months:
        steps = (divmod(index * months, 12) for index in range(count))
        days = [start.replace(start.year + years, month + 1) for years, month in steps]
    else:
        days = [start + datetime.timedelta(index) for index in range(count)]

    def spell(spelling: str) -> list[str]:
        return [day.strftime(spelling.format(q=(day.month + 2) // 3)) for day in days]

    return spell(form), spell(canonical)


def random_values(rng: random.Random, count: int, places: int) -> list[float | None]:
    scale = 10 ** rng.randint(0, 6)
    level, values = rng.uniform(-1, 4) * scale, []
    for index in range(count):
        level += rng.gauss(0, scale / 5)
        is_gap = 0 < index < count - 1 and rng.random() < 0.04
        values.append(None if is_gap else round(level, places) + 0.0)
    return values


def number_writer(rng: random.Random, places: int):
    decimal, group = rng.choice([(".", ""), (".", ","), (",", ""), (",", "."), (",", "\xa0")])
    dress = rng.choice(["{}", "{}", "{}", "${}", "{} €", "{}%", "{} p"])
    brackets, missing = rng.random() < 0.2, rng.choice(MISSING)

    def write(value: float | None) -> str:
        if value is None:
            return missing
        digits = f"{abs(value):,.{places}f}".translate({ord(","): group, ord("."): decimal})
        if value < 0:
            digits = f"({digits})" if brackets and dress in ("{}", "${}") else f"-{digits}"
        return dress.format(digits)

    return write, "point" if decimal == "." else "comma"


def write_random_file(seed: int) -> Written:
    rng = random.Random(seed)
    count, places = rng.randint(14, 45), rng.randint(0, 4)
    series = {
        name: random_values(rng, count, places) for name in rng.sample(NAMES, rng.randint(1, 3))
    }
    written_dates, dates = random_dates(rng, count)
    as_workbook = rng.random() < 0.1
    write, decimal = number_writer(rng, places)
    cells = {
        name: values if as_workbook else [write(value) for value in values]
        for name, values in series.items()
    }
    order = list(range(count))
    shape, reorder = rng.choice(["wide", "long", "across"]), rng.choice(["", "", "reverse", "mix"])
    if reorder == "reverse":
        order.reverse()
    elif reorder == "mix" and shape != "across":
        rng.shuffle(order)

    if shape == "wide":
        rows = [
            ["Date", *cells],
            *([written_dates[i], *(c[i] for c in cells.values())] for i in order),
        ]
        if rng.random() < 0.2:
            rows = [[*row[1:], row[0]] for row in rows]
    elif shape == "long":
        pairs = [(name, i) for name in cells for i in order]
        if rng.random() < 0.5:
            pairs.sort(key=lambda pair: order.index(pair[1]))
        rows = [["series", "period", "value"]]
        rows += [[name, written_dates[i], cells[name][i]] for name, i in pairs]
    else:
        rows = [["Name", *(written_dates[i] for i in order)]]
        rows += [[name, *(column[i] for i in order)] for name, column in cells.items()]
    rows = (
        rng.choice([[], [["Table 3: output"], []], [["Source", "Office"], ["Base", "2015"], []]])
        + rows
    )
    rows += rng.choice([[], [[], ["Source: the office, 2024"]], [["* provisional"]]])

    if as_workbook:
        data = workbook(Data=rows)
    else:
        # Between commas, 1.234 always has a decimal point unless another cell shows otherwise.
        separators = ";\t|" if decimal == "comma" and places == 0 else ",;\t|"
        csv.writer(
            text := io.StringIO(),
            delimiter=rng.choice(separators),
            lineterminator=rng.choice(["\n", "\r\n", "\r"]),
            quoting=rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
        ).writerows(rows)
        data = text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    return Written(data, series, dates, order != sorted(order), {"decimal": decimal})


@pytest.mark.parametrize("first_seed", range(0, 400, 100))
def test_random_layouts_read_back(first_seed):
    refused = 0
    for seed in range(first_seed, first_seed + 100):
        file = write_random_file(seed)
        try:
            parsed = read(file.data)
        except UnitRootError as error:
            if error.code != "ambiguous_file":
                pytest.fail(f"seed {seed}: {error}")
            refused += 1
            parsed = read(file.data, **file.settling)
        codes = {warning.code for warning in parsed.warnings}
        if "decimal_assumed" in codes:
            parsed = read(file.data, **file.settling)
        assert {each.id: each.values for each in parsed.series} == file.series, seed
        assert all(each.dates == file.dates for each in parsed.series), seed
        assert bool(codes & {"newest_first", "rows_sorted"}) == file.reordered, seed
        assert not codes & {"uneven_dates", "duplicate_dates"}, seed
    assert refused <= 10


def test_damaged_files_are_read_or_refused_but_never_crash():
    debris = [b"", b"\n", b'"', b",", b";", b" ", b"-", b"9", b"1e999", b"\xff", b"Total", b"Q1"]
    outcomes = set()
    for seed in range(300):
        rng = random.Random(seed)
        data = bytearray(write_random_file(seed).data[: rng.choice([40, 150, 400, 10_000])])
        for _ in range(rng.randint(1, 5)):
            start = rng.randrange(len(data) + 1)
            data[start : start + rng.randint(0, 12)] = rng.choice(debris)
        try:
            parsed = read(bytes(data))
        except UnitRootError as error:
            outcomes.add(error.code)
            continue
        outcomes.add("read")
        for series in parsed.series:
            assert all(value is None or math.isfinite(value) for value in series.values), seed
            assert series.dates is None or len(series.dates) == len(series.values), seed
    assert outcomes == {"read", "unreadable_file", "ambiguous_file"}
