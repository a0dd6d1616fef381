"""The one value that ties a test's options, statistic and null together.

Routes, jobs, tables and the catalogue all follow from it.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, TypeVar

from unitroot.data.sample import Outcome, Shape
from unitroot.data.series import Series
from unitroot.inference.grid import Grid
from unitroot.inference.nulls import Null
from unitroot.inference.spec import Spec
from unitroot.models import Notice
from unitroot.parts.statistic import Options, Statistic
from unitroot.results.test import NullHypothesis, Tail

S = TypeVar("S", bound=Spec)

_SUBJECTS = {
    "unit_root": "A unit root",
    "stationary": "Stationarity",
    "random_walk": "A random walk with uncorrelated steps",
}


class Rejects(NamedTuple):
    """Where one form of a statistic rejects."""

    tail: Tail
    positive: bool = False
    """Whether it cannot be negative, so that its lower tail is extrapolated as a power law."""


LOWER, UPPER, BOTH = Rejects("lower"), Rejects("upper"), Rejects("both")
LOWER_POSITIVE, UPPER_POSITIVE = Rejects("lower", positive=True), Rejects("upper", positive=True)


def decision(subject: str, reject: bool, level: float) -> str:
    verb = "is rejected" if reject else "cannot be ruled out"
    return f"{subject} {verb} at the {100 * level:.6g}% level."


def usual_conclusion(hypothesis: NullHypothesis, reject: bool, level: float) -> str:
    return decision(_SUBJECTS[hypothesis], reject, level)


def plain_details(outcome: Outcome, series: Series) -> dict[str, Any]:
    return {name: values.item() for name, values in outcome.details.items()}


def _as_it_is(spec: Spec, shape: Shape, nuisance: Any) -> tuple[Any, Any]:
    return 0.0, 1.0


@dataclass(frozen=True, kw_only=True, eq=False)
class Declaration(Generic[S]):
    name: str
    title: str
    citation: str
    options: type[S]
    """Its docstring describes the test, in the catalogue and the OpenAPI document."""
    statistic: Callable[[S, Shape], Statistic]
    """Resolves the options at a shape. Raises if they do not fit."""
    null: Null | Callable[[S], Null]
    hypothesis: NullHypothesis = "unit_root"
    hypothesis_for: Callable[[S], NullHypothesis] | None = None
    """Where an option sets the null, and `hypothesis` is only the default's."""
    forms: Mapping[str | None, Rejects] = field(default_factory=lambda: {None: LOWER})
    """The default form first. A test without `form` has the one key `None`."""
    takes_covariates: bool = False
    needs_period: bool = False
    """For a seasonal test, which gets `period` from the dates if it is absent. Any other test
    with that option has a fixed pattern taken out for it."""
    auto_always_bootstraps: str | None = None
    """The reason, if `inference: auto` does not wait for a warning."""
    example: Options = field(default_factory=dict)
    """Values for the options that have no default, which fit any series."""
    resolve_dates: Callable[[S, Series], S] | None = None
    """Turns options that name dates into positions in this series."""
    grid: Grid = field(default_factory=Grid)
    shares_limit_with: "Declaration[Any] | None" = None
    """A test with the same `trend` option and the same limit, whose table serves."""
    standardization: Callable[[S, Shape, Any], tuple[Any, Any]] = _as_it_is
    """The location and scale taken off the statistic before it is tabulated, given the nuisance."""

    details: Callable[[Outcome, Series], dict[str, Any]] = plain_details
    checks: Sequence[Callable[[S, Outcome, Series], list[Notice]]] = ()
    """Warnings that only this test can give."""
    never_warns_of: Sequence[str] = ()
    """The codes of general warnings that do not apply to this test, nor move its `auto`."""
    minds_far_start: bool = False
    """Whether a first value far from the mean takes the test's power."""
    conclusion: Callable[[S, bool], str] | None = None
    """The decision in words, where the usual ones for `hypothesis` will not do."""

    def null_for(self, spec: S) -> Null:
        return self.null if isinstance(self.null, Null) else self.null(spec)

    def models(self) -> Sequence[Options]:
        return self.grid.models or [{"trend": trend} for trend in self.options.choices("trend")]

    def shape(self, nobs: int) -> Shape:
        """The simplest shape that the test takes at this length."""
        return Shape(nobs, int(self.takes_covariates))
