"""`inference: auto`: the remedy that a series' own diagnostics call for."""

from collections.abc import Iterable
from typing import NamedTuple

from unitroot import costs
from unitroot.data.diagnostics import Diagnosis
from unitroot.data.sample import Sample
from unitroot.inference.options import LagOptions, PeriodOption
from unitroot.inference.procedure import Procedure

_SIGNS = {
    "negative_moving_average": "the errors look like a strongly negative moving average",
    "variance_shift": "the size of the changes shifts within the series",
    "autocorrelated_errors": "the errors are autocorrelated",
}
# That of `adf` with `maic` fits a direct request.
_LONGEST_FOR_A_QUICK_BOOTSTRAP = 50_000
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


def _bootstrap_remedy(procedure: Procedure) -> str:
    """With where to ask for it, if a direct request would be refused. Empty if it is too dear."""
    shape, remedy = procedure.shape, "Set `inference` to `bootstrap`, which allows for that."
    draw = procedure.null.resampling_cost(shape) + procedure.replication_cost()
    # A group has a bootstrap for each rank.
    seconds = procedure.cost_at_most() + procedure.draws * draw * shape.members
    if seconds < 0.9 * costs.DIRECT_SECONDS:
        return remedy
    if shape.members > 1:
        return f"{remedy} At this size, use the library, or fewer `replications`."
    where = "At this length, send it to the service as a job of kind `batch`."
    return f"{remedy} {where}" if seconds < 0.9 * costs.JOB_SECONDS else ""


def _offered_remedies(procedure: Procedure, takes_inference: bool) -> dict[str, str]:
    """Those that an option of this very test gives, by the warning's code."""
    spec, remedies = procedure.spec, {}
    trends = spec.choices("trend")
    if takes_inference and "bootstrap" in spec.choices("inference"):
        remedies["variance_shift"] = _bootstrap_remedy(procedure)
    if procedure.shape.nobs > _LONGEST_FOR_A_QUICK_BOOTSTRAP:
        remedies["negative_moving_average"] = "Use `ng-perron`."
    if takes_inference and isinstance(spec, PeriodOption):
        remedies["seasonality"] = "Set `period` to {detail} to take the pattern out."
    if (spec.given_period() or 1) > 1:
        remedies["seasonality"] = (
            "A fixed pattern at `period` does not account for it: ask the analysis, or `hegy`."
        )
    has_none = spec.options().get("covariate_trend") == "n"
    also = ", and set `covariate_trend` to `c`" if has_none else ""
    for code, cures in (("unmodelled_trend", ("rct", "ct", "c")), ("nonzero_start", ("rc", "c"))):
        if cure := next((trend for trend in cures if trend in trends), None):
            remedies[code] = f"Set `trend` to `{cure}`{also}."
    return remedies


def diagnosis_for(procedure: Procedure, takes_inference: bool = True) -> Diagnosis:
    """A root interval takes neither `inference` nor `period`."""
    spec, statistic = procedure.spec, procedure.statistic
    return Diagnosis(
        hypothesis=procedure.hypothesis,
        terms=statistic.terms,
        period=spec.given_period(),
        bootstraps=procedure.bootstraps,
        has_modified_criterion=isinstance(spec, LagOptions) and spec.lag_method in ("maic", "mbic"),
        corrects_autocorrelation=statistic.corrects_autocorrelation(),
        minds_far_start=procedure.test.minds_far_start,
        never_warns_of=procedure.test.never_warns_of,
        remedies=_offered_remedies(procedure, takes_inference),
    )


class Remedies:
    """The procedures that one with `inference: auto` can turn into."""

    def __init__(self, procedure: Procedure) -> None:
        self._plain, self._diagnosis = procedure, diagnosis_for(procedure)
        self._bootstrap = self._with_maic = None
        if "bootstrap" in procedure.spec.choices("inference") and not procedure.bootstraps:
            self._bootstrap = procedure.variant(procedure.shape, inference="bootstrap")
        if self._bootstrap and procedure.spec.leaves_lag_method_open():
            self._with_maic = self._bootstrap.variant(procedure.shape, lag_method="maic")

    def choose(self, sample: Sample) -> Choice:
        """For a sample of one row."""
        test = self._plain.test
        if test.auto_always_bootstraps:
            return Choice(self._plain, test.auto_always_bootstraps)
        if self._bootstrap is None:
            return Choice(self._plain, NO_BOOTSTRAP)
        troubles = self._diagnosis.troubles(self._plain.adjusted(sample).values[0])
        if self._with_maic and "negative_moving_average" in troubles:
            reason = f"The bootstrap with `maic` was used, because {_signs(troubles)}."
            return Choice(self._with_maic, reason)
        return bootstrap_if_needed(self._plain, self._bootstrap, troubles)
