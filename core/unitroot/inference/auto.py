"""`inference: auto`: the remedy that a series' own diagnostics call for."""

from collections.abc import Iterable
from typing import NamedTuple

from unitroot.data.diagnostics import Assumptions, Diagnosis
from unitroot.data.sample import Sample
from unitroot.inference.procedure import Procedure

_SIGNS = {
    "negative_moving_average": "the errors look like a strongly negative moving average",
    "variance_shift": "the size of the changes shifts within the series",
    "autocorrelated_errors": "the errors are autocorrelated",
}
NO_BOOTSTRAP = "This test has no bootstrap, so the table was used."
_NO_NEED = "Nothing in the errors calls for a bootstrap, so the table was used."


class Choice(NamedTuple):
    procedure: Procedure
    reason: str


def _signs(troubles: Iterable[str]) -> str:
    return " and ".join(_SIGNS[code] for code in troubles)


def bootstrap_if_needed(plain: Procedure, bootstrap: Procedure, seen: Iterable[str]) -> Choice:
    """By the codes of the warnings that were `seen`."""
    if troubles := [code for code in seen if code in _SIGNS]:
        return Choice(bootstrap, f"The bootstrap was used, because {_signs(troubles)}.")
    return Choice(plain, _NO_NEED)


def diagnosis_for(procedure: Procedure, takes_inference: bool = True) -> Diagnosis:
    spec, statistic = procedure.spec, procedure.statistic
    assumptions = Assumptions(
        hypothesis=procedure.hypothesis,
        terms=statistic.terms,
        can_bootstrap=takes_inference and "bootstrap" in spec.choices("inference"),
        bootstraps=procedure.bootstraps,
        has_modified_criterion=spec.get("lag_method") in ("maic", "mbic"),
        corrects_autocorrelation=statistic.corrects_autocorrelation(),
        period=spec.get("period"),
        minds_far_start=procedure.test.minds_far_start,
        never_warns_of=procedure.test.never_warns_of,
    )
    return Diagnosis(assumptions, procedure.shape.nobs)


class Remedies:
    """The procedures that one with `inference: auto` can turn into."""

    def __init__(self, procedure: Procedure) -> None:
        self._plain, self._diagnosis = procedure, diagnosis_for(procedure)
        self._bootstrap = self._with_maic = None
        if "bootstrap" in procedure.spec.choices("inference") and not procedure.bootstraps:
            self._bootstrap = procedure.moved(procedure.shape, inference="bootstrap")
        if self._bootstrap and procedure.spec.leaves_lag_method_open():
            self._with_maic = self._bootstrap.moved(procedure.shape, lag_method="maic")

    def choose(self, sample: Sample) -> Choice:
        """For a sample of one row."""
        test = self._plain.test
        if test.auto_always_bootstraps:
            return Choice(self._plain, test.auto_always_bootstraps)
        if self._bootstrap is None:
            return Choice(self._plain, NO_BOOTSTRAP)
        seen = self._diagnosis.troubles(self._plain.adjusted(sample).values[0])
        troubles = [code for code in seen if code not in test.never_warns_of]
        if self._with_maic and "negative_moving_average" in troubles:
            reason = f"The bootstrap with `maic` was used, because {_signs(troubles)}."
            return Choice(self._with_maic, reason)
        return bootstrap_if_needed(self._plain, self._bootstrap, troubles)
