"""`inference: auto`: the remedy that a series' own diagnostics call for."""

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


def diagnosis_for(procedure: Procedure) -> Diagnosis:
    spec, statistic = procedure.spec, procedure.statistic
    assumptions = Assumptions(
        hypothesis=procedure.hypothesis,
        terms=statistic.terms,
        can_bootstrap="bootstrap" in spec.choices("inference"),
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
        if not troubles:
            return Choice(self._plain, _NO_NEED)
        signs = " and ".join(_SIGNS[code] for code in troubles)
        if self._with_maic and "negative_moving_average" in troubles:
            return Choice(self._with_maic, f"The bootstrap with `maic` was used, because {signs}.")
        return Choice(self._bootstrap, f"The bootstrap was used, because {signs}.")
