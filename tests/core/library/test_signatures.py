"""Holds each generated function to the models that validate its options."""

import inspect
import re
from types import NoneType, UnionType
from typing import Annotated, Literal, Never, Union, get_args, get_origin

import numpy as np
import pytest

import unitroot
from tests.support.method_cases import walk
from unitroot.analysis.many import AnalysisBatch
from unitroot.analysis.options import AnalysisOptions
from unitroot.analysis.root import RootOptions
from unitroot.api.types import Column
from unitroot.data.group import GroupOptions
from unitroot.data.series import OneSeriesOptions
from unitroot.methods.catalogue import ALL_TESTS, TESTS
from unitroot.simulation.batches import Batch
from unitroot.simulation.critical_values import CriticalValuesQuery
from unitroot.simulation.studies import CriticalValuesStudy, EnvelopeStudy, PowerStudy

DATA = {"series", "dates", "covariates", "unknown"}


def function_of(test):
    return getattr(unitroot, test.replace("-", "_"))


def parameters_of(test):
    return inspect.signature(function_of(test)).parameters


def fields_of(test):
    shared = OneSeriesOptions if test in TESTS else GroupOptions
    fields = ALL_TESTS[test].options.model_fields | shared.model_fields
    return {name: field for name, field in fields.items() if name != "test"}


def documented_by(function):
    entries = re.findall(r"^([\w, ]+) : (.*)", inspect.getdoc(function), re.MULTILINE)
    return {name: kind for names, kind in entries for name in names.split(", ")}


def allowed(annotation):
    """The values and plain types that an annotation admits, besides `None`."""
    annotation = getattr(annotation, "__value__", annotation)
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return allowed(arguments[0])
    if origin in (Union, UnionType):
        return set().union(*map(allowed, arguments)) - {NoneType}
    if origin is Literal:
        return set(arguments)
    return {list if origin or annotation is Column else annotation}


@pytest.mark.parametrize("test", ALL_TESTS)
def test_keywords_are_the_options_with_their_types_and_defaults(test):
    parameters, fields = parameters_of(test), fields_of(test)
    assert function_of(test).__name__ in unitroot.__all__
    assert parameters.keys() - DATA == fields.keys()
    for name, field in fields.items():
        parameter = parameters[name]
        assert parameter.kind is parameter.KEYWORD_ONLY, name
        assert allowed(parameter.annotation) == allowed(field.annotation), name
        assert parameter.default in (None, field.default), name


@pytest.mark.parametrize("test", TESTS)
def test_a_test_of_one_series_shows_its_defaults_and_documents_every_keyword(test):
    parameters, documented = parameters_of(test), documented_by(function_of(test))
    assert parameters["unknown"].annotation is Never
    assert ("covariates" in parameters) == TESTS[test].takes_covariates
    assert documented.keys() == parameters.keys() - {"unknown"}
    for name, field in fields_of(test).items():
        assert parameters[name].default == (None if name == "lag_method" else field.default), name
        choices = {value for value in allowed(field.annotation) if isinstance(value, str)}
        assert set(re.findall(r'"(\w+)"', documented[name])) == choices, name


@pytest.mark.parametrize(
    ("function", "models"),
    [
        (unitroot.analyze, [AnalysisOptions]),
        (unitroot.analyze_many, [AnalysisBatch]),
        (unitroot.batch, [Batch]),
        (unitroot.root_interval, [RootOptions, OneSeriesOptions]),
        (unitroot.look_up_critical_values, [CriticalValuesQuery]),
        (unitroot.simulate_critical_values, [CriticalValuesStudy]),
        (unitroot.power_study, [PowerStudy]),
        (unitroot.power_envelope, [EnvelopeStudy]),
    ],
)
def test_the_other_functions_show_and_document_their_fields(function, models):
    parameters = inspect.signature(function).parameters
    fields = {name: field for model in models for name, field in model.model_fields.items()}
    assert parameters.keys() - DATA == fields.keys() - DATA - {"kind"}
    assert documented_by(function).keys() == parameters.keys() - {"unknown"}
    for name in parameters.keys() - DATA:
        field, default = fields[name], parameters[name].default
        if field.is_required():
            is_keyword = parameters[name].kind is inspect.Parameter.KEYWORD_ONLY
            assert default is (None if is_keyword else inspect.Parameter.empty), name
        elif not (field.default_factory or name == "lag_method"):
            assert default == field.default, name


@pytest.mark.parametrize(
    ("call", "missing"),
    [
        (lambda: unitroot.look_up_critical_values("adf"), "nobs"),
        (lambda: unitroot.simulate_critical_values("adf"), "nobs"),
        (lambda: unitroot.power_study(["adf"], rho=[0.9]), "nobs"),
        (unitroot.power_envelope, "c"),
    ],
)
def test_a_missing_keyword_is_refused_as_release_0_1_did(call, missing):
    with pytest.raises(unitroot.UnitRootError, match=f"`{missing}`: Field required") as refusal:
        call()
    assert (refusal.value.code, refusal.value.field) == ("invalid_request", (missing,))


@pytest.mark.parametrize(
    ("test", "defaults", "options"),
    [
        ("adf", {"seed": 0, "replications": 1999}, {}),
        ("adf", {"seed": np.int64(0), "min_lags": 0}, {"lags": 0}),
        ("ers", {"kernel": "bartlett", "bandwidth_method": "schwert"}, {}),
        ("kpss", {"kernel": "bartlett"}, {"long_run_variance": "none"}),
        ("adf", {"covariates": None, "test": "adf"}, {}),
    ],
)
def test_a_default_contradicts_nothing(test, defaults, options):
    function = function_of(test)
    assert function(walk(), **defaults, **options) == function(walk(), **options)


@pytest.mark.parametrize("value", [False, 0.0, [0], np.zeros(2)], ids=repr)
def test_what_only_equals_a_default_is_refused_even_after_it(value):
    unitroot.adf(walk(), min_lags=0)
    with pytest.raises(unitroot.UnitRootError, match="min_lags"):
        unitroot.adf(walk(), min_lags=value)
