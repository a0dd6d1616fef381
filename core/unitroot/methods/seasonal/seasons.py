"""What the seasonal tests share: their options, the period, and its frequencies."""

from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

from unitroot.data.sample import Form, Outcome, Shape
from unitroot.data.series import Series
from unitroot.errors import UnitRootError
from unitroot.inference import fields
from unitroot.inference.options import FormOption, PeriodOption
from unitroot.kernels.compiler import Floats

# The nulls move with the count of cycles, and by about 1% beyond this many.
CYCLES_OF_A_STAND_IN = 100
# A test of every frequency takes the square of the period in memory, and its cube in time.
_MOST_FREQUENCIES = 1000


def _refusal(option: str, detail: str) -> UnitRootError:
    return UnitRootError("invalid_request", detail, (option,))


class SeasonalSpec(PeriodOption):
    inference: fields.TableInferenceField = "finite_sample"
    period: Annotated[int, Field(ge=2, le=10**9)] | None = None
    """The observations in one cycle, such as 12 for monthly values. Absent: read from `dates`."""

    @property
    def seasons(self) -> int:
        """`period`, once the dates have had their chance to give it."""
        if self.period is None:
            raise _refusal(
                "period",
                f"`{self.test}` needs `period`, the observations in one cycle (12 for monthly "
                "values), or `dates` that give it.",
            )
        return self.period


class FrequencySpec(SeasonalSpec, FormOption):
    """For a test of each frequency of the cycle."""

    harmonic: Annotated[int, Field(ge=1, le=10**9)] | None = None
    """With `form: pair`, which one: j is the frequency of j cycles a period, for
    1 ≤ j < `period`/2."""

    def chosen_form(self) -> Form:
        return self.form if self.harmonic is None else (self.form, self.harmonic)

    @model_validator(mode="after")
    def _refuse_a_stray_harmonic(self) -> Self:
        if self.form == "pair" and self.harmonic is None:
            raise _refusal("harmonic", "`form: pair` needs `harmonic`: 1 is one cycle a period.")
        if self.form != "pair" and self.harmonic is not None:
            raise _refusal("harmonic", "`harmonic` has no effect unless `form` is `pair`.")
        return self


def checked_period(spec: SeasonalSpec, shape: Shape) -> int:
    period = spec.seasons
    if shape.nobs <= 2 * period:
        raise UnitRootError(
            "series_too_short",
            f"{shape.nobs} values are too few for a period of {period}: a seasonal test needs "
            "more than two full cycles. Send more values, or check `period`.",
            ("series",),
        )
    return period


def refuse_absent_frequencies(spec: FrequencySpec, period: int) -> None:
    if period > _MOST_FREQUENCIES:
        raise _refusal(
            "period",
            f"`{spec.test}` tests every frequency of the cycle, and takes a `period` of at most "
            f"{_MOST_FREQUENCIES}. Sum the series to a lower frequency, or use `ocsb`.",
        )
    if spec.form == "pi" and period % 2:
        raise _refusal(
            "form", f"`pi` is the cycle of two observations, which a period of {period} lacks."
        )
    if (spec.harmonic or 0) > (last := (period - 1) // 2):
        pairs = f"`harmonic` must be at most {last}" if last else "there is no `pair`"
        instead = "" if period % 2 else " The fastest cycle is `form: pi`."
        raise _refusal("harmonic", f"With a period of {period}, {pairs}.{instead}")


def frequency_forms(period: int, first_pair: int, pi: int) -> dict[Form, int]:
    """The forms of the single seasonal frequencies, slowest first, by column of a kernel."""
    forms: dict[Form, int] = {
        ("pair", 1 + index): first_pair + index for index in range((period - 1) // 2)
    }
    return forms if period % 2 else forms | {"pi": pi}


def seasonal_roots(period: int) -> NDArray[np.complex128]:
    """exp(iω) for each pair, then −1 for an even period."""
    return np.exp(2j * np.pi * np.arange(1, period // 2 + 1) / period)


def real_columns(values: NDArray[np.complex128], period: int) -> Floats:
    """From a column for each seasonal root to its real and imaginary parts: s − 1 in all."""
    parts = np.stack([values.real, values.imag], axis=-1).reshape(len(values), -1)
    return parts[:, : period - 1]


def frequency_words(spec: FrequencySpec) -> str:
    if spec.harmonic is None:
        return "the cycle of two observations"
    return f"the cycle of {spec.seasons / spec.harmonic:.4g} observations"


def every_form(outcome: Outcome, series: Series) -> dict[str, Any]:
    return {
        f"{form[0]}_{form[1]}" if isinstance(form, tuple) else str(form): values.item()
        for form, values in outcome.statistics.items()
    }
