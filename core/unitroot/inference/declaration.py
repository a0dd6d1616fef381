"""The one value that ties a test's options, statistic and null together.

Routes, jobs, tables and the catalogue all follow from it.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

from unitroot.data.sample import Outcome, Shape
from unitroot.data.series import Series
from unitroot.inference.nulls import Null
from unitroot.inference.spec import KERNEL_OPTIONS, LAG_OPTIONS, Spec
from unitroot.models import Notice
from unitroot.parts.statistic import Options, Statistic
from unitroot.results.test import NullHypothesis, Tail

if TYPE_CHECKING:
    from unitroot.inference.plan import OwnTables
    from unitroot.inference.runner import Run

S = TypeVar("S", bound=Spec)

CORRECTIONS = (*LAG_OPTIONS, *KERNEL_OPTIONS, "long_run_variance", "correction")
NO_LAGS: Options = {"lags": 0}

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


class Neighbour(NamedTuple):
    """A shipped table, and its weight in the null of a procedure that lies near it."""

    changes: Options
    """How its options differ."""
    shape: Shape
    weight: float


@dataclass(frozen=True)
class OwnGrid(Generic[S]):
    """Where a test's tables lie, if the usual lengths are too many or there is another axis."""

    shipped: Callable[[], Iterable[tuple[Options, Shape]]]
    neighbours: Callable[[S, Shape], Sequence[Neighbour]]
    """Used only if all of them are shipped; otherwise the procedure itself is simulated."""


@dataclass(frozen=True, kw_only=True)
class Tables(Generic[S]):
    """Which null distributions are shipped, and how others are found."""

    shipped: Sequence[Options] = ({}, NO_LAGS)
    """The options that have shipped tables, in every model and form."""
    models: Sequence[Options] | None = None
    """One set of options for each deterministic model. By default, each `trend`."""
    corrections: Sequence[str] = CORRECTIONS
    """The options that leave the limit distribution unchanged."""
    uncorrected: Options = field(default_factory=NO_LAGS.copy)
    """The options that turn those corrections off."""
    longest: int = 2203
    """Longer series interpolate between this length and the limit."""
    limit_length: int = 5000
    """The length that stands for infinity."""
    shares_limit_with: "Declaration[Any] | None" = None
    """A test with the same `trend` option and the same limit, whose table serves."""
    stands_for_limit: Callable[[S, Shape], tuple[Options, Shape]] | None = None
    """All the options of a long procedure that serves as the limit, where that depends on a share
    of the length."""
    unaffected_by: Sequence[str] = ()
    """The options that change only what the result reports."""
    reads: Sequence[str] = ()
    """Tests whose shipped tables must be built first."""
    grid: OwnGrid[S] | None = None
    own: "OwnTables | None" = None
    """Plans and builds the tables, where they are not one simulation of each procedure."""
    calibrates: Callable[[Any], bool] | None = None
    """Whether a statistic estimates the nuisance so poorly that its tables must allow for it."""
    replications: int = 100_000
    """The draws behind a shipped table."""
    fewest_replications: int | None = None
    """If set, an unshipped table that is too dear takes fewer draws, down to this many, before a
    shorter series stands in."""
    budget: float = 1.0
    """The estimated seconds that a first request may wait for its tables."""


def without_lags(options: type[Spec], option: str) -> list[Options]:
    """Every value of one option, with no lags."""
    return [{option: value, **NO_LAGS} for value in options.choices(option)]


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
    placed: Callable[[S, Series], S] | None = None
    """Turns options that name dates into positions in this series."""
    tables: Tables[S] = field(default_factory=Tables)
    standardization: Callable[[S, Shape, Any], tuple[Any, Any]] = _as_it_is
    """The location and scale taken off the statistic before it is tabulated, given the nuisance."""

    details: Callable[[Outcome, Series], dict[str, Any]] = plain_details
    checks: Sequence[Callable[[S, Outcome, Series], list[Notice]]] = ()
    """Warnings that only this test can give."""
    never_warns_of: Sequence[str] = ()
    """The codes of general warnings that do not apply to this test, nor move its `auto`."""
    minds_far_start: bool = False
    """Whether a first value far from the mean takes the test's power."""
    findings: "Callable[[Run[S]], dict[str, Any]] | None" = None
    """Fields that the test adds to its result, or changes in it."""
    conclusion: Callable[[S, bool], str] | None = None
    """The decision in words, where the usual ones for `hypothesis` will not do."""

    def null_for(self, spec: S) -> Null:
        return self.null if isinstance(self.null, Null) else self.null(spec)

    def models(self) -> Sequence[Options]:
        return self.tables.models or [{"trend": trend} for trend in self.options.choices("trend")]

    def shape(self, nobs: int) -> Shape:
        """The simplest shape that the test takes at this length."""
        return Shape(nobs, int(self.takes_covariates))
