"""Critical values and power, which need no data."""

from collections.abc import Iterable
from typing import Any, cast

from unitroot.api.calls import ENGINE
from unitroot.api.progress import progress
from unitroot.api.specs import label_of, plain, spec_of, specs_of
from unitroot.api.types import NamedTest
from unitroot.results.critical_values import CriticalValuesResult
from unitroot.results.studies import EnvelopeResult, PowerResult, QuantilesResult, StudyResult
from unitroot.simulation.critical_values import CriticalValuesQuery, look_up
from unitroot.simulation.envelope import EnvelopeStudy
from unitroot.simulation.power import PowerStudy
from unitroot.simulation.quantiles import CriticalValuesStudy
from unitroot.simulation.study import Study


def look_up_critical_values(test: NamedTest, **options: Any) -> CriticalValuesResult:
    """Critical values of a procedure at a length, from the tables.

    Parameters
    ----------
    test : str or mapping
        A name such as `"ng_perron"`, or with options, `{"test": "adf", "trend": "ct"}`.

    Returns
    -------
    CriticalValuesResult
    """
    return look_up(ENGINE, CriticalValuesQuery.parse(plain(options) | {"test": spec_of(test)}))


def simulate_critical_values(test: NamedTest, **options: Any) -> QuantilesResult:
    """Simulate quantiles of a statistic under its null, with their Monte Carlo errors.

    Parameters
    ----------
    test : str or mapping
        A name such as `"ng_perron"`, or with options, `{"test": "adf", "trend": "ct"}`.

    Returns
    -------
    QuantilesResult
    """
    study = CriticalValuesStudy.parse(plain(options) | {"test": spec_of(test)})
    return cast(QuantilesResult, _run(study)).with_labels([label_of(study.test)])


def power_study(tests: NamedTest | Iterable[NamedTest], **options: Any) -> PowerResult:
    """Simulate how often tests reject, all on the same draws.

    Parameters
    ----------
    tests : str, mapping, or a list of them
        Names such as `"ng_perron"`, or with options, `{"test": "adf", "trend": "ct"}`.

    Returns
    -------
    PowerResult
        `plot()` draws the power curves.

    Examples
    --------
    >>> unitroot.power_study(["adf", "dfgls"], nobs=100, c=range(-30, 1, 5)).plot()
    """
    study = PowerStudy.parse(plain(options) | {"tests": specs_of(tests)})
    return cast(PowerResult, _run(study)).with_labels(map(label_of, study.tests))


def power_envelope(**options: Any) -> EnvelopeResult:
    """Simulate the most power that any test can have (Elliott, Rothenberg and Stock 1996).

    Returns
    -------
    EnvelopeResult
    """
    return cast(EnvelopeResult, _run(EnvelopeStudy.parse(plain(options))))


def _run(study: Study) -> StudyResult:
    with progress("Simulating") as track:
        return study.run(ENGINE, track)
