"""Warnings that a history is not the calm past that a monitor takes it for."""

import math

import numpy as np

from unitroot.data.diagnostics import Diagnosis
from unitroot.data.group import GroupOptions, prepare_group
from unitroot.data.members import Member
from unitroot.data.sample import Sample
from unitroot.data.series import Series
from unitroot.kernels.compiler import Floats
from unitroot.methods.bubbles.stretch import explosive_stretch
from unitroot.methods.cointegration.engle_granger import ENGLE_GRANGER
from unitroot.methods.engine import Engine
from unitroot.methods.univariate.adf import AdfSpec
from unitroot.models import Notice
from unitroot.over_time.autoregression import fit_history, history_lags
from unitroot.over_time.detectors import Detector, Wandering
from unitroot.results.report import probability

_SHORT = 80
# A needless warning costs little beside a monitor that watches the wrong thing.
_UNPROVEN, _CLEAR = 0.05, 0.01
# In standard errors. Calm histories pass each about once in a hundred times.
_CLEAR_SHIFT, _CLEAR_CLUSTERS = 4.3, 2.6
_CLUSTER_SPAN = 10
_REMEDIES = {
    "seasonality": "Set `period` to {detail} to take the pattern out.",
    "unmodelled_trend": "Set `trend` to `ct`.",
}
_ANOTHER_PERIOD = {"seasonality": "A fixed pattern at `period` does not account for it."}
_SPECS = {1: AdfSpec(lag_method="bic"), 2: AdfSpec(lag_method="bic", trend="ct")}
_PAIR_SPECS = {
    terms: ENGLE_GRANGER.options.parse({"trend": spec.trend}) for terms, spec in _SPECS.items()
}

_SHORT_HISTORY = Notice(
    code="short_history",
    message=f"With fewer than {_SHORT} values of history the threshold is rough, and only a large "
    "change is caught soon. Raise `history` if there is more calm past.",
)
_UNSTEADY = Notice(
    code="variance_shift",
    message="The history has calm and noisy spells. The monitor allows for them only in part, so "
    "a noisy spell can raise a false alarm: expect two or three times `level`, or lower it.",
)
_MOMENTUM = Notice(
    code="persistent_changes",
    message="The history's changes are so persistent that it may have two unit roots, whose swings "
    "pass for bubbles. Expect more false alarms than `level`, or set `difference` to 1.",
)


def _unit_root_p_value(engine: Engine, values: Floats, terms: int) -> float:
    sample = Sample(values[np.newaxis])
    judge = engine.runner(_SPECS[terms], sample.shape).judge
    outcome = judge.procedure.evaluate(sample)
    statistic = outcome.statistics[judge.procedure.form].item()
    null = judge.reference(sample, outcome).nulls[judge.procedure.form]
    return null.p_value(statistic) if math.isfinite(statistic) else 1.0


def _not_stationary(engine: Engine, history: Series, terms: int) -> list[Notice]:
    p_value = _unit_root_p_value(engine, history.sample.values[0], terms)
    if p_value <= _UNPROVEN:
        return []
    message = (
        f"The history is not clearly stationary (`adf` has a p-value of {probability(p_value)}). "
        "If it wanders already, an alarm says nothing new; if it is only slow to return, alarms "
        "come late and can be false. Use a longer history, set `difference` to 1, or watch for a "
        "`bubble`."
    )
    return [Notice(code="history_not_stationary", message=message)]


def _not_cointegrated(engine: Engine, members: Floats, terms: int) -> list[Notice]:
    spec = _PAIR_SPECS[terms]
    named = [Member(str(index), row) for index, row in enumerate(members)]
    group = prepare_group(named, GroupOptions(), ENGLE_GRANGER.requirements(spec))
    p_value = engine.group_runner(spec, group.shape).run(group).p_value
    if p_value <= _UNPROVEN:
        return []
    message = (
        "The series are not clearly cointegrated in the history (`engle-granger` has a p-value of "
        f"{probability(p_value)}), so the weights may be chance, and alarms come late and can be "
        "false. Use a longer history, or other series."
    )
    return [Notice(code="history_not_cointegrated", message=message)]


