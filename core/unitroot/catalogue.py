"""Every test there is, found by looking through `methods`."""

import importlib
import inspect
import pkgutil
from typing import TYPE_CHECKING, Annotated, Union

from pydantic import Field
from typing_extensions import TypeAliasType

from unitroot import methods
from unitroot.models import Output
from unitroot.spec import Inference, NullHypothesis, Spec, Tail


def _discover() -> dict[str, type[Spec]]:
    found = {}
    for entry in pkgutil.iter_modules(methods.__path__):
        module = importlib.import_module(f"{methods.__name__}.{entry.name}")
        for _, kind in inspect.getmembers(module, inspect.isclass):
            if issubclass(kind, Spec) and kind.__module__ == module.__name__:
                found[kind.model_fields["test"].default] = kind
    return dict(sorted(found.items()))


SPECS = _discover()

if TYPE_CHECKING:
    AnySpec = Spec
else:
    AnySpec = TypeAliasType(
        "Spec",
        Annotated[Union[tuple(SPECS.values())], Field(discriminator="test")],  # noqa: UP007
    )


class CatalogueEntry(Output):
    """One test and what it offers."""

    name: str
    """The name in routes and specs."""
    title: str
    """The name in the literature."""
    description: str
    """What the test does, and its source."""
    null_hypothesis: NullHypothesis
    """What a rejection rejects."""
    tail: Tail
    """The side on which the test rejects."""
    forms: list[str]
    """The values of `form`, the default first; empty if the test has one statistic."""
    trends: list[str]
    """The values of `trend`, the default first; empty if other options set the trend."""
    inference: list[Inference]
    """The kinds of p-value on offer."""
    options: list[str]
    """The names of all the test's options."""
    takes_covariates: bool
    """Whether the test needs `covariates`."""


class Catalogue(Output):
    """The tests on offer."""

    tests: list[CatalogueEntry]
    """In alphabetical order."""


def describe_tests() -> Catalogue:
    return Catalogue(
        tests=[
            CatalogueEntry(
                name=name,
                title=kind.title,
                description=" ".join((kind.__doc__ or "").split()),
                null_hypothesis=kind.null_hypothesis,
                tail=kind.tail,
                forms=list(kind.choices("form")),
                trends=list(kind.choices("trend")),
                inference=list(kind.choices("inference")),
                options=sorted(kind.model_fields.keys() - {"test"}),
                takes_covariates=kind.takes_covariates,
            )
            for name, kind in SPECS.items()
        ]
    )
