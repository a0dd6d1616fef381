"""The supremum ADF test."""

from dataclasses import dataclass
from typing import Literal, Self

from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.inference.declaration import UPPER
from unitroot.inference.nulls import RandomWalks
from unitroot.inference.runner import DeclarationWithFindings
from unitroot.methods.bubbles import findings
from unitroot.methods.bubbles.grid import SADF_GRID
from unitroot.methods.bubbles.windows import (
    Windows,
    WindowSpec,
    largest,
    windows,
)
from unitroot.parts.statistic import TERMS, Part, Statistic


class SadfSpec(WindowSpec):
    """A unit root against one explosive stretch (Phillips, Wu and Yu 2011).

    Takes the largest ADF statistic over windows that grow from the first observation.
    """

    test: Literal["sadf"] = "sadf"


@dataclass(frozen=True)
class Sadf(Statistic):
    """The largest τ(1, e), over e = w…T."""

    windows: Windows

    @classmethod
    def of(cls, spec: SadfSpec, shape: Shape) -> Self:
        return cls(shape, TERMS["c"], windows(spec, shape))

    def parts(self) -> tuple[Part, ...]:
        return (self.windows,)

    def compute(self, sample: Sample) -> Outcome:
        taus = self.windows.largest_taus(sample.values, starts=1)
        return self.windows.outcome({None: largest(taus)}, taus)

    def cost(self) -> float:
        return self.windows.cost(starts=1)


SADF = DeclarationWithFindings(
    name="sadf",
    title="Supremum ADF",
    citation="Phillips, Wu and Yu (2011)",
    options=SadfSpec,
    statistic=Sadf.of,
    null=RandomWalks(allows_autocorrelation=False),
    forms={None: UPPER},
    grid=SADF_GRID,
    details=findings.peak_details,
    findings=findings.with_doubts,
    conclusion=findings.conclusion,
    never_warns_of=findings.OTHER_TESTS_WARNINGS,
    auto_always_bootstraps=findings.WHY_AUTO_BOOTSTRAPS,
)
