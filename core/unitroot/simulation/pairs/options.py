"""What a caller asks of a screen."""

from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import Field, model_validator
from typing_extensions import TypeAliasType

from unitroot.data.group import GroupOptions
from unitroot.data.series import MIN_LENGTH
from unitroot.errors import UnitRootError
from unitroot.inference import fields
from unitroot.methods.cointegration.engle_granger import ENGLE_GRANGER, EngleGrangerSpec
from unitroot.methods.cointegration.johansen import JOHANSEN, JohansenSpec
from unitroot.methods.cointegration.options import CointegrationSpec
from unitroot.methods.cointegration.phillips_ouliaris import PHILLIPS_OULIARIS, PhillipsOuliarisSpec
from unitroot.simulation.batches import Adjustment

# Those whose p-values have been checked as far out as a screen needs them.
TESTS = (ENGLE_GRANGER, JOHANSEN, PHILLIPS_OULIARIS)

Direction = TypeAliasType("Direction", Literal["both", "first"])
PairsOverlap = TypeAliasType("PairsOverlap", Literal["common", "pairwise"])

if TYPE_CHECKING:
    PairSpec = CointegrationSpec
else:
    PairSpec = TypeAliasType(
        "CointegrationSpec",
        Annotated[
            EngleGrangerSpec | JohansenSpec | PhillipsOuliarisSpec, Field(discriminator="test")
        ],
    )


class PairsOptions(GroupOptions):
    """How each pair is tested, and how many are listed."""

    test: PairSpec = Field(default_factory=EngleGrangerSpec)
    """The test and its options. Absent: `engle-granger`."""
    adjust: Adjustment = "bh"
    """How the p-values are adjusted over all the pairs: by Benjamini and Hochberg (`bh`), which
    bounds the share of false pairs, or by Holm, which bounds the chance of any."""
    top: Annotated[int, Field(ge=1, le=100_000)] = 1000
    """How many of the best pairs are listed."""
    period: fields.PeriodField = None
    direction: Direction = "both"
    """`both` tests each pair both ways and decides on the larger p-value, so that the order of
    the series does not matter. `first` takes only the earlier series as the dependent one."""
    overlap: PairsOverlap = "common"
    """`common` cuts every series to the dates that all have. `pairwise` tests each pair on the
    dates that those two share."""
    min_overlap: Annotated[int, Field(ge=MIN_LENGTH, le=10**9)] = 50
    """With `overlap: pairwise`, the fewest shared dates with which a pair is tested."""

    @property
    def spec(self) -> CointegrationSpec:
        """The test, with the screen's `period` unless it has its own."""
        is_shared = self.period is not None and self.test.period is None
        return self.test.replace(period=self.period) if is_shared else self.test

    def settings(self) -> dict[str, Any]:
        own: dict[str, Any] = {"direction": self.direction, "overlap": self.overlap}
        if self.overlap == "pairwise":
            own["min_overlap"] = self.min_overlap
        return super().settings() | own

    @model_validator(mode="after")
    def _refuse_what_cannot_screen(self) -> Self:
        if self.test.may_bootstrap:
            raise UnitRootError(
                "invalid_request",
                "A bootstrap cannot give the tiny p-values that a screen needs. Leave `inference` "
                "out, and bootstrap the pairs that it finds.",
                ("test", "inference"),
            )
        if isinstance(self.test, JohansenSpec) and self.test.rank:
            raise UnitRootError(
                "invalid_request",
                "A screen tests rank 0, which is no cointegration. Leave `rank` out.",
                ("test", "rank"),
            )
        if self.test.spread:
            raise UnitRootError(
                "invalid_request",
                "A screen lists no spreads. Leave `spread` out, and ask the test itself for that "
                "of a pair that it finds.",
                ("test", "spread"),
            )
        default = PairsOptions.model_fields["min_overlap"].default
        if self.overlap == "common" and self.min_overlap != default:
            raise UnitRootError(
                "invalid_request",
                "`min_overlap` has no effect unless `overlap` is `pairwise`. Set that, or leave "
                "it out.",
                ("min_overlap",),
            )
        return self
