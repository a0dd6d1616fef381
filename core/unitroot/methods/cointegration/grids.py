"""The lengths at which each test's tables are shipped."""

from math import inf
from typing import Any, ClassVar

from unitroot.data.sample import Form, Shape
from unitroot.inference.declaration import NO_LAGS, Declaration
from unitroot.inference.procedure import Procedure
from unitroot.methods.cointegration.interpolation import Segments, Table, Weighted, lagrange
from unitroot.methods.cointegration.tables import CointegrationTables, resized
from unitroot.parts.lags import schwert
from unitroot.parts.statistic import Options

# The tables that a screen of pairs reads have more draws, since its far tail is fitted to them.
_SCREEN_DRAWS, _DEFAULT_SCREEN_DRAWS = 300_000, 3_000_000


def _is_usual_pair(procedure: Procedure) -> bool:
    return procedure.shape.members == 2 and procedure.spec.get("trend") == "c"


class EngleGrangerTables(CointegrationTables):
    uncorrected = NO_LAGS

    def replications(self, procedure: Procedure) -> int:
        if _is_usual_pair(procedure):
            return _DEFAULT_SCREEN_DRAWS
        return _SCREEN_DRAWS if procedure.shape.members == 2 else 60_000

    def is_t_ratio(self, form: Form) -> bool:
        return True

    def segments(self, procedure: Procedure) -> Segments:
        # From 30 values on, a step in `max_lags` moves size by under 0.2 of a percentage point.
        return (20, 24), (25, 29), (30, 42, 62, 110, 210, 500, inf)


class PhillipsOuliarisTables(CointegrationTables):
    """The null jumps at each step of the default bandwidth. Short series have tables on both sides
    of each step; long ones have two bandwidths at each length, and interpolate between them."""

    uncorrected: ClassVar = {"bandwidth": 0}
    _BANDWIDTHS: ClassVar = {
        100: (12, 17),
        200: (13, 19),
        320: (15, 19),
        500: (16, 24),
        900: (19, 25),
        2000: (22, 30),
    }

    def replications(self, procedure: Procedure) -> int:
        return _SCREEN_DRAWS if _is_usual_pair(procedure) else 40_000

    def segments(self, procedure: Procedure) -> Segments:
        return (20, 25, 31), (32, 39, 48), (49, 70), (71, 100), (*self._BANDWIDTHS, inf)

    def at_length(self, procedure: Procedure, nobs: int) -> Weighted:
        wanted, draws = schwert(procedure.shape.nobs), self.replications(procedure)
        bandwidths = self._BANDWIDTHS.get(nobs, (wanted,))
        return [
            (Table(_with_bandwidth(procedure, nobs, bandwidth), draws), weight)
            for bandwidth, weight in zip(bandwidths, lagrange(bandwidths, wanted), strict=True)
        ]

    def is_t_ratio(self, form: Form) -> bool:
        return form == "zt"

    def tail_power(self, procedure: Procedure) -> float:
        """A noisy long-run variance multiplies the statistic. Fitted at 60, 120 and 500 values."""
        return max(1 - 5 * procedure.statistic.reach() / procedure.shape.nobs, 0.5)

    def span(self, procedure: Procedure) -> int:
        # The null bends with the bandwidth's share of the series until that is about a sixtieth.
        return procedure.shape.members + 4 * procedure.statistic.reach()

    def shortened(self, procedure: Procedure, nobs: int) -> Procedure | None:
        if procedure.options.get("bandwidth_method") == "schwert":
            return _with_bandwidth(procedure, nobs, procedure.statistic.reach())
        return super().shortened(procedure, nobs)


def _with_bandwidth(procedure: Procedure, nobs: int, bandwidth: int) -> Procedure:
    return resized(procedure, nobs, bandwidth=bandwidth, bandwidth_method=None)


class JohansenTables(CointegrationTables):
    """The null jumps wherever the default search may first try another lag, until the series are
    so long that it would almost never choose it."""

    uncorrected = NO_LAGS
    _SEGMENTS: ClassVar[dict[int, Segments]] = {
        2: ((20, 24, 29), (30, 39), (40, 49), (50, 59), (60, 69), (70, 105, 220, inf)),
        3: ((20, 24, 29), (30, 36, 44), (45, 59), (60, 74), (75, 110, 220, inf)),
        4: ((20, 25, 31, 39), (40, 48, 59), (60, 79), (80, 110, 180, inf)),
        5: ((25, 30, 38, 49), (50, 60, 74), (75, 85, 99), (100, 145, inf)),
        6: ((25, 29), (30, 36, 45, 59), (60, 72, 89), (90, 130, inf)),
    }

    def segments(self, procedure: Procedure) -> Segments:
        segments = self._SEGMENTS[procedure.shape.members]
        # With few walks among the series, the null hardly bends between its jumps.
        is_straight = _walks(procedure) <= 2 < procedure.shape.members
        return [(run[0], run[-1]) for run in segments] if is_straight else segments

    def replications(self, procedure: Procedure) -> int:
        members, nobs = procedure.shape.members, procedure.shape.nobs
        if members == _walks(procedure) == 2:
            return _SCREEN_DRAWS
        if members > 4 and nobs > 55:
            return 20_000
        return 30_000 if members == 4 else 40_000

    def models(self, test: Declaration[Any], members: int) -> list[Options]:
        trends = super().models(test, members)
        return [trend | {"rank": rank} for trend in trends for rank in range(members)]

    def at_the_limit(self, procedure: Procedure, nobs: int) -> Procedure:
        """The stationary directions drop out."""
        spec = procedure.test.options.parse({"trend": procedure.spec.get("trend"), **NO_LAGS})
        return Procedure(procedure.test, spec, Shape(nobs, 0, _walks(procedure)))

    def limit_replications(self, simplest: Procedure) -> int:
        # With few walks the statistic is widely spread, and cheap to simulate.
        return max(40_000, 160_000 // simplest.shape.members, self.replications(simplest))

    def nulls_per_request(self, procedure: Procedure) -> int:
        return procedure.shape.members

    def span(self, procedure: Procedure) -> int:
        members = procedure.shape.members
        return members * (1 + super().span(procedure) - members)


def _walks(procedure: Procedure) -> int:
    return procedure.shape.members - int(procedure.spec.get("rank"))
