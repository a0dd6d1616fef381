"""Numbers, missing values, and the marks that could mean two things."""

import pytest

from tests.support.files import refusal, values_of, warnings_of, workbook


def table(cells: list[str], separator: str = "\t") -> str:
    rows = [("year", "y"), *enumerate(cells, 2001)]
    return "".join(f'{year}{separator}"{cell}"\n' for year, cell in rows)


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("1,234.5", 1234.5), ("1.234,5", 1234.5), ("1 234,5", 1234.5), ("1'234.5", 1234.5),
        ("1\u202f234,5", 1234.5), ("12,34,567.5", 1234567.5), ("1.234.567", 1234567),
        ("0,123", 0.123), (".5", 0.5), ("−1.5", -1.5), ("–1.5", -1.5), ("(1.5)", -1.5),
        ("1.5-", -1.5), ("-$1.5", -1.5), ("$-1.5", -1.5), ("($1,234.50)", -1234.5),
        ("1,5 €", 1.5), ("CHF 1.5", 1.5), ("R$ 1,5", 1.5), ("2.5%", 2.5), ("1,5E-03", 0.0015),
        ("1.5D+02", 150), ("1.1M", 1_100_000), ("2.5 bn", 2.5e9), ("１２．５", 12.5),
        ("1.5 p", 1.5), ("1.5(R)", 1.5), ("1.5*", 1.5), ("15²", 15), ("15 b", 15),
    ],
)  # fmt: skip
def test_spellings(cell, value):
    assert values_of(table(["7", cell, "8"])) == {"y": [7, value, 8]}


@pytest.mark.parametrize("mark", ["", ".", "..", ":", ": c", "-", "n/a", "NaN", "#DIV/0!", "(D)"])
def test_missing_marks(mark):
    assert values_of(table(["7", mark, "8"])) == {"y": [7, None, 8]}


def test_unknown_words_are_missing_with_a_warning():
    text = table(["7", "Bank holiday", "8"])
    assert values_of(text) == {"y": [7, None, 8]}
    assert '"Bank holiday" (line 3, column 2)' in warnings_of(text)["missing_marks"]


@pytest.mark.parametrize("cell", ["<0.5", "about 9", "inf", "1e999", "1.2.3", "2001-05-06"])
@pytest.mark.parametrize("position", [0, 2, 4])
def test_a_damaged_number_is_refused_wherever_it_is(cell, position):
    cells = ["7.5", "8.5", "9.5", "6.5"]
    cells.insert(position, cell)
    detail = refusal(table(cells), "unreadable_file")
    assert f'"{cell}" (line {position + 2}, column 2)' in detail
    assert "bad_numbers=missing" in detail
    kept = values_of(table(cells), bad_numbers="missing")["y"]
    assert [value for value in kept if value is not None] == [7.5, 8.5, 9.5, 6.5]


def test_a_damaged_number_in_a_bare_column_does_not_split_it():
    assert "line 3" in refusal("1.5\n2.5\nabout 3\n4.5\n5.5\n", "unreadable_file")


def test_a_bad_column_does_not_matter_when_another_is_asked_for():
    text = "year,a,b\n2001,1,2\n2002,3,<4\n2003,5,6\n"
    assert values_of(text, column="a") == {"a": [1, 3, 5]}


@pytest.mark.parametrize(
    ("cells", "separator", "point", "comma"),
    [
        (["1.234", "2.345"], ";", [1.234, 2.345], [1234, 2345]),
        (["1.002", "998"], "\t", [1.002, 998], [1002, 998]),
        (["1.002", "998"], ",", [1.002, 998], [1002, 998]),
        (["1,234", "2,345"], "\t", [1234, 2345], [1.234, 2.345]),
        (["1,002", "998"], ";", [1002, 998], [1.002, 998]),
    ],
)
def test_three_digits_after_the_only_mark_are_ambiguous(cells, separator, point, comma):
    text = table(cells, separator)
    detail = refusal(text, "ambiguous_file")
    assert f'"{cells[0]}" (line 2, column 2)' in detail
    assert "decimal=comma" in detail
    assert values_of(text, decimal="point") == {"y": point}
    assert values_of(text, decimal="comma") == {"y": comma}


