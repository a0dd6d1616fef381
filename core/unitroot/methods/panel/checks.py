"""Warnings that the units are unlike those behind a panel's p-value.

A flaw too small to see in one unit adds up over many, so the checks of their errors pool them.
"""

import math
from collections import Counter
from dataclasses import replace
from statistics import fmean
from typing import Any

from unitroot.data.group import Group
from unitroot.data.sample import Sample
from unitroot.data.series import MIN_LENGTH
from unitroot.data.wordings import LET_LAGS_BE_CHOSEN, warning
from unitroot.inference.auto import diagnosis_for
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables.null import TabulatedNull
from unitroot.inference.tables.store import TableSource
from unitroot.methods.panel.family import PanelRun, demeans
from unitroot.models import Notice

# In standard errors: passed by chance about once in a thousand panels.
_BAR = 3.2
# The flaws of one unit that a panel warns of, and the share of its units that may have each.
_TOLERATED = {
    "unmodelled_trend": 1 / 3,
    "nonzero_start": 1 / 10,
    **dict.fromkeys(("mostly_constant", "outliers", "seasonality", "second_unit_root"), 0),
}


def flawed_units(run: PanelRun) -> list[Notice]:
    count = len(run.group.ids)
    diagnosis = replace(diagnosis_for(run.procedure), members=count, pools_trends=True)
    flaws = list(map(diagnosis.flaws, run.members, run.features))
    counts = Counter(code for own in flaws for code in own)
    common = [code for code, share in _TOLERATED.items() if counts[code] > share * count]
    kept = ({code: own[code] for code in common if code in own} for own in flaws)
    return diagnosis.of_members(run.group, kept)


def _is_clear(autocorrelation: float, group: Group) -> bool:
    """Whether a mean over the units is beyond chance, and large enough to matter."""
    count = sum(values.size for _, values in group.blocks)
    return autocorrelation > 0.02 + _BAR / math.sqrt(count)


def leftover_autocorrelation(run: PanelRun) -> list[Notice]:
    """For a test that was given no lags."""
    if run.procedure.statistic.corrects_autocorrelation():
        return []
    excess = fmean(features.excess_autocorrelation for features in run.features)
    if not _is_clear(abs(excess) - 6 / run.group.blocks[-1].values.shape[1], run.group):
        return []
    return [warning("autocorrelated_errors", remedy=LET_LAGS_BE_CHOSEN)]


def lag_limit(run: PanelRun) -> list[Notice]:
    """Short walks end a search at its limit up to one time in four, by chance."""
    options, lags, count = run.procedure.options, run.units.lags, len(run.group.ids)
    if (most := options.get("max_lags")) is None or most == options["min_lags"] or lags is None:
        return []
    if (reached := int((lags == most).sum())) < count / 3 + 1.5 * math.sqrt(count):
        return []
    return [warning("lag_limit_reached", f" in {reached:,} of {count:,} series")]


def _mean_root(run: PanelRun) -> float:
    """The units' first autocorrelation, less its bias in white noise."""
    terms, units = run.procedure.statistic.terms, zip(run.features, run.group.members, strict=True)
    return fmean(features.root + terms / member.nobs for features, member in units)


def spurious_correlation(run: PanelRun) -> list[Notice]:
    """For correlations of the levels, whose variance is too small by (1 + ρ²)/(1 − ρ²)."""
    if run.units.lags is not None or not _is_clear(abs(_mean_root(run)) - 0.15, run.group):
        return []
    message = (
        "The series are autocorrelated, so their levels look correlated even when they are "
        "independent, and the p-value is too small. Set `residuals` to `adf`."
    )
    return [Notice(code="persistent_series", message=message)]


def persistence(run: PanelRun) -> list[Notice]:
    """For a null of stationarity."""
    if not _is_clear(root := _mean_root(run), run.group):
        return []
    message = (
        f"The series are autocorrelated ({root:.2f} on average at lag 1), and then this "
        "test rejects far too often even when all are stationary. Ask `ips` or `cips` too."
    )
    return [Notice(code="persistent_series", message=message)]


def fewest(procedure: Procedure) -> int:
    """The common dates that `cd` needs to check another test."""
    return max(MIN_LENGTH, int(2 * (procedure.spec.given_period() or 0)) + 1)


def dependence(
    procedure: Procedure, cd: Procedure | None, group: Group, source: TableSource
) -> tuple[dict[str, Any], list[Notice]]:
    """The details and warnings of `cd`, which is `None` if the units share too few dates."""
    statistic = cd.evaluate(Sample(group.overlap[None])).statistics[None].item() if cd else math.nan
    if cd is None or not math.isfinite(statistic):
        why = (
            "its lags fit a series exactly"
            if cd
            else f"they share fewer than {fewest(procedure)} dates"
        )
        message = (
            f"This test assumes independent series, and `cd` could not check that, since {why}. "
            "If they move together, it rejects too often."
        )
        unchecked = Notice(code="dependence_unchecked", message=message)
        return {"cd": None, "cd_p_value": None}, [unchecked]
    p_value = TabulatedNull(cd, source).null().p_value(statistic)
    caveat = "`demean` cures that only if" if demeans(procedure.spec) else "`demean` helps if"
    remedy = f"{caveat} one factor moves all of them equally. Use `cips`"
    if group.times:  # `demean` would cut them to their common dates.
        remedy = "Use `cips` with `overlap: own`"
    dependent = Notice(
        code="cross_section_dependence",
        message=f"The series move together (`cd` is {statistic:.3g}, p = {p_value:.2g}), and this "
        f"test assumes that they are independent, so it rejects too often. {remedy}, which allows "
        "for a common factor.",
    )
    return {"cd": statistic, "cd_p_value": p_value}, [dependent] * (p_value <= cd.spec.level)


UNIT_ROOT_CHECKS = (leftover_autocorrelation, lag_limit)
