"""What the cointegration tests share: their limits, and the spread in their results."""

import math
from typing import Any

import numpy as np

from unitroot import costs
from unitroot.data.collinearity import refuse_sums
from unitroot.data.group import Group, Requirements
from unitroot.data.members import named
from unitroot.data.sample import Outcome, Shape
from unitroot.errors import UnitRootError
from unitroot.inference.declaration import decision
from unitroot.inference.groups import GroupRunner
from unitroot.inference.procedure import Procedure
from unitroot.inference.runner import Reference
from unitroot.inference.spec import Spec
from unitroot.inference.tables.store import TableSource
from unitroot.kernels.compiler import Floats
from unitroot.kernels.spreads import spread_roots
from unitroot.methods.cointegration.checks import Checks
from unitroot.results.group import CointegrationResult

REQUIREMENTS = Requirements(most_members=12, regresses_across=True)


def no_cointegration(spec: Spec, reject: bool) -> str:
    sentence = decision("The absence of cointegration", reject, spec.level)
    return f"{sentence} The series are cointegrated." if reject else sentence


def refuse_fewer_than(needed: int, shape: Shape) -> None:
    if shape.nobs < needed:
        raise UnitRootError(
            "series_too_short",
            f"With {shape.members} series this test needs at least {needed} values of each, and "
            f"there are {shape.nobs}. Send longer series, or fewer.",
            ("series",),
        )


def spread_cost(shape: Shape) -> float:
    """That of regressing the first series on the others."""
    return costs.passes(shape.nobs + 20, shape.members * (1.5 + shape.members / 4))


def spread_weights(slopes: Floats) -> Floats:
    """(rows, 1, members): the one vector of a regression of the first series on the others."""
    weights = np.ones((len(slopes), 1, slopes.shape[1] + 1))
    weights[:, 0, 1:] = -slopes
    return weights


def half_life(root: float) -> float | None:
    if not root < 1:
        return None
    return math.log(0.5) / math.log(root) if root > 0 else 0.0


def vectors_of(outcome: Outcome) -> Floats:
    """(rows, vectors, members): the weights of the scaled series, 1 for the first."""
    assert outcome.arrays is not None
    vectors: Floats = outcome.arrays["vectors"]
    return vectors


class CointegrationRunner(GroupRunner):
    def __init__(self, procedure: Procedure, source: TableSource) -> None:
        super().__init__(procedure, source)
        self.checks = Checks(procedure, procedure.shape.members)

    def run(self, group: Group) -> CointegrationResult:
        outcome, reference = self.judged(group)
        result = CointegrationResult.model_validate(self.spread_fields(group, outcome, reference))
        return result.with_null(reference.nulls[self.procedure.form])

    def spread_fields(self, group: Group, outcome: Outcome, reference: Reference) -> dict[str, Any]:
        """The fields of a `CointegrationResult`."""
        vectors, terms = vectors_of(outcome), self.procedure.statistic.terms
        root = spread_roots(group.values[np.newaxis], vectors[:, 0].copy(), terms).item()
        fields = self.fields(group, outcome, reference, self.checks.of(group, outcome))
        fields["details"]["spread_root"] = root
        return fields | {
            "vectors": _by_id(group, vectors[0].tolist()),
            "half_life": half_life(root),
        }

    def exact_fit(self, group: Group) -> UnitRootError:
        refuse_sums(group.ids, group.values, self.procedure.statistic.terms)
        return UnitRootError(
            "deterministic_series",
            f"Some sum of {named(group.ids)} is fitted exactly by their lags and the "
            "deterministic terms, so no random part is left to test. Check that none is a "
            "formula, a repeating pattern or a lag of another; fewer `lags` may help.",
            ("series",),
        )


def _too_far_apart(group: Group, first: int, other: int) -> UnitRootError:
    return UnitRootError(
        "invalid_request",
        f"The sizes of {named([group.ids[first], group.ids[other]])} differ so much that their "
        "ratio is too large for a 64-bit float. Rescale them.",
        ("series", int(other)),
    )


def unscaled(group: Group, weight: float, first: int, other: int) -> float:
    """The weight of one series in the caller's units, in a spread where `first` has weight 1."""
    try:
        return math.ldexp(weight, group.exponents[first] - group.exponents[other])
    except OverflowError:
        raise _too_far_apart(group, first, other) from None


def _by_id(group: Group, vectors: list[list[float]]) -> list[dict[str, float]]:
    """Every weight `unscaled`, with the first series as `first`."""
    shifts = [group.exponents[0] - exponent for exponent in group.exponents]
    try:
        return [dict(zip(group.ids, map(math.ldexp, one, shifts), strict=True)) for one in vectors]
    except OverflowError:
        raise _too_far_apart(group, 0, shifts.index(max(shifts))) from None
