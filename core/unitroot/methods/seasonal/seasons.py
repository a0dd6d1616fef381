"""What the seasonal tests share: their options, the period, and its frequencies."""

from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from unitroot.data.sample import Form, Outcome, Shape
from unitroot.data.series import Series
from unitroot.errors import UnitRootError
from unitroot.inference.spec import Spec
from unitroot.kernels.compiler import Floats

PeriodField = Annotated[
    Annotated[int, Field(ge=2, le=10**9)] | None,
    Field(
        description="The observations in one cycle, such as 12 for monthly values. Absent: read "
        "from `dates`."
    ),
]
HarmonicField = Annotated[
    Annotated[int, Field(ge=1, le=10**9)] | None,
    Field(
        description="With `form: pair`, which one: j is the frequency of j cycles a period, for "
        "1 ≤ j < `period`/2."
    ),
]

# The nulls move with the count of cycles, and by about 1% beyond this many.
CYCLES_OF_A_STAND_IN = 100
# A test of every frequency takes the square of the period in memory, and its cube in time.
_MOST_FREQUENCIES = 1000


def _refusal(option: str, detail: str) -> UnitRootError:
    return UnitRootError("invalid_request", detail, (option,))


def checked_period(spec: Spec, shape: Shape) -> int:
    period: int | None = spec.get("period")
    if period is None:
        raise _refusal(
            "period",
            f"`{spec.test}` needs `period`, the observations in one cycle (12 for monthly "
            "values), or `dates` that give it.",
        )
    if shape.nobs <= 2 * period:
        raise UnitRootError(
            "series_too_short",
            f"{shape.nobs} values are too few for a period of {period}: a seasonal test needs "
            "more than two full cycles. Send more values, or check `period`.",
            ("series",),
        )
    return period


def refuse_a_stray_harmonic(spec: Spec) -> None:
    if spec.get("form") == "pair" and spec.get("harmonic") is None:
        raise _refusal("harmonic", "`form: pair` needs `harmonic`: 1 is one cycle a period.")
    if spec.get("form") != "pair" and spec.get("harmonic") is not None:
        raise _refusal("harmonic", "`harmonic` has no effect unless `form` is `pair`.")


def refuse_absent_frequencies(spec: Spec, period: int) -> None:
    if period > _MOST_FREQUENCIES:
        raise _refusal(
            "period",
            f"`{spec.test}` tests every frequency of the cycle, and takes a `period` of at most "
            f"{_MOST_FREQUENCIES}. Sum the series to a lower frequency, or use `ocsb`.",
        )
    if spec.get("form") == "pi" and period % 2:
        raise _refusal(
            "form", f"`pi` is the cycle of two observations, which a period of {period} lacks."
        )
    if (spec.get("harmonic") or 0) > (last := (period - 1) // 2):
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


def frequency_words(spec: Spec) -> str:
    if spec.get("form") == "pi":
        return "the cycle of two observations"
    return f"the cycle of {spec.get('period') / spec.get('harmonic'):.4g} observations"


def every_form(outcome: Outcome, series: Series) -> dict[str, Any]:
    return {
        f"{form[0]}_{form[1]}" if isinstance(form, tuple) else str(form): values.item()
        for form, values in outcome.statistics.items()
    }
