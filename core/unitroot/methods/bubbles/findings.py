"""What `sadf` and `gsadf` report beside the statistic, and when a rejection may mislead."""

import math
from typing import Any

import numpy as np

from unitroot.data.sample import Outcome
from unitroot.data.series import Series
from unitroot.inference.runner import Run
from unitroot.inference.spec import Spec
from unitroot.kernels.compiler import Floats
from unitroot.models import Notice

# Their remedies are options that these tests lack.
OTHER_TESTS_WARNINGS = ("unmodelled_trend", "autocorrelated_errors", "negative_moving_average")
WHY_AUTO_BOOTSTRAPS = (
    "The wild bootstrap was used, because even a shift in volatility too small to detect makes "
    "false bubbles."
)

# In standard errors.
_CLEAR_DRIFT, _CLEAR_MOMENTUM = 3.0, 2.6

_DRIFT = Notice(
    code="drift",
    message="The series moves mostly in one direction. The null has no drift, and a steady one "
    "makes this test reject too often. If the movement is not the bubble itself, test the series "
    "relative to what it grows with, such as prices over dividends.",
)
_MOMENTUM = Notice(
    code="autocorrelated_errors",
    message="The changes are positively autocorrelated. A bubble makes them so, but so does "
    "momentum, under which this test rejects far too often without lags. Set `lags` to 1 or more "
    "and see whether the result holds.",
)


def path_of(outcome: Outcome) -> Floats:
    """The statistic at each end e = w…T, for an outcome of one row."""
    path: Floats = (outcome.arrays or {})["path"][0]
    return path


def peak_of(path: Floats, nobs: int) -> int:
    """The end e, counting from 1, at which the statistic is largest."""
    return nobs - len(path) + 1 + int(np.nanargmax(path))


def sign_agreement(changes: Floats) -> float:
    """Momentum, which a collapse or a short bubble moves little: (2/π)·arcsin ρ, if Gaussian."""
    sides = np.sign(changes - np.median(changes))
    return float(sides[1:] @ sides[:-1]) / (len(sides) - 1)


def peak_details(outcome: Outcome, series: Series) -> dict[str, Any]:
    peak = peak_of(path_of(outcome), series.nobs)
    return {"peak": peak, "peak_date": series.date(peak - 1)}


def conclusion(spec: Spec, reject: bool) -> str:
    where = "at the end of" if spec.chosen_form() == "bsadf" else "in"
    found, level = "An" if reject else "No", f"{100 * spec.level:.6g}%"
    return f"{found} explosive stretch is found {where} the series at the {level} level."


def with_doubts(run: Run) -> dict[str, Any]:
    """The warnings, and what else could have caused a rejection. They go by the signs of the
    changes, which a short bubble moves little."""
    notices = list(run.fields["warnings"])
    if run.fields["reject"]:
        changes = np.diff(run.series.sample.values[0])
        error = 1 / math.sqrt(len(changes))
        if abs(np.sign(changes).mean()) > _CLEAR_DRIFT * error:
            notices.append(_DRIFT)
        if not run.fields["lags"] and sign_agreement(changes) > _CLEAR_MOMENTUM * error:
            notices.append(_MOMENTUM)
    return {"warnings": tuple(notices)}
