"""The shape that every test is held to."""

import dataclasses

import pytest

from unitroot.inference.spec import Spec
from unitroot.methods.catalogue import TESTS
from unitroot.parts.statistic import Statistic


def descendants(base):
    return [kind for child in base.__subclasses__() for kind in (child, *descendants(child))]


@pytest.mark.parametrize("name", TESTS)
def test_options_inherit_from_one_class_and_agree_with_the_declaration(name):
    test = TESTS[name]
    assert test.options.__bases__ == (Spec,)
    assert test.options.model_fields["test"].default == name
    assert tuple(test.forms) == (test.options.choices("form") or (None,))


def test_statistics_are_frozen_and_hold_their_parts_instead_of_inheriting_them():
    kinds = descendants(Statistic)
    assert len(kinds) > 15
    for kind in kinds:
        assert kind.__bases__ == (Statistic,), kind
        assert dataclasses.is_dataclass(kind)
        assert kind.__dataclass_params__.frozen, kind
