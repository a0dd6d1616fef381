"""Names that look like dates or keys, and dates that look like names."""

import pytest

from tests.support.files import read, values_of, warnings_of
from tests.support.published_layouts import MONTHS, OTHER, WALK

# Twelve series far apart, in no order.
COLUMNS = [[round(v + 40 * (k * 5 % 12), 2) for v in WALK[20 * k : 20 * k + 20]] for k in range(12)]


def csv(rows) -> str:
    return "\n".join(";".join(map(str, row)) for row in rows)


@pytest.mark.parametrize(
    ("letter", "first"), [("s", 30_000), ("S", 12_001), ("T", 100), ("Q", 500)]
)
def test_codes_are_no_periods(letter, first):
    expected = {f"{letter}{first + k}": values for k, values in enumerate(COLUMNS[:5])}
    long = ([name, t + 1, v] for name, values in expected.items() for t, v in enumerate(values))
    assert values_of(csv([["id", "t", "value"], *long])) == expected
    assert values_of(csv([expected, *zip(*expected.values(), strict=True)])) == expected


@pytest.mark.parametrize(("head", "parts"), [("p", 4), ("quarter", 1)])
def test_periods_may_be_run_together(head, parts):
    rows = [[f"Q{n % parts + 1}{1990 + n // parts}", WALK[n]] for n in range(20)]
    (series,) = read(csv([[head, "y"], *rows[::-1]])).series
    assert (series.values, series.dates[0]) == (WALK[:20], "1990Q1")


@pytest.mark.parametrize(
    "mark", ["{} (flash)", "{} - provisional", "(p) {}", "{} [note 3]", "{} 1)"]
)
def test_the_last_period_may_have_a_remark(mark):
    for periods in ([*range(2000, 2020)], [*MONTHS[:20].strftime("%b %Y")]):
        rows = [
            ["Period", "y"],
            *zip([*periods[:-1], mark.format(periods[-1])], WALK, strict=False),
        ]
        assert values_of(csv(rows)) == values_of(csv(zip(*rows, strict=True))) == {"y": WALK[:20]}
    rows = [
        [t.year, (mark if n == 19 else "{}").format(f"{t:%b}"), WALK[n]]
        for n, t in enumerate(MONTHS[:20])
    ]
    assert values_of(csv([["Year", "Month", "y"], *rows])) == {"y": WALK[:20]}


@pytest.mark.parametrize("name", ["{} forecast", "Jan {} (revised)"])
def test_periods_that_all_have_a_remark_are_names(name):
    expected = {name.format(2020 + k): values for k, values in enumerate(COLUMNS[:3])}
    rows = zip(range(1990, 2010), *expected.values(), strict=True)
    assert values_of(csv([["year", *expected], *rows])) == expected


@pytest.mark.parametrize(("heading", "other"), [("Sales {} {}", "Plan"), ("{} {}", "Estimate")])
def test_a_measure_may_surround_its_period_or_be_a_remark(heading, other):
    head = [heading.format(2000 + n, name) for n in range(12) for name in ("Actual", other)]
    values = [each[n] for n in range(12) for each in (WALK, OTHER)]
    found = values_of(csv([["Region", *head], ["North", *values]]))
    assert list(found.values()) == [WALK[:12], OTHER[:12]]


def test_years_over_unlabelled_columns_that_run_down_may_be_names():
    rows = list(zip(*COLUMNS, strict=True))
    names = [f"run_{2001 + k}" for k in range(12)]
    assert values_of(csv([names, *rows])) == dict(zip(names, COLUMNS, strict=True))
    assert "`layout=columns`" in warnings_of(csv([range(2001, 2013), *rows]))["layout_assumed"]


@pytest.mark.parametrize("head", ["year;CA;ID;WA", "Index;year;a;b", "Case number;year;a;b"])
def test_rising_whole_numbers_that_are_no_key(head):
    names = head.split(";")
    rows = (
        [
            2000 + n if name == "year" else 90 + (k + 5) * n + n * n % 4
            for k, name in enumerate(names)
        ]
        for n in range(20)
    )
    assert list(values_of(csv([names, *rows]))) == [name for name in names if name != "year"]