def _shift(history: Series) -> list[Notice]:
    """The step in the mean that fits best, against the long-run variance that it leaves."""
    values, nobs = history.sample.values[0], history.nobs
    before = np.arange(1, nobs)
    steps = values.cumsum()[:-1] / np.sqrt(before * (nobs - before) / nobs)
    edge = nobs // 10
    split = edge + int(np.abs(steps[edge - 1 : nobs - edge]).argmax())
    rest = np.concatenate([side - side.mean() for side in np.split(values, [split])])
    fit = fit_history(rest[np.newaxis], history_lags(nobs))
    # One standard error nearer to a unit root, since the step has taken up some of the memory.
    pull = min(float(fit.gamma[0] + fit.standard_error[0]), 0.0)
    if not abs(steps[split - 1] * pull) > _CLEAR_SHIFT * math.sqrt(fit.variance[0]):
        return []
    message = (
        f"The history's level shifts at {history.listed(np.array([split]))}, so later values are "
        "held against a mean that they do not have. Start the series after the shift."
    )
    return [Notice(code="history_shifts", message=message)]


def _has_noisy_spells(values: Floats) -> bool:
    """Whether an error's size follows the mean size of those just before it."""
    fit = fit_history(values[np.newaxis], history_lags(len(values)))
    sizes = np.abs(fit.residuals()[0, fit.lags[0] :])
    sizes -= sizes.mean()
    recent = np.convolve(sizes[:-1], np.ones(_CLUSTER_SPAN), "valid")
    error = sizes.var() * math.sqrt(_CLUSTER_SPAN * len(recent))
    return bool(sizes[_CLUSTER_SPAN:] @ recent > _CLEAR_CLUSTERS * error)


def _not_a_walk(engine: Engine, history: Series) -> list[Notice]:
    values = history.sample.values[0]
    if stretch := explosive_stretch(values):
        message = (
            f"The history is itself explosive, up to {history.listed(np.array([stretch.last]))}, "
            "so the monitor takes such growth as usual. Choose a history without it; `gsadf` "
            "dates it."
        )
        return [Notice(code="history_explosive", message=message)]
    if (p_value := _unit_root_p_value(engine, values, 2)) <= _CLEAR:
        message = (
            f"The history has no unit root (`adf` has a p-value of {probability(p_value)}), which "
            "`bubble` presumes. Set `watch` to `stationarity`, which sees a bubble too."
        )
        return [Notice(code="history_stationary", message=message)]
    return [_MOMENTUM] if _unit_root_p_value(engine, np.diff(values), 1) > _CLEAR else []


def _of_the_values(history: Series, detector: Detector, terms: int) -> list[Notice]:
    """Those of a test's warnings that hold for any bootstrap."""
    diagnosis = Diagnosis(
        hypothesis="stationary",
        terms=terms,
        period=detector.period,
        bootstraps=True,
        remedies=_REMEDIES if detector.period is None else _REMEDIES | _ANOTHER_PERIOD,
    )
    return diagnosis.of(history)


def doubts_about(
    engine: Engine, detector: Detector, block: Floats, history: Series
) -> list[Notice]:
    """`block` has the members, and `history` what is watched of them."""
    short = [_SHORT_HISTORY] if history.nobs < _SHORT else []
    if not isinstance(detector, Wandering):
        return [*short, *_not_a_walk(engine, history), *_of_the_values(history, detector, 2)]
    if detector.members > 1:
        doubts = _not_cointegrated(engine, block[:, : history.nobs], detector.terms)
    else:
        doubts = _not_stationary(engine, history, detector.terms)
    spells = [_UNSTEADY] if _has_noisy_spells(history.sample.values[0]) else []
    general = _of_the_values(history, detector, detector.terms)
    return [*short, *doubts, *_shift(history), *spells, *general]
