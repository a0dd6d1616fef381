"""What the functions that test a group of series share."""

from typing import Any, TypeVar

from unitroot.api.calls import ENGINE, parsed_once, without_defaults
from unitroot.data.frames import members_of
from unitroot.data.group import GroupOptions, Requirements, prepare_group
from unitroot.inference.spec import Spec
from unitroot.methods.groups import GROUP_TESTS
from unitroot.results.group import GroupResult

_Result = TypeVar("_Result", bound=GroupResult)


def _parsed(name: str, given: dict[str, Any]) -> tuple[GroupOptions, Spec, Requirements]:
    test, options = GROUP_TESTS[name], dict(given)
    shared = {field: options.pop(field) for field in GroupOptions.model_fields if field in options}
    spec = test.options.parse(without_defaults(test.options, options), GroupOptions.model_fields)
    return GroupOptions.parse(shared), spec, test.requirements(spec)


def run_on_group(name: str, kind: type[_Result], arguments: dict[str, Any]) -> _Result:
    """Run a test on the `locals()` of its function: `series`, `dates`, options and `unknown`."""
    series, dates = arguments.pop("series"), arguments.pop("dates")
    arguments |= arguments.pop("unknown")
    options, spec, requires = parsed_once(_parsed, name, arguments)
    group = prepare_group(members_of(series, dates), options, requires)
    result = ENGINE.group_runner(spec, group.shape).run(group)
    assert isinstance(result, kind)
    return result
