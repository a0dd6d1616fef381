"""The experiments behind published figures. Cells with equal designs share one run's draws."""

import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

import unitroot

Options = Mapping[str, Any]

_SEED = 1996


class Estimate(NamedTuple):
    value: float
    standard_error: float | None = None


class Design(Protocol):
    def run(self, points: Sequence[Any]) -> list[Estimate]:
        """Our figure at each point."""


def _seed(design: Design) -> int:
    """Follows from the design, so that no seed can be picked and designs err independently."""
    return zlib.crc32(repr(design).encode(), _SEED)


def distinct(items: Sequence[Any]) -> list[Any]:
    """In order of first appearance; the items need not be hashable."""
    return list({repr(item): item for item in items}.values())


@dataclass(frozen=True)
class Quantiles:
    """A simulated null distribution. A point is a probability."""

    spec: Options
    nobs: int
    replications: int
    nuisance: Options = field(default_factory=dict)

    def run(self, points: Sequence[float]) -> list[Estimate]:
        result = unitroot.simulate_critical_values(
            self.spec,
            nobs=self.nobs,
            probabilities=points,
            replications=self.replications,
            seed=_seed(self),
            **self.nuisance,
        )
        return [Estimate(row.value, row.standard_error) for row in result.quantiles]


@dataclass(frozen=True)
class ShippedLimit:
    """The critical values of `inference: asymptotic`. A point is a probability in the tail."""

    spec: Options
    nuisance: Options = field(default_factory=dict)

    def run(self, points: Sequence[float]) -> list[Estimate]:
        spec = {**self.spec, "inference": "asymptotic"}
        results = (
            unitroot.look_up_critical_values(
                spec, nobs=1000, levels=[min(point, 1 - point)], **self.nuisance
            )
            for point in points
        )
        return [Estimate(result.critical_values[0].value) for result in results]


@dataclass(frozen=True)
class Rejections:
    """Rejection rates at the 5% level under one process. A point is a spec and a root."""

    nobs: int
    process: Options
    size_adjusted: bool
    replications: int

    def run(self, points: Sequence[tuple[Options, float]]) -> list[Estimate]:
        specs, roots = (distinct(column) for column in zip(*points, strict=True))
        result = unitroot.power_study(
            specs,
            nobs=self.nobs,
            rho=roots,
            process=self.process,
            size_adjusted=self.size_adjusted,
            replications=self.replications,
            seed=_seed(self),
        )
        rows = {(row.test_index, row.rho): row for row in result.rows}
        wanted = (rows[specs.index(spec), root] for spec, root in points)
        return [Estimate(row.rejection_rate, row.standard_error) for row in wanted]


@dataclass(frozen=True)
class Envelope:
    """The power envelope at the 5% level. A point is c."""

    trend: str
    kappa: float
    nobs: int
    replications: int

    def run(self, points: Sequence[float]) -> list[Estimate]:
        result = unitroot.power_envelope(
            trend=self.trend,
            kappa=self.kappa,
            c=points,
            nobs=self.nobs,
            replications=self.replications,
            seed=_seed(self),
        )
        return [Estimate(row.power, row.standard_error) for row in result.rows]
