"""What the functions that test a group of series share."""

from functools import lru_cache
from typing import Any, TypeVar

from unitroot.api.calls import ENGINE, without_defaults
from unitroot.data.frames import members_of
from unitroot.data.group import Demands, GroupOptions, prepare_group
from unitroot.inference.spec import Spec
from unitroot.methods.groups import GROUP_TESTS
from unitroot.results.group import GroupResult

_Result = TypeVar("_Result", bound=GroupResult)


def _parsed(
    name: str, keywords: tuple[str, ...], *values: Any
) -> tuple[GroupOptions, Spec, Demands]:
    test, options = GROUP_TESTS[name], dict(zip(keywords, values, strict=True))
    shared = {field: options.pop(field) for field in GroupOptions.model_fields if field in options}
    spec = test.options.parse(without_defaults(test.options, options), GroupOptions.model_fields)
    return GroupOptions.parse(shared), spec, test.demands_for(spec)


# Validating the options takes longer than a short test does.
_remembered = lru_cache(maxsize=256, typed=True)(_parsed)


def run_on_group(name: str, kind: type[_Result], arguments: dict[str, Any]) -> _Result:
    """Run a test on the `locals()` of its function: `series`, `dates`, options and `unknown`."""
    series, dates = arguments.pop("series"), arguments.pop("dates")
    arguments |= arguments.pop("unknown")
    try:
        options, spec, demands = _remembered(name, tuple(arguments), *arguments.values())
    except TypeError:  # An option that cannot be hashed, which is refused by name.
        options, spec, demands = _parsed(name, tuple(arguments), *arguments.values())
    group = prepare_group(members_of(series, dates), options, demands)
    result = ENGINE.group_runner(spec, group.shape).run(group)
    assert isinstance(result, kind)
    return result
