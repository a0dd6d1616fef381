"""The shape that every test is held to."""

import dataclasses
import inspect

import pytest

from unitroot.inference.options import (
    BootstrapOptions,
    FormOption,
    KernelOptions,
    LagOptions,
    PeriodOption,
)
from unitroot.inference.tables.table import Simulation
from unitroot.methods.catalogue import ALL_TESTS
from unitroot.methods.groups import GROUP_TESTS
from unitroot.parts.statistic import Statistic
from unitroot.results.group import CointegrationResult
from unitroot.results.panel import PanelResult


def descendants(base):
    return [kind for child in base.__subclasses__() for kind in (child, *descendants(child))]


@pytest.mark.parametrize("name", ALL_TESTS)
def test_options_agree_with_the_declaration(name):
    test = ALL_TESTS[name]
    assert test.options.model_fields["test"].default == name
    assert tuple(test.forms) == (test.options.choices("form") or (None,))


@pytest.mark.parametrize("name", ALL_TESTS)
def test_options_come_from_their_groups_and_never_from_another_test(name):
    options = ALL_TESTS[name].options
    for group in (BootstrapOptions, FormOption, KernelOptions, LagOptions, PeriodOption):
        has_them_all = group.model_fields.keys() <= options.model_fields.keys()
        assert issubclass(options, group) == has_them_all, group
    assert not {test.options for test in ALL_TESTS.values()} & set(options.__mro__[1:])


@pytest.mark.parametrize("name", ALL_TESTS)
def test_a_base_that_narrows_an_option_is_listed_first(name):
    """Pydantic takes an inherited field from the first base that has it, unlike Python."""
    options = ALL_TESTS[name].options
    for option, field in options.model_fields.items():
        owner = next(kind for kind in options.__mro__ if option in inspect.get_annotations(kind))
        meant = owner.model_fields[option]
        assert (field.annotation, field.description) == (meant.annotation, meant.description)


@pytest.mark.parametrize("name", ALL_TESTS)
def test_a_grid_names_only_options_and_tests_that_exist(name):
    test = ALL_TESTS[name]
    grid, options = test.grid, test.options.model_fields.keys()
    assert {option for model in test.models() for option in model} <= options
    assert set(grid.unaffected_by) <= options
    assert set(grid.reads) <= ALL_TESTS.keys()
    assert grid.simulation is None or isinstance(grid.simulation, Simulation)


@pytest.mark.parametrize("name", GROUP_TESTS)
def test_a_group_test_takes_its_simplest_shape_and_returns_a_result_of_its_family(name):
    test = GROUP_TESTS[name]
    spec, shape = test.options.parse({}), test.shape(50)
    assert 2 == shape.members <= test.requirements(spec).most_members
    assert test.statistic(spec, shape).shape == shape
    family_result = {"cointegration": CointegrationResult, "panel": PanelResult}[test.family]
    assert issubclass(test.result, family_result)


def test_statistics_are_frozen_and_hold_their_parts_instead_of_inheriting_them():
    kinds = descendants(Statistic)
    assert len(kinds) > 15
    for kind in kinds:
        assert kind.__bases__ == (Statistic,), kind
        assert dataclasses.is_dataclass(kind)
        assert kind.__dataclass_params__.frozen, kind
