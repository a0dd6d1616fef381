"""The options that every test of cointegration has."""

from unitroot.inference.options import PeriodOption
from unitroot.parts.statistic import Options


class CointegrationSpec(PeriodOption):
    trend: str
    """Each test gives it its own values."""
    spread: bool = False
    """Whether to add the spread itself, with its z-score and a median-unbiased half-life."""

    @property
    def depends_on_order(self) -> bool:
        """Whether the statistic changes with the series that comes first."""
        return True

    def must_be_integrated(self, place: int) -> bool:
        """Whether the test presumes a unit root in the series at this place."""
        return True

    def options(self) -> Options:
        return {name: value for name, value in super().options().items() if name != "spread"}
