"""Other programs' names, and near misses, are answered with ours."""

import tomllib
from pathlib import Path

import pytest

import unitroot
from tests.support.method_cases import walk
from unitroot import spellings
from unitroot.methods.catalogue import ALL_TESTS

SMALL = {"nobs": 100, "replications": 500, "seed": 1}
TAKE_A_TEST = {
    "batch": lambda test: unitroot.batch({"a": walk()}, [test]),
    "look_up": lambda test: unitroot.look_up_critical_values(test, nobs=100),
    "quantiles": lambda test: unitroot.simulate_critical_values(test, **SMALL),
    "power": lambda test: unitroot.power_study([test], c=[0], **SMALL),
}


@pytest.mark.parametrize(
    ("function", "theirs", "ours"),
    [
        ("adf", {"maxlag": 3}, "max_lags"),
        ("adf", {"autolag": None}, "lag_method"),
        ("adf", {"regression": "ct"}, "trend"),
        ("adf", {"method": "bic"}, "lag_method"),
        ("kpss", {"nlags": "auto"}, "bandwidth"),
        ("kpss", {"lags": 4}, "bandwidth"),
        ("pp", {"lags": 4}, "bandwidth"),
        ("pp", {"test_type": "rho"}, "form"),
        ("zivot_andrews", {"regression": "t"}, "break_in"),
        ("zivot_andrews", {"trend": "t"}, "break_in"),
        ("variance_ratio", {"lags": 4}, "horizon"),
        ("root_interval", {"maxlag": 3}, "max_lags"),
        ("adf", {"trnd": "ct"}, "trend"),
        ("adf", {"transfrom": "log"}, "transform"),
    ],
    ids=str,
)
def test_an_option_is_answered_with_our_name(function, theirs, ours):
    with pytest.raises(unitroot.UnitRootError, match=f"`{ours}`") as raised:
        getattr(unitroot, function)(walk(), **theirs)
    assert raised.value.field == tuple(theirs)
    assert "the options are" not in raised.value.detail


def test_a_name_like_no_other_gets_the_list():
    with pytest.raises(unitroot.UnitRootError, match=r"`store` is not an option.*`trend`.*`dates`"):
        unitroot.adf(walk(), store=True)


@pytest.mark.parametrize("call", TAKE_A_TEST.values(), ids=TAKE_A_TEST)
def test_wherever_a_test_is_named(call):
    spec = {"test": "ng_perron"}
    assert call("ng_perron") == call(spec) == call("ng-perron")
    assert spec == {"test": "ng_perron"}
    with pytest.raises(unitroot.UnitRootError, match="called `max_lags`"):
        call({"test": "adf", "maxlag": 3})
    with pytest.raises(unitroot.UnitRootError, match="Did you mean `adf`"):
        call("adfuller")


@pytest.mark.parametrize(
    ("theirs", "ours"),
    [
        ("adfuller", "adf"),
        ("ADF", "adf"),
        ("PhillipsPerron", "pp"),
        ("ZivotAndrews", "zivot_andrews"),
        ("coint", "engle_granger"),
        ("pperron", "pp"),
        ("dfuller", "adf"),
        ("vecrank", "johansen"),
        ("zandrew", "zivot_andrews"),
        ("levinlin", "llc"),
        ("analyse", "analyze"),
    ],
)
def test_a_function_is_answered_with_our_name(theirs, ours):
    with pytest.raises(AttributeError, match=rf"use `unitroot\.{ours}`"):
        getattr(unitroot, theirs)


@pytest.mark.parametrize(
    ("name", "said", "unsaid"),
    [
        ("pedroni", "Pedroni's test of panel cointegration is not offered.", "mean"),
        ("Pedronni", "Pedroni's test of panel cointegration is not offered.", "mean"),
        ("kss", "nonlinear test is not offered. The nearest is `adf`.", "`kpss`"),
        ("moon-perron", "panel test is not offered.", "`perron`"),
        ("vecrank", "`johansen`, which cannot be used here", "mean"),
        ("kpps", "Did you mean `kpss`?", "offered"),
        ("peron", "Did you mean `perron`?", "offered"),
    ],
)
def test_a_test_is_answered_by_meaning_first_and_by_spelling_second(name, said, unsaid):
    with pytest.raises(unitroot.UnitRootError) as raised:
        TAKE_A_TEST["batch"](name)
    assert said in raised.value.detail
    assert unsaid not in raised.value.detail


def test_other_names_lead_to_tests_that_exist_and_none_that_we_have_is_called_lacking():
    nearest = {ours for _, _, ours in spellings._LACKED if ours}
    assert nearest | spellings._OURS.keys() <= ALL_TESTS.keys()
    for name in ALL_TESTS:
        assert spellings.hint_for_test(name.upper(), ALL_TESTS) == f"Did you mean `{name}`?"


def test_the_version_is_the_distribution_s():
    project = tomllib.loads((Path(__file__).parents[3] / "pyproject.toml").read_text())["project"]
    assert unitroot.__version__ == project["version"]