def test_the_usual_mark_is_assumed_aloud_where_only_the_scale_is_at_stake():
    assert values_of("1.234\n2.345\n") == {"column 1": [1.234, 2.345]}
    assert "decimal=comma" in warnings_of("1.234\n2.345\n")["decimal_assumed"]


def test_quoted_counts_between_commas_group_thousands():
    text = table(["1,234", "2,345"], ",")
    assert values_of(text) == {"y": [1234, 2345]}
    assert "decimal=comma" in warnings_of(text)["decimal_assumed"]
    refusal(table(["1,234%", "2,345%"], ","), "ambiguous_file")


def test_dollars_group_thousands_with_commas():
    assert values_of(table(["$1,234", "$2,345"], ",")) == {"y": [1234, 2345]}


def test_another_column_settles_the_mark():
    assert values_of("year;a;b\n2001;1.234;0,5\n2002;987;1,5\n")["a"] == [1234, 987]


def test_stored_numbers_are_never_ambiguous():
    rows = [["year", "y"], [2001, 1.002], [2002, 998], [2003, "2,5"]]
    assert values_of(workbook(Data=rows)) == {"y": [1.002, 998, 2.5]}


def test_both_marks_in_one_column():
    detail = refusal(table(["1.5", "2,5", "3.5"]), "ambiguous_file")
    assert "line 2" in detail
    assert "line 3" in detail


def test_a_lone_comma_may_be_a_separator():
    text = "12,5\n13,25\n11,75\n"
    assert '"12,5" (line 1)' in refusal(text, "ambiguous_file")
    one_column = {"column 1": [12.5, 13.25, 11.75]}
    assert values_of(text, separator="none") == values_of(text, decimal="comma") == one_column
    assert values_of(text, separator="comma") == {"column 1": [12, 13, 11], "column 2": [5, 25, 75]}
    assert values_of("BIP\n" + text) == {"BIP": [12.5, 13.25, 11.75]}
    assert values_of("a,b\n" + text) == {"a": [12, 13, 11], "b": [5, 25, 75]}
    assert values_of("12,05\n13,25\n") == {"column 1": [12.05, 13.25]}
    assert values_of("2001,5\n2002,25\n2003,75\n") == {"column 2": [5, 25, 75]}


@pytest.mark.parametrize("cells", [["9,003.1", "9,025.2", "9,144.6"], ["998", "1,002", "997"]])
def test_unquoted_commas_inside_numbers_are_refused(cells):
    text = "date,y\n" + "".join(f"2001-0{m}-01,{cell}\n" for m, cell in enumerate(cells, 1))
    assert "more fields than the header" in refusal(text, "unreadable_file")


def test_a_code_far_below_the_data_is_missing():
    text = table(["7", "-999", "8"])
    assert values_of(text) == {"y": [7, None, 8]}
    assert "missing_mark=NA" in warnings_of(text)["missing_marks"]
    assert values_of(text, missing_mark="NA") == {"y": [7, -999, 8]}
    assert values_of(table(["-900", "-999", "8"])) == {"y": [-900, -999, 8]}
    assert values_of(table(["7", "0.0", "8"]), missing_mark="0") == {"y": [7, None, 8]}


def test_values_that_look_like_years_stay_values():
    assert values_of("a,b\n1990,1\n2004,2.5\n1987,3\n2011,4\n")["a"] == [1990, 2004, 1987, 2011]
    assert values_of("2001\n2002\n2003\n2004\n") == {"column 1": [2001, 2002, 2003, 2004]}


def test_a_gap_between_spaces_cannot_shift_columns():
    text = "year a b\n2001 1.5 2.5\n2002     3.5\n2003 1.7 2.7\n"
    assert "(line 3) does not line up" in refusal(text, "unreadable_file")
