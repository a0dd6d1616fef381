"""The point-optimal and locally most powerful tests."""

from typing import ClassVar, Literal

from typing_extensions import TypeAliasType

from unitroot.options.point_optimal import PointOptimal
from unitroot.sample import Outcome, Sample
from unitroot.spec import OptionalTrendField

ErsForm = TypeAliasType("ErsForm", Literal["pt", "lmp"])


class ErsSpec(PointOptimal):
    """The most powerful test against one local alternative (Elliott, Rothenberg and Stock 1996)."""

    title: ClassVar[str] = "Elliott-Rothenberg-Stock"
    positive_forms: ClassVar[tuple[str | None, ...]] = ("pt", "lmp")

    test: Literal["ers"] = "ers"
    trend: OptionalTrendField = "c"
    form: ErsForm = "pt"
    """The point-optimal statistic `pt`, or the locally most powerful `lmp`."""

    def compute(self, sample: Sample) -> Outcome:
        nobs = sample.shape.nobs
        point_optimal, detrended, variance = self.point_optimal(sample, 1.0)
        local = detrended[:, -1] ** 2 / (nobs * variance.value)
        return variance.outcome({"pt": point_optimal, "lmp": local}, nobs)
