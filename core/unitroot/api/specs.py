"""Tests and lists as a Python caller writes them, in the form that the models take."""

from collections.abc import Iterable, Mapping
from typing import Any

from unitroot.api.types import NamedTest
from unitroot.inference.spec import Spec
from unitroot.results.report import assignments


def plain(value: Any) -> Any:
    """Tuples, ranges, arrays and columns as the lists that the strict models ask for."""
    if isinstance(value, Mapping):
        return {name: plain(item) for name, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [plain(item) for item in value]
    if hasattr(value, "to_list"):
        return value.to_list()
    return value.tolist() if hasattr(value, "tolist") else value


def spec_of(test: NamedTest) -> Any:
    """A test may be called by its function's name, `ng_perron`, or its route's, `ng-perron`."""
    spec = {"test": test} if isinstance(test, str) else plain(test)
    if isinstance(spec, dict) and isinstance(spec.get("test"), str):
        spec["test"] = spec["test"].replace("_", "-")
    return spec


def specs_of(tests: NamedTest | Iterable[NamedTest]) -> list[Any]:
    """One test need not be in a list. A mapping without `test` lists its keys."""
    if isinstance(tests, str) or (isinstance(tests, Mapping) and "test" in tests):
        return [spec_of(tests)]
    return [spec_of(test) for test in tests]


def label_of(spec: Spec) -> str:
    """The name of a test, with the options that the caller gave it."""
    given = assignments(spec.model_dump(exclude_unset=True, exclude={"test"}))
    return f"{spec.test} ({given})" if given else spec.test
