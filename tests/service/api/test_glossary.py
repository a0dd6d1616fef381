"""Every code that the source can give, and every key of `details`, is explained."""

import ast
import re
from collections import defaultdict
from pathlib import Path

import pytest

import unitroot
from unitroot.data.group import GroupOptions, prepare_group
from unitroot.data.members import GroupSeries
from unitroot.data.series import SeriesOptions, prepare
from unitroot.methods.catalogue import ALL_TESTS, TESTS, procedure_for
from unitroot_service.app import create_app
from unitroot_service.http import examples
from unitroot_service.http.document.glossary import details_of, read_glossary
from unitroot_service.settings import Settings

ROOT = Path(__file__).parents[3]
GLOSSARY = read_glossary()
DOCUMENT = create_app(Settings.model_construct()).openapi()
GROUP = {"consumption": examples.CONSUMPTION, "income": examples.INCOME, "gdp": examples.REAL_GDP}


def listed_codes(tree):
    """For a module that passes a variable as the code: the keys of its dictionaries of messages,
    the members of its `Literal`s, and what it gives to a function whose first parameter is `code`.
    """
    nodes, found = list(ast.walk(tree)), []
    takers = {
        node.name
        for node in nodes
        if isinstance(node, ast.FunctionDef) and [arg.arg for arg in node.args.args[:1]] == ["code"]
    }
    for node in nodes:
        match node:
            case ast.Dict(keys=keys, values=[ast.Constant(value=str()), *_]):
                found += keys
            case ast.Subscript(value=ast.Name(id="Literal"), slice=ast.Tuple(elts=members)):
                found += members
            case ast.Call(func=ast.Name(id=name), args=[first, *_]) if name in takers:
                found.append(first)
    return {node.value for node in found if isinstance(node, ast.Constant)}


def codes_in_the_source():
    codes = defaultdict(set)
    for path in (*ROOT.glob("core/**/*.py"), *ROOT.glob("service/**/*.py")):
        tree = ast.parse(path.read_text())
        for node in ast.walk(tree):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in GLOSSARY["codes"]:
                match {keyword.arg: keyword.value for keyword in node.keywords}.get("code"):
                    case None:
                        pass  # A thread's `Event`.
                    case ast.Constant(value=code):
                        codes[node.func.id].add(code)
                    case ast.Attribute(attr="code"):
                        pass  # Another notice's code, passed on.
                    case _:
                        assert listed_codes(tree), f"The codes of {path} cannot be told."
                        codes[node.func.id] |= listed_codes(tree)
    return codes


def test_the_glossary_has_just_the_codes_of_the_source():
    explained = {schema: set(meanings) for schema, meanings in GLOSSARY["codes"].items()}
    assert explained == codes_in_the_source()


@pytest.mark.parametrize("schema", GLOSSARY["codes"])
def test_codes_are_in_the_document_and_stay_open(schema):
    field = DOCUMENT["components"]["schemas"][schema]["properties"]["code"]
    assert field.keys() == {"type", "description"}
    assert all(f"| `{code}` |" in field["description"] for code in GLOSSARY["codes"][schema])


@pytest.mark.parametrize("schema", GLOSSARY["codes"])
def test_codes_are_in_the_manual(schema):
    manual = "".join(page.read_text() for page in ROOT.glob("docs/**/*.md"))
    assert [code for code in GLOSSARY["codes"][schema] if f"`{code}`" not in manual] == []


def specs_of(test, required):
    """One for each value of each enumerated option, where it needs no other."""
    for option in test.options.model_fields:
        for value in test.options.choices(option):
            try:
                yield test.options.parse(required | {option: value})
            except unitroot.UnitRootError:
                continue


def keys_in_details(name):
    """Those of a whole result, and those of the statistic alone, which needs no table, under
    the other options."""
    test, function = ALL_TESTS[name], getattr(unitroot, name.replace("-", "_"))
    required = {**test.example, **({"period": 4} if test.needs_period else {})}
    if name in TESTS:
        given = {"covariates": [examples.UNEMPLOYMENT]} if test.takes_covariates else {}
        keys = set(
            function(
                examples.UK_GAS, outliers="replace", missing="fill", **given, **required
            ).details
        )
        series = prepare(examples.UK_GAS, SeriesOptions(), **given)
        for spec in specs_of(test, required):
            outcome = procedure_for(spec, series.sample.shape).evaluate(series.sample)
            keys |= test.details(outcome, series).keys()
        return keys
    keys = set(function(GROUP, outliers="replace", missing="fill").details)
    members = [GroupSeries(id=unit, values=values).member() for unit, values in GROUP.items()]
    for spec in specs_of(test, required):
        sample = prepare_group(members, GroupOptions(), test.requirements(spec)).sample
        keys |= procedure_for(spec, sample.shape).evaluate(sample).details.keys()
    return keys


@pytest.mark.parametrize("name", ALL_TESTS)
def test_each_route_explains_just_the_keys_of_its_details(name):
    keys = {re.sub(r"_\d+$", "_N", key) for key in keys_in_details(name)}
    assert keys == details_of(GLOSSARY, name).keys()
    (route,) = (route for path, route in DOCUMENT["paths"].items() if path.endswith(f"/{name}"))
    assert all(f"| `{key}` |" in route["post"]["description"] for key in keys)


def test_details_stay_open():
    details = DOCUMENT["components"]["schemas"]["TestResult"]["properties"]["details"]
    assert details["additionalProperties"] is True
    assert "properties" not in details
