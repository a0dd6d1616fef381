"""What the functions that test a group of series share."""

from functools import lru_cache
from typing import Any, TypeVar

from unitroot.api.calls import ENGINE, without_defaults
from unitroot.api.specs import fields_of
from unitroot.data.frames import members_of
from unitroot.data.group import GroupOptions, prepare_group
from unitroot.inference.spec import Spec
from unitroot.methods.groups import GROUP_TESTS
from unitroot.results.group import GroupResult

_Result = TypeVar("_Result", bound=GroupResult)


def _parsed(name: str, /, **options: Any) -> tuple[GroupOptions, Spec]:
    shared = {field: options.pop(field) for field in GroupOptions.model_fields if field in options}
    model = GROUP_TESTS[name].options
    given = without_defaults(model, options)
    return GroupOptions.parse(shared), model.parse(given, GroupOptions.model_fields)


# Validating the options takes longer than a short test does.
_remembered = lru_cache(maxsize=256, typed=True)(_parsed)


def run_on_group(name: str, kind: type[_Result], arguments: dict[str, Any]) -> _Result:
    """Run a test on the `locals()` of its function: `series`, `dates`, options and `unknown`."""
    options = fields_of(arguments)
    series, dates = options.pop("series"), options.pop("dates")
    try:
        group_options, spec = _remembered(name, **options)
    except TypeError:  # An option that cannot be hashed, which is refused by name.
        group_options, spec = _parsed(name, **options)
    demands = GROUP_TESTS[name].demands_for(spec)
    group = prepare_group(members_of(series, dates), group_options, demands)
    result = ENGINE.group_runner(spec, group.shape).run(group)
    assert isinstance(result, kind)
    return result
