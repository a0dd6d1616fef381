"""The table: its cells, orders and note."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import unitroot
from tests.support.method_cases import generator, warning_codes

MACRO = pd.read_csv(Path(__file__).parents[2] / "data/us_macro.csv", index_col="date")
NOISE = generator("table").standard_normal(200)
ORDERS = {"noise": NOISE, "walk": NOISE.cumsum(), "twice": NOISE.cumsum().cumsum()}


def labels(table):
    return [series.label for series in table.series]


def test_each_cell_equals_the_single_test():
    frame = MACRO[["realgdp", "unemp", "cpi"]]
    tests = ["adf", {"test": "pp", "trend": "c"}, "kpss", "zivot_andrews"]
    own = [("adf", {"trend": "ct"}), ("pp", {}), ("kpss", {"trend": "ct"}), ("zivot_andrews", {})]
    table = unitroot.table(frame, tests, trend="ct", transform="log", differences=(2, 0, 1))
    places = [(name, d, index) for name in frame for d in (0, 1, 2) for index in range(4)]
    assert [(cell.id, cell.difference, cell.test_index) for cell in table.cells] == places
    for cell in table.cells:
        name, options = own[cell.test_index]
        treatment = {"transform": "log", "difference": cell.difference}
        single = getattr(unitroot, name)(frame[cell.id], **options, **treatment)
        assert (cell.statistic, cell.p_value) == pytest.approx((single.statistic, single.p_value))
        assert (cell.lags, cell.bandwidth, cell.nobs) == (
            single.lags,
            single.bandwidth,
            single.nobs,
        )
        assert warning_codes(cell) == warning_codes(single)
        cuts = [cut.value for cut in single.critical_values]
        beyond = [cell.statistic > cut if name == "kpss" else cell.statistic < cut for cut in cuts]
        assert cell.stars == "*" * sum(beyond)
    assert {cell.stars for cell in table.cells} == {"", "*", "**", "***"}


def test_the_order_is_the_first_difference_that_is_stationary():
    table = unitroot.table(ORDERS, differences=[0, 1, 2])
    assert [series.order for series in table.series] == [0, 1, 2]


def test_an_order_that_the_differences_do_not_settle_is_not_guessed():
    assert labels(unitroot.table(ORDERS, "adf")) == ["I(0)", "I(1)", "?"]
    assert labels(unitroot.table(ORDERS, "adf", differences=[1])) == ["?", "?", "?"]
    assert labels(unitroot.table(ORDERS, "kpss", differences=[1, 2])) == ["?", "?", "I(2)"]


def test_dissent_is_marked_and_a_tie_has_no_order():
    trending = {"y": NOISE + 0.05 * np.arange(200)}
    tests = [{"test": "adf", "trend": "ct"}, "kpss", {"test": "pp", "trend": "ct"}]
    outvoted, tied = (unitroot.table(trending, tests[:count]) for count in (3, 2))
    assert (labels(outvoted), outvoted.series[0].unanimous) == (["I(0)†"], False)
    assert "† marks dissent" in outvoted.note
    assert (labels(tied), tied.series[0].order) == (["?"], None)


def test_tests_of_something_else_have_no_say_in_the_order():
    others = [
        {"test": "adf", "form": "phi1"},
        "variance-ratio",
        {"test": "hegy", "period": 4},
        "sadf",
    ]
    drifting = {"y": (NOISE + 1).cumsum()}
    alone = unitroot.table(drifting, others)
    assert (alone.cells[0].stars, labels(alone)) == ("***", ["?"])
    assert "the null is a unit root without drift" in alone.note
    assert "SADF: stars mean that an explosive stretch is found in the series;" in alone.note
    assert labels(unitroot.table(drifting, [*others, "adf"])) == ["I(1)"]


def test_the_note_states_each_null_and_the_settings():
    series = {"long": MACRO["realgdp"].to_numpy(), "short": MACRO["cpi"].to_numpy()[:40]}
    note = unitroot.table(series, trend="ct", transform="log").note
    for words in (
        "natural logarithms",
        "ADF: the null is a unit root; a constant and a trend, lags by AIC, at most 7 to 15 lags.",
        "KPSS: the null is stationarity;",
        "Newey and West's bandwidth",
        "simulated at each series' length",
        "at the 5% level",
    ):
        assert words in note


def test_a_test_that_appears_twice_is_told_apart():
    table = unitroot.table(ORDERS, ["adf", {"test": "adf", "trend": "ct"}, "dfgls"])
    assert [test.heading for test in table.tests] == ["ADF (c)", "ADF (ct)", "DF-GLS"]


def test_a_series_that_fails_leaves_marked_cells():
    series = {"flat": np.ones(50), "text": ["a"] * 50, "ten": NOISE[:10], "walk": ORDERS["walk"]}
    table = unitroot.table(series)
    errors = [cell.error and cell.error.code for cell in table.cells]
    assert errors[:6] == ["constant_series"] * 6
    assert all(errors[6:12])
    assert errors[12:] == [None] * 3 + ["series_too_short"] * 3 + [None] * 6
    for text in (str(table), table.to_markdown(), table.to_latex()):
        assert "n/a for flat: The series is constant" in text
    assert table.to_frame()["statistic"].isna().sum() == 15


def test_a_table_without_any_result_still_has_its_note():
    table = unitroot.table({"flat": np.ones(50)})
    assert "KPSS: the null is stationarity" in table.note
    assert labels(table) == ["?"]


def test_warnings_are_printed_with_the_table():
    table = unitroot.table({"gappy": [*NOISE[:50], None, *NOISE[50:]]}, missing="drop")
    assert "missing dropped (gappy)" in table.to_markdown()


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ({"trend": "n"}, "`kpss` has no `trend: n`"),
        ({"differences": [3]}, "differences"),
        ({"difference": 1}, "did you mean `differences`"),
        ({"tests": ["pedroni"]}, "Pedroni's"),
        ({"tests": []}, "tests"),
    ],
)
def test_bad_options_are_refused_by_name(options, named):
    with pytest.raises(unitroot.UnitRootError, match=named):
        unitroot.table(ORDERS, **options)
