"""What the declarations of panel tests share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from unitroot.data.group import Demands, Group
from unitroot.data.sample import Shape
from unitroot.inference import fields
from unitroot.inference.declaration import S, Tables, decision
from unitroot.inference.groups import Family, GroupDeclaration
from unitroot.inference.procedure import Procedure
from unitroot.inference.spec import LAG_OPTIONS, Spec
from unitroot.methods.panel.tables import PanelTables
from unitroot.methods.panel.units import Units
from unitroot.methods.univariate.adf import ADF
from unitroot.models import Notice
from unitroot.parts.statistic import Options
from unitroot.results.group import GroupResult
from unitroot.results.panel import PanelResult

MOST_UNITS = 2000


class PanelSpec(Spec):
    inference: fields.TableInferenceField = "finite_sample"
    trend: fields.OptionalTrendField = "c"


class DemeanedSpec(PanelSpec):
    demean: bool = False
    """Whether each date's mean over the units is subtracted first, which removes a common factor
    only if it moves all units equally. Units are then cut to their common dates."""


# Where the default limit of the lag search stays the same. Past 100 its steps hardly matter.
SEARCH_STRETCHES = (
    *((20, 22, 24), (25, 27, 29), (30, 34), (35, 39), (40, 44), (45, 49), (50, 54)),
    *((55, 70), (71, 100), (101, 200), (200, 500)),
)

PanelCheck = Callable[[Procedure, Group, Units], list[Notice]]


@dataclass(frozen=True, kw_only=True, eq=False)
class PanelDeclaration(GroupDeclaration[S]):
    family: Family = "panel"
    result: type[GroupResult] = PanelResult
    unit_test: Callable[[Procedure], Procedure]
    """The procedure whose null is that of one unit's statistic."""
    panel_checks: Sequence[PanelCheck] = ()


def panel_tables(own: PanelTables, replications: int = 200_000, **others: Any) -> Tables[Any]:
    """The budget leaves time for the units' own tables, and for the test itself."""
    usual: Options = {"models": ({"trend": "c"},), "limit_length": 1000, "budget": 1.3}
    return Tables(own=own, replications=replications, **usual | others)


def of_one_length(spec: DemeanedSpec) -> Demands:
    return Demands(MOST_UNITS, one_scale=spec.demean)


def of_any_lengths(spec: DemeanedSpec) -> Demands:
    return Demands(MOST_UNITS, own_lengths=not spec.demean, one_scale=spec.demean)


def shared_options(spec: Spec, names: Sequence[str]) -> Options:
    """Those of these options that apply, with the trend and the kind of inference."""
    given = {name: value for name, value in spec.options().items() if name in names}
    inference = None if spec.inference == "auto" else spec.inference
    return given | {"trend": spec.get("trend"), "inference": inference}


def adf_like(spec: Spec, nobs: int) -> Procedure:
    return Procedure(ADF, ADF.options.parse(shared_options(spec, LAG_OPTIONS)), Shape(nobs))


def unit_adf(procedure: Procedure) -> Procedure:
    """A demeaned random walk is still one, so this holds under `demean` too."""
    return adf_like(procedure.spec, procedure.shape.nobs)


def all_have_unit_roots(spec: Spec, reject: bool) -> str:
    words = decision("A unit root in every series", reject, spec.level)
    return f"{words} Some are stationary, but not necessarily all." if reject else words
