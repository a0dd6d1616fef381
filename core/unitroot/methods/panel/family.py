"""What the declarations of panel tests share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, Self

from pydantic import model_validator
from typing_extensions import TypeAliasType

from unitroot.data.diagnostics import Features
from unitroot.data.group import Block, Group, Requirements
from unitroot.data.sample import Outcome, Shape
from unitroot.data.series import Series
from unitroot.errors import UnitRootError
from unitroot.inference import fields
from unitroot.inference.declaration import S, decision
from unitroot.inference.distributions import NullDistribution
from unitroot.inference.groups import Family, GroupDeclaration
from unitroot.inference.options import PeriodOption
from unitroot.inference.procedure import Procedure
from unitroot.inference.spec import LAG_OPTIONS, Spec
from unitroot.inference.tables.null import TabulatedNull
from unitroot.inference.tables.plan import Plan
from unitroot.kernels.compiler import Integers
from unitroot.methods.panel.units import Units
from unitroot.methods.univariate.adf import ADF
from unitroot.models import Notice
from unitroot.parts.statistic import Options
from unitroot.results.group import GroupResult
from unitroot.results.panel import PanelResult

MOST_UNITS = 2000

Overlap = TypeAliasType("Overlap", Literal["common", "own"])


class PanelSpec(PeriodOption):
    inference: fields.TableInferenceField = "finite_sample"
    trend: fields.OptionalTrendField = "c"


class DemeanedSpec(PanelSpec):
    demean: bool = False
    """Whether each date's mean over the units is subtracted first, which removes a common factor
    only if it moves all units equally. Units are then cut to their common dates."""


class OverlapOption(PanelSpec):
    overlap: Overlap = "common"
    """Whether the units are cut to the dates that all have (`common`), or each keeps its `own`
    span, on which the p-value is then simulated."""

    def options(self) -> Options:
        """The spans are the data's, and panels with common dates share their tables."""
        return {name: value for name, value in super().options().items() if name != "overlap"}

    def against_own_spans(self) -> tuple[str, str] | None:
        """An option under which own spans are unsound, and why."""
        if demeans(self):
            return "demean", "the mean over the units jumps whenever one enters or leaves"
        return None

    @model_validator(mode="after")
    def _refuse_unsound_spans(self) -> Self:
        if self.overlap == "own" and (objection := self.against_own_spans()):
            option, why = objection
            detail = f"`overlap: own` is unsound with this `{option}`: {why}. Leave one out."
            raise UnitRootError("invalid_request", detail, ("overlap",))
        return self


# Where the default limit of the lag search stays the same. Past 100 its steps hardly matter.
SEARCH_RUNS = (
    *((20, 22, 24), (25, 27, 29), (30, 34), (35, 39), (40, 44), (45, 49), (50, 54)),
    *((55, 70), (71, 100), (101, 200), (200, 500)),
)


class PanelRun(NamedTuple):
    """What a panel's checks look at."""

    procedure: Procedure
    group: Group
    units: Units
    members: list[Series]
    """Without any seasonal pattern."""
    features: list[Features]
    """Those of each unit, as the statistic gets it."""


class Length(NamedTuple):
    """The units of one length."""

    block: Block
    procedure: Procedure
    unit_tables: TabulatedNull


class Span(NamedTuple):
    """The units that have the same dates."""

    places: list[int]
    times: Integers
    """The dates, numbered from 0 over all the units."""
    procedure: Procedure
    """At their length."""


class OwnLengths(NamedTuple):
    """How a test takes units that differ in length."""

    outcome: Callable[[Procedure, Group, Sequence[Length]], Outcome]
    plan: Callable[[Procedure, Group, Sequence[Length]], Plan]
    relating_cost: Callable[[Procedure, Group, Sequence[Length]], float] | None = None
    """The seconds of relating the units date by date, for a test that does. To the others, only
    their lengths matter."""


@dataclass(frozen=True, kw_only=True, eq=False)
class PanelDeclaration(GroupDeclaration[S]):
    family: Family = "panel"
    result: type[GroupResult] = PanelResult
    unit_test: Callable[[Procedure], Procedure]
    """The procedure whose null is that of one unit's statistic."""
    own_lengths: OwnLengths | None = None
    dependence_test: Callable[[Procedure, Shape], Procedure] | None = None
    """For a test that assumes independent units: the procedure that checks it."""
    panel_checks: Sequence[Callable[[PanelRun], list[Notice]]] = ()
    panel_details: (
        Callable[[Procedure, Group, Outcome, NullDistribution], dict[str, Any]] | None
    ) = None


def of_any_lengths(spec: DemeanedSpec) -> Requirements:
    remedy = "Without `demean`, each series keeps all its values."
    return Requirements(
        MOST_UNITS, own_lengths=not spec.demean, one_scale=spec.demean, to_keep_all=remedy
    )


def by_overlap(spec: OverlapOption, one_scale: bool = False) -> Requirements:
    objection = spec.against_own_spans()
    remedy = "Set `overlap` to `own` to let each series keep its own span."
    if objection:
        remedy = (
            f"With another `{objection[0]}`, `overlap: own` lets each series keep its own span."
        )
    return Requirements(
        MOST_UNITS,
        own_lengths=spec.overlap == "own",
        one_scale=one_scale or demeans(spec),
        to_keep_all=remedy,
    )


def demeans(spec: Spec) -> bool:
    return isinstance(spec, DemeanedSpec) and spec.demean


def shared_options(spec: Spec, names: Sequence[str]) -> Options:
    """Those of these options that apply, with the trend and the kind of inference."""
    given = {
        name: value for name, value in spec.options().items() if name in (*names, "trend", "period")
    }
    inference = None if spec.inference == "auto" else spec.inference
    return given | {"inference": inference}


def adf_like(spec: Spec, nobs: int) -> Procedure:
    return Procedure(ADF, ADF.options.parse(shared_options(spec, LAG_OPTIONS)), Shape(nobs))


def unit_adf(procedure: Procedure) -> Procedure:
    """A demeaned random walk is still one, so this holds under `demean` too."""
    return adf_like(procedure.spec, procedure.shape.nobs)


def all_have_unit_roots(spec: Spec, reject: bool) -> str:
    words = decision("A unit root in every series", reject, spec.level)
    return f"{words} Some are stationary, but not necessarily all." if reject else words
