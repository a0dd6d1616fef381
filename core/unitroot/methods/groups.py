"""Every test of a group of series."""

from typing import Any

from unitroot.inference.groups import Family, GroupDeclaration
from unitroot.methods import cointegration, panel
from unitroot.models import Output
from unitroot.results.group import GroupNullHypothesis
from unitroot.results.test import Inference, Tail

GROUP_TESTS: dict[str, GroupDeclaration[Any]] = {
    test.name: test
    for test in sorted((*cointegration.TESTS, *panel.TESTS), key=lambda test: test.name)
}


class GroupCatalogueEntry(Output):
    """One test of a group of series, and what it offers."""

    name: str
    """The name in routes and specs."""
    title: str
    """The name in the literature."""
    description: str
    """What the test does, and its source."""
    citation: str
    """The papers that define it."""
    null_hypothesis: GroupNullHypothesis
    """What a rejection rejects."""
    tail: Tail
    """The side on which the test rejects, in its default form."""
    forms: list[str]
    """The values of `form`, the default first; empty if the test has one statistic."""
    trends: list[str]
    """The values of `trend`, the default first."""
    inference: list[Inference]
    """The kinds of p-value on offer."""
    options: list[str]
    """The names of all the test's options."""
    most_series: int
    """The largest group that the test takes."""


def _entry(test: GroupDeclaration[Any]) -> GroupCatalogueEntry:
    options = test.options
    return GroupCatalogueEntry(
        name=test.name,
        title=test.title,
        description=" ".join((options.__doc__ or "").split()),
        citation=test.citation,
        null_hypothesis=test.null_hypothesis,
        tail=next(iter(test.forms.values())).tail,
        forms=list(options.choices("form")),
        trends=list(options.choices("trend")),
        inference=options.methods(),
        options=sorted(options.model_fields.keys() - {"test"}),
        most_series=test.requirements(options.parse({})).most_members,
    )


def describe_family(family: Family) -> list[GroupCatalogueEntry]:
    return [_entry(test) for test in GROUP_TESTS.values() if test.family == family]
