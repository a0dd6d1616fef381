"""The point-optimal and locally most powerful tests."""

from dataclasses import dataclass
from typing import Literal, Self

from typing_extensions import TypeAliasType

from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.inference import fields
from unitroot.inference.declaration import LOWER_POSITIVE, Declaration
from unitroot.inference.grid import (
    NO_LAGS,
    Grid,
    Limit,
)
from unitroot.inference.nulls import RandomWalks
from unitroot.inference.options import BootstrapOptions, FormOption, PeriodOption, VarianceOptions
from unitroot.parts.point_optimal import PointOptimal, point_optimal
from unitroot.parts.statistic import TERMS, Part, Statistic

ErsForm = TypeAliasType("ErsForm", Literal["pt", "lmp"])


class ErsSpec(FormOption, PeriodOption, VarianceOptions, BootstrapOptions):
    """The most powerful test against one local alternative (Elliott, Rothenberg and Stock 1996)."""

    test: Literal["ers"] = "ers"
    cbar: fields.CbarField = None
    trend: fields.OptionalTrendField = "c"
    form: ErsForm = "pt"
    """The point-optimal statistic `pt`, or the locally most powerful `lmp`."""


@dataclass(frozen=True)
class Ers(Statistic):
    """`pt` = (S(a) − a·S(1))/ω², and `lmp` = ỹ_T²/(T·ω²)."""

    ratio: PointOptimal

    @classmethod
    def of(cls, spec: ErsSpec, shape: Shape) -> Self:
        terms = TERMS[spec.trend]
        return cls(shape, terms, point_optimal(spec, spec.cbar, 0.0, shape, terms))

    def parts(self) -> tuple[Part, ...]:
        return (self.ratio,)

    def compute(self, sample: Sample) -> Outcome:
        ratio, detrended, variance = self.ratio.compute(sample)
        local = detrended[:, -1] ** 2 / (self.shape.nobs * variance.value)
        return variance.outcome({"pt": ratio, "lmp": local}, self.shape.nobs)

    def cost(self) -> float:
        return self.ratio.cost()


ERS = Declaration(
    name="ers",
    title="Elliott-Rothenberg-Stock",
    citation="Elliott, Rothenberg and Stock (1996)",
    options=ErsSpec,
    statistic=Ers.of,
    null=RandomWalks(),
    forms={"pt": LOWER_POSITIVE, "lmp": LOWER_POSITIVE},
    grid=Grid(
        variants=({}, {"long_run_variance": "none"}, NO_LAGS),
        limit=Limit(uncorrected={"long_run_variance": "none"}),
    ),
    minds_far_start=True,
)
