"""Every test of one series, and the catalogue of all tests."""

from typing import TYPE_CHECKING, Annotated, Any, Union

from pydantic import Field
from typing_extensions import TypeAliasType

from unitroot.data.sample import Shape
from unitroot.data.series import Series
from unitroot.inference.declaration import Declaration
from unitroot.inference.procedure import Procedure
from unitroot.inference.spec import Spec
from unitroot.methods import breaks, bubbles, memory, seasonal, univariate
from unitroot.methods.groups import GROUP_TESTS, GroupCatalogueEntry, describe_family
from unitroot.models import Output
from unitroot.results.test import Inference, NullHypothesis, Tail

_DECLARED = (
    *univariate.TESTS,
    *breaks.TESTS,
    *memory.TESTS,
    *seasonal.TESTS,
    *bubbles.TESTS,
)
TESTS: dict[str, Declaration[Any]] = {
    test.name: test for test in sorted(_DECLARED, key=lambda test: test.name)
}
ALL_TESTS: dict[str, Declaration[Any]] = {**TESTS, **GROUP_TESTS}

if TYPE_CHECKING:
    AnySpec = Spec
    SeriesOrGroupSpec = Spec
else:
    _SPECS = tuple(test.options for test in TESTS.values())
    AnySpec = TypeAliasType("Spec", Annotated[Union[_SPECS], Field(discriminator="test")])  # noqa: UP007
    _ALL_SPECS = tuple(test.options for test in ALL_TESTS.values())
    SeriesOrGroupSpec = TypeAliasType(
        "SeriesOrGroupSpec",
        Annotated[Union[_ALL_SPECS], Field(discriminator="test")],  # noqa: UP007
    )


def procedure_for(spec: Spec, shape: Shape) -> Procedure:
    """Raises if the options do not fit the shape."""
    return Procedure(ALL_TESTS[spec.test], spec, shape)


def lacks_period(spec: Spec) -> bool:
    return TESTS[spec.test].needs_period and spec.given_period() is None


def with_period(spec: Spec, calendar_periods: tuple[float, ...]) -> Spec:
    if calendar_periods and lacks_period(spec) and calendar_periods[0] >= 2:
        return spec.replace(period=round(calendar_periods[0]))
    return spec


def with_positions(spec: Spec, series: Series) -> Spec:
    """Raises if an option names a date that the series lacks."""
    resolve = TESTS[spec.test].resolve_dates
    return resolve(spec, series) if resolve else spec


class CatalogueEntry(Output):
    """One test and what it offers."""

    name: str
    """The name in routes and specs."""
    title: str
    """The name in the literature."""
    description: str
    """What the test does, and its source."""
    citation: str
    """The papers that define it."""
    null_hypothesis: NullHypothesis
    """What a rejection rejects."""
    tail: Tail
    """The side on which the test rejects, in its default form."""
    forms: list[str]
    """The values of `form`, the default first; empty if the test has one statistic."""
    trends: list[str]
    """The values of `trend`, the default first; empty if other options set the trend."""
    inference: list[Inference]
    """The kinds of p-value on offer."""
    auto_inference: bool
    """Whether `inference` may also be `auto`."""
    options: list[str]
    """The names of all the test's options."""
    required_options: list[str]
    """Those that a spec cannot do without, unless their description names a substitute."""
    takes_covariates: bool
    """Whether the test needs `covariates`."""


class Catalogue(Output):
    """The tests on offer."""

    tests: list[CatalogueEntry]
    """The tests of one series, in alphabetical order."""
    cointegration: list[GroupCatalogueEntry]
    """The tests under /v1/cointegration."""
    panel: list[GroupCatalogueEntry]
    """The tests under /v1/panel."""


def _entry(test: Declaration[Any]) -> CatalogueEntry:
    options = test.options
    return CatalogueEntry(
        name=test.name,
        title=test.title,
        description=" ".join((options.__doc__ or "").split()),
        citation=test.citation,
        null_hypothesis=test.hypothesis,
        tail=next(iter(test.forms.values())).tail,
        forms=list(options.choices("form")),
        trends=list(options.choices("trend")),
        inference=options.methods(),
        auto_inference="auto" in options.choices("inference"),
        options=sorted(options.model_fields.keys() - {"test"}),
        required_options=list(test.example),
        takes_covariates=test.takes_covariates,
    )


def describe_tests() -> Catalogue:
    return Catalogue(
        tests=[_entry(test) for test in TESTS.values()],
        cointegration=describe_family("cointegration"),
        panel=describe_family("panel"),
    )
