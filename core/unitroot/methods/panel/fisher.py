"""The tests that combine the p-values of the units' ADF tests."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, Self, cast

import numpy as np
from scipy import special
from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.data.group import Group
from unitroot.data.sample import Form, Outcome, Sample, Shape
from unitroot.inference.declaration import LOWER, UPPER, UPPER_POSITIVE
from unitroot.inference.distributions import Formula, Tabulated
from unitroot.inference.group_nulls import IndependentSeries
from unitroot.inference.options import FormOption, LagOptions
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables.null import TabulatedNull
from unitroot.inference.tables.plan import Plan, imprecise, plan_tables
from unitroot.inference.tables.table import Formulas, replications_of
from unitroot.kernels.compiler import Floats
from unitroot.methods.panel import checks, family
from unitroot.methods.panel.cd import cd_for
from unitroot.methods.panel.lengths import in_order, unit_p_values
from unitroot.methods.panel.runner import PanelRunner
from unitroot.methods.panel.tables import PanelSimulation, panel_grid
from unitroot.methods.panel.units import Units, adf_cost, adf_units, demeaned, of_means, summed
from unitroot.parts.lags import LagRule, lag_rule
from unitroot.parts.statistic import TERMS, Part, Statistic

FisherForm = TypeAliasType("FisherForm", Literal["p", "pm", "z", "logit"])

_CLIP = 1e-12
# The error of a unit's table grows like √N. The formulas serve while it has this many draws a unit.
_DRAWS_A_UNIT = 1000


class FisherSpec(family.DemeanedSpec, FormOption, LagOptions):
    """Combines the p-values of the units' ADF tests (Maddala and Wu 1999; Choi 2001).

    Units may differ in their roots and lengths, and must be independent.
    """

    test: Literal["fisher"] = "fisher"
    form: FisherForm = "p"
    """What is summed: the logarithms (`p`, or standardised as `pm`), the normal scores (`z`) or
    the `logit`s."""


def terms_of(p_values: Floats) -> Floats:
    clipped = p_values.clip(_CLIP, 1 - _CLIP)
    return np.array([np.log(clipped), special.ndtri(clipped), special.logit(clipped)])


@dataclass(frozen=True)
class Fisher(Statistic):
    """p = −2Σln pᵢ; pm = (p − 2N)/(2√N); z = ΣΦ⁻¹(pᵢ)/√N;
    logit = Σln(pᵢ/(1 − pᵢ))·√(3(5N + 4)/(π²N(5N + 2)))."""

    lags: LagRule
    demean: bool
    unit_test: Procedure = field(compare=False)

    @classmethod
    def of(cls, spec: FisherSpec, shape: Shape) -> Self:
        terms = TERMS[spec.trend]
        lags = lag_rule(spec, shape, terms)
        return cls(shape, terms, lags, spec.demean, family.adf_like(spec, shape.nobs))

    def parts(self) -> tuple[Part, ...]:
        return (self.lags,)

    def listed_forms(self) -> tuple[Form, ...]:
        return FisherSpec.choices("form")

    @cached_property
    def _unit_null(self) -> Tabulated:
        null = TabulatedNull(self.unit_test).null()
        assert isinstance(null, Tabulated)
        return null

    def unit_terms(self, series: Floats) -> tuple[Units, Floats]:
        units, _ = adf_units(series, self.lags)
        return units, terms_of(self._unit_null.p_values(units.statistics))

    def combine(self, means: Floats, members: int) -> dict[Form, Floats]:
        logarithms, scores, logits = members * means
        root, spread = math.sqrt(members), (5 * members + 2) / (5 * members + 4) * math.pi**2 / 3
        return {
            "p": -2 * logarithms,
            "pm": -(logarithms + members) / root,
            "z": scores / root,
            "logit": logits / math.sqrt(members * spread),
        }

    def details(self, means: Floats) -> dict[str, Floats]:
        return {}

    def compute(self, sample: Sample) -> Outcome:
        return summed(self, sample, self.demean)

    def cost(self) -> float:
        combining = costs.passes(self.shape.members, 90)
        return combining + adf_cost(self.shape, self.lags, self.demean)


def _chi_squared(degrees: int, centre: float = 0.0, scale: float = 1.0) -> Formula:
    """That of (χ² − centre)/scale."""

    def tails(statistic: float) -> tuple[float, float]:
        value = max(centre + scale * statistic, 0.0)
        return special.chdtr(degrees, value), special.chdtrc(degrees, value)

    def bounds(chance: float) -> tuple[float, float]:
        lower, upper = (special.chdtri(degrees, [1 - chance, chance]) - centre) / scale
        return lower, upper

    return Formula("upper", tails, bounds)


def _student(degrees: int) -> Formula:
    return Formula(
        "lower",
        lambda value: (special.stdtr(degrees, value), special.stdtr(degrees, -value)),
        lambda chance: (special.stdtrit(degrees, chance), -special.stdtrit(degrees, chance)),
    )


def _of_uniform_p_values(procedure: Procedure) -> Formulas:
    members = procedure.shape.members
    modified = _chi_squared(2 * members, 2 * members, 2 * math.sqrt(members))
    return {
        "p": _chi_squared(2 * members),
        "pm": Formula.normal("upper") if procedure.spec.inference == "asymptotic" else modified,
        "z": Formula.normal("lower"),
        "logit": _student(5 * members + 4),
    }


def _formulas(procedure: Procedure) -> Formulas | None:
    """For many units, simulating the panel with the same unit table takes its error out."""
    if family.demeans(procedure.spec):
        return None
    draws = replications_of(plan_tables(family.unit_adf(procedure)).blend)
    is_uniform = draws >= _DRAWS_A_UNIT * procedure.shape.members
    if is_uniform or procedure.spec.inference == "asymptotic":
        return _of_uniform_p_values(procedure)
    return None


def _outcome(procedure: Procedure, group: Group, lengths: Sequence[family.Length]) -> Outcome:
    """From the very p-values that the result lists, at whatever lengths."""
    statistic, members, tested = cast(Fisher, procedure.statistic), len(group.ids), []
    for (_, values), own, _ in lengths:
        series = own.adjusted(Sample(demeaned(values) if statistic.demean else values)).values
        tested.append(adf_units(series, cast(Fisher, own.statistic).lags)[0])
    units = in_order(lengths, tested)
    # A unit that is fitted exactly is refused by name afterwards.
    p_values = unit_p_values(lengths, np.nan_to_num(units.statistics, posinf=0, neginf=0))
    means = terms_of(p_values).mean(axis=1, keepdims=True)
    return of_means(statistic, means, units, members)


def _uneven_plan(procedure: Procedure, group: Group, lengths: Sequence[family.Length]) -> Plan:
    """Units of different lengths read different tables, whose errors partly cancel."""
    shares: dict[str, float] = {}
    for block, _, tables in lengths:
        for table, weight in tables.plan.blend:
            error = weight * len(block.places) / math.sqrt(table.replications)
            shares[table.name] = shares.get(table.name, 0.0) + error
    draws = procedure.shape.members / sum(error**2 for error in shares.values())
    notices = (imprecise(round(4 * draws)),) if draws < _DRAWS_A_UNIT else ()
    return Plan((), notices, _of_uniform_p_values(procedure))


FISHER = family.PanelDeclaration(
    name="fisher",
    title="Fisher-type",
    citation="Maddala and Wu (1999); Choi (2001)",
    options=FisherSpec,
    statistic=Fisher.of,
    null=IndependentSeries(),
    null_hypothesis="unit_root",
    forms={"p": UPPER_POSITIVE, "pm": UPPER, "z": LOWER, "logit": LOWER},
    conclusion=family.all_have_unit_roots,
    requires=family.of_any_lengths,
    runner=PanelRunner,
    own_lengths=family.OwnLengths(_outcome, _uneven_plan),
    dependence_test=cd_for,
    unit_test=family.unit_adf,
    panel_checks=checks.UNIT_ROOT_CHECKS,
    grid=panel_grid((), PanelSimulation(formulas=_formulas)),
)
