"""Makes the library's cases in whichever Python runs this: JSON in, JSON out."""

import base64
import inspect
import json
import pickle
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import unitroot

_METHODS = ("apply", "plot", "summary", "to_frame")
_SCRATCH = tempfile.TemporaryDirectory()


def _file(content):
    path = Path(_SCRATCH.name) / "input"
    path.write_bytes(base64.b64decode(content))
    return path


_CONTAINERS = {
    "file": _file,
    "array": np.array,
    "tuple": tuple,
    "frame": pd.DataFrame,
    "yearly": lambda values: pd.Series(values, index=range(1900, 1900 + len(values))),
    "quarterly": lambda values: pd.Series(
        values, index=pd.period_range("1959Q1", periods=len(values), freq="Q")
    ),
}


def _built(value):
    """`{"as": "array", "of": […]}` stands for what JSON cannot hold."""
    if isinstance(value, dict) and "as" in value:
        return _CONTAINERS[value["as"]](value["of"])
    return value


def _attributes(value):
    if hasattr(value, "model_dump"):
        return {name: _attributes(getattr(value, name)) for name in value.model_dump()}
    if isinstance(value, dict):
        return {name: _attributes(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [_attributes(item) for item in value]
    return value


def _plain(value):
    """What a result's method gave. A frame goes by column, so that it may gain some."""
    if isinstance(value, pd.DataFrame):
        columns = {str(name): list(map(_cell, column)) for name, column in value.items()}
        return {"index": list(map(str, value.index)), "columns": columns}
    return value.tolist()


def _cell(value):
    if not pd.api.types.is_scalar(value):
        return str(value)
    if pd.isna(value):
        return None
    return value if isinstance(value, int | float) else str(value)


def _call(function, arguments, options, then=None):
    try:
        result = getattr(unitroot, function)(
            *map(_built, arguments), **{name: _built(value) for name, value in options.items()}
        )
    except unitroot.UnitRootError as error:
        copy = pickle.loads(pickle.dumps(error))
        return {
            "code": error.code,
            "detail": error.detail,
            "field": list(error.field),
            "is_value_error": isinstance(error, ValueError),
            "prints_its_detail": str(error) == error.detail,
            "pickles": (copy.code, copy.detail, copy.field)
            == (error.code, error.detail, error.field),
        }
    attributes = _attributes(result)
    methods = {name: _plain(getattr(result, name)(*given)) for name, given in (then or {}).items()}
    if function == "read":  # Its arrays are not in its dump.
        return methods | {"result": attributes}
    return methods | {
        "result": attributes,
        "is_test_result": isinstance(result, unitroot.TestResult),
        "dumps_its_attributes": _attributes(result.model_dump()) == attributes,
        "dumps_them_as_json": json.loads(result.model_dump_json()) == attributes,
        "validates_its_dump": type(result).model_validate(result.model_dump()) == result,
        "pickles": pickle.loads(pickle.dumps(result)) == result,
    }


def _parameters(member):
    """Each parameter by name, and by position where it has one."""
    if not inspect.isfunction(member):
        return {}
    found = {}
    for position, (name, one) in enumerate(inspect.signature(member).parameters.items()):
        if one.kind in (one.POSITIONAL_OR_KEYWORD, one.KEYWORD_ONLY):
            found[name] = True
        if one.kind is one.POSITIONAL_OR_KEYWORD:
            found[str(position)] = name
    return found


def _defaults(member):
    """Each parameter's default, or for a class the methods that the manual promises."""
    if not inspect.isfunction(member):
        return {name: True for name in _METHODS if hasattr(member, name)}
    return {
        name: "<required>" if one.default is one.empty else repr(one.default)
        for name, one in inspect.signature(member).parameters.items()
        if one.kind is not one.VAR_KEYWORD
    }


def _answer(case):
    if case["function"] is None:
        describe = _defaults if case["options"].get("defaults") else _parameters
        return {name: describe(getattr(unitroot, name)) for name in unitroot.__all__}
    try:
        return _call(**case)
    except Exception as error:  # One broken call must not hide the others.
        return {"crash": repr(error)}


if __name__ == "__main__":
    json.dump({name: _answer(case) for name, case in json.load(sys.stdin).items()}, sys.stdout)
