"""The files that providers publish, and variations on each kind of them."""

import json

import numpy as np
import pandas as pd
import pytest

from tests.support.files import DATA, read, refusal, values_of, warnings_of
from tests.support.published_layouts import CASES, HOURS, MONTHS, OTHER, WALK, YEARS, by_year, rows

FOLDER = DATA / "provider_files"
EXPECTED = json.loads((FOLDER / "expected.json").read_text())


@pytest.mark.parametrize("name", EXPECTED)
def test_sample_files(name):
    expected, found = EXPECTED[name], values_of((FOLDER / name).read_bytes())
    named = [values for id_, values in found.items() if expected["series"] in id_]
    assert expected["values"] in [[each for each in values if each is not None] for values in named]
    assert not set(expected.get("absent", ())) & set(found)


@pytest.mark.parametrize("name", CASES)
def test_variations(name):
    case = CASES[name]
    parsed = read(case.text)
    assert [series.values for series in parsed.series] == case.series
    assert (parsed.series[0].dates or [None])[0] == case.first_date
    assert case.warning in {None, *(warning.code for warning in parsed.warnings)}


def test_a_guessed_month_can_be_an_id_after_all():
    text = "year,k,y\n" + rows(MONTHS, "{t.year},{t.month},{v}")
    assert "`id_column`" in warnings_of(text)["dates_inferred"]
    assert list(values_of(text, id_column="k").values()) == [WALK[k:120:12] for k in range(12)]


@pytest.mark.parametrize(("name", "members"), [("store", 12), ("firm", 12), ("k", 11), ("who", 4)])
def test_the_numbered_members_of_a_panel_are_no_months(name, members):
    panel = [[round(v + 30 * k, 2) for v in WALK[k * 20 : k * 20 + 20]] for k in range(members)]
    lines = (f"{2000 + n},{k + 1},{panel[k][n]}\n" for n in range(20) for k in range(members))
    assert list(values_of(f"year,{name},y\n" + "".join(lines)).values()) == panel


def test_a_column_that_is_no_series_is_read_by_name():
    text = "date,peg,rate\n" + rows(MONTHS, "{t:%F},7.75,{v}")
    assert "`column`" in warnings_of(text)["columns_ignored"]
    assert values_of(text, column="peg") == {"peg": [7.75] * 120}


def test_an_hour_that_repeats_by_day_is_no_change_of_the_clocks():
    times = HOURS[:15].append(HOURS[14:])
    refusal("time,y\n" + rows(times, "{t},{v}"), "ambiguous_file")


def test_a_table_that_was_written_twice_is_one_table():
    table = "date,y\n" + rows(YEARS, "{t.year},{v}")
    assert values_of(table + table) == {"y": WALK[:60]}


def test_rows_that_take_turns_are_not_stacked_tables():
    lines = zip(by_year("").splitlines(), by_year("", values=OTHER).splitlines(), strict=True)
    refusal("".join(f"{one}\n{other}\n" for one, other in lines), "ambiguous_file")


def test_a_walk_in_numbered_columns_stays_in_its_column():
    head = "," + ",".join(f"V{n}" for n in range(1, 16))
    lines = (f"\nrow {n}," + ",".join(map(str, OTHER[n:1500:100])) for n in range(40))
    assert values_of(head + "".join(lines))["V2"] == OTHER[100:140]


@pytest.mark.parametrize(
    "draw",
    [
        lambda rng: rng.standard_t(2, 200).round(2),
        lambda rng: (rng.standard_normal(200).cumsum() * 20).round(),
        lambda rng: rng.poisson(3, 200),
        lambda rng: rng.integers(0, 100, 200),
        lambda rng: rng.lognormal(2, 1.2, 200).round(),
        lambda rng: (rng.exponential(5, 200) * (rng.random(200) < 0.3)).round(1),
        lambda rng: np.maximum(rng.standard_normal(200).cumsum().round() / 4, -1),
    ],
    ids=["heavy tails", "whole walk", "counts", "percent", "skewed", "rain", "rate with a floor"],
)
def test_data_is_not_taken_for_codes(draw):
    for seed in range(25):
        values = draw(np.random.default_rng(seed)).tolist()
        assert values_of("y\n" + "\n".join(map(str, values))) == {"y": values}, seed


def undated_tables(first: str, second: str) -> str:
    halves = (
        "a,b\n" + rows(YEARS[:30], "{v},{w}"),
        "a,b\n" + "".join(f"{v},{w}\n" for v, w in zip(WALK[30:60], OTHER[30:60], strict=True)),
    )
    return first + halves[0] + second + halves[1]


@pytest.mark.parametrize("captions", [("North", "South"), ("Station 1", "Station 2")])
def test_undated_tables_under_captions_are_parted(captions):
    first, second = captions
    text = undated_tables(f"{first}\n", f"\n{second}\n")
    assert values_of(text) == {
        f"{first} / a": WALK[:30],
        f"{first} / b": OTHER[:30],
        f"{second} / a": WALK[30:60],
        f"{second} / b": OTHER[30:60],
    }
    assert "`id_column=none`" in warnings_of(text)["layout_assumed"]
    assert values_of(text, id_column="none") == {"a": WALK[:60], "b": OTHER[:60]}


@pytest.mark.parametrize(
    "captions",
    [("", ""), ("Rain\n", "Rain\n"), ("Page 1\n", "Page 2\n"), ("Rain\n", "Rain (cont.)\n")],
)
def test_undated_pages_run_on_aloud(captions):
    text = undated_tables(*captions)
    assert values_of(text) == {"a": WALK[:60], "b": OTHER[:60]}
    assert "running on" in warnings_of(text)["layout_assumed"]


@pytest.mark.parametrize("name", ["key", "ym", "id"])
@pytest.mark.parametrize("form", ["{t.year},{t:%Y%m},{v}", "{t.year},{t:%Y%m%d},{v}"])
def test_numbers_that_spell_out_their_years_are_the_dates(name, form):
    assert values_of(f"year,{name},y\n" + rows(MONTHS, form)) == {"y": WALK[:120]}


def test_an_identifier_that_follows_from_the_dates_parts_nothing_unless_named():
    text = "date,key,y\n" + rows(pd.date_range("2021-01-01", "2021-03-31"), "{t:%F},{t:%Y%m},{v}")
    assert values_of(text) == {"y": WALK[:90]}
    assert list(values_of(text, id_column="key").values()) == [WALK[:31], WALK[31:59], WALK[59:90]]


def test_twelve_numbered_identifiers_in_each_year_are_labels_aloud():
    text = "year,key,y\n" + rows(MONTHS, "{t.year},{t.month},{v}")
    assert len(values_of(text)) == 12
    assert "`id_column=none`" in warnings_of(text)["layout_assumed"]
