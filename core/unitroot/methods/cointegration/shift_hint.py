"""The warning that a test which found nothing was defeated by one shift in the spread."""

from functools import cached_property

import numpy as np

from unitroot.data.group import Group
from unitroot.data.sample import Shape
from unitroot.errors import UnitRootError
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables.null import TabulatedNull
from unitroot.inference.tables.store import TableSource
from unitroot.kernels.compiler import Floats
from unitroot.kernels.shifted_spreads import best_step
from unitroot.methods.cointegration.gregory_hansen import (
    GREGORY_HANSEN,
    GregoryHansen,
    GregoryHansenSpec,
    break_dates,
)
from unitroot.methods.cointegration.runner import CointegrationRunner
from unitroot.models import Notice

# A t-ratio without lags that is nearer zero than this is not worth a lag search.
_PROMISING = 4.0
_LOOSEST_LEVEL = 0.05


class ShiftHint:
    """Tries only the date that fits best. `gregory-hansen` takes the least statistic over all
    dates, so it rejects whenever this one is past its critical value."""

    def __init__(self, procedure: Procedure) -> None:
        self._shape: Shape = procedure.shape
        self._terms = 2 if procedure.statistic.terms > 1 else 1
        self._level = min(procedure.spec.level, _LOOSEST_LEVEL)

    @cached_property
    def _test(self) -> tuple[GregoryHansen, float] | None:
        """The statistic and its critical value, if that needs no simulation."""
        spec = GregoryHansenSpec(trend="ct" if self._terms > 1 else "c")
        try:
            null = TabulatedNull(Procedure(GREGORY_HANSEN, spec, self._shape))
        except UnitRootError:
            return None
        if null.plan.cost:
            return None
        (critical,) = null.null().critical_values([self._level])
        return GregoryHansen.of(spec, self._shape), critical.value

    def __call__(self, group: Group, values: Floats) -> list[Notice]:
        nobs = self._shape.nobs
        date, ratio = best_step(values, self._terms, break_dates(nobs))
        # With a Durbin-Watson ratio d, the squared t-ratio is about T·d/(4 − d).
        if date < 0 or not nobs * ratio > _PROMISING**2 * (4 - ratio) or self._test is None:
            return []
        statistic, critical = self._test
        with np.errstate(all="ignore"):
            outcome = statistic.at_dates(values[np.newaxis], np.array([date]))
        if not outcome.statistics[None].item() < critical:
            return []
        message = (
            "The spread looks stationary apart from one shift in its level, after "
            f"{group.members[0].listed(np.array([date - 1]))}. This test does not allow for that, "
            f"and `gregory-hansen`{' with `trend: ct`' * (self._terms > 1)} does."
        )
        return [Notice(code="shifted_spread", message=message)]


def hinting_runner(procedure: Procedure, source: TableSource) -> CointegrationRunner:
    return CointegrationRunner(procedure, source, ShiftHint(procedure))
