"""What the analysis did to a series, and what it could not mend."""

import numpy as np

from unitroot.analysis.cleaning import Cleaned
from unitroot.analysis.events import moves
from unitroot.analysis.gaps import Placed
from unitroot.analysis.inquiry import Inquiry
from unitroot.analysis.model import Model
from unitroot.data.diagnostics import Diagnosis, outliers_notice
from unitroot.data.members import in_words
from unitroot.data.series import Series, describe_replacement
from unitroot.models import Notice
from unitroot.results.findings import AnalysisAdjustment, Event

# Spikes that hold this share of a total, such as the units sold, are hardly noise.
_MUCH = 0.1
_ANY_TEST = Diagnosis(remedies={"seasonality": "Set `period` to {detail} to take the pattern out."})
_REMEDIES = {
    "far_start": AnalysisAdjustment(
        code="far_start_allowed_for",
        message="The series starts far from its mean or trend, so it was tested with `adf`, "
        "which such a start does not blind.",
    ),
    "negative_moving_average": AnalysisAdjustment(
        code="moving_average_allowed_for",
        message="The errors look like a negative moving average, so a rejection was checked "
        "with the lags of a modified criterion.",
    ),
    "variance_shift": AnalysisAdjustment(
        code="variance_shift_allowed_for",
        message="The size of the changes shifts, which the steps' p-values do not allow for. So a "
        "rejection was checked by the probabilities, which weigh each value by the volatility at "
        "its time.",
    ),
}
_LOGARITHMS = AnalysisAdjustment(
    code="logarithms_taken",
    message="The series moves in proportion to its level, so it was tested in logarithms.",
)
_TOO_LITTLE = Notice(
    code="too_little_to_test",
    message="So few values differ from the rest that no test was run, and the probabilities are "
    "those of all such series. Add it up over longer periods, or with others of its kind.",
)


def adjustments_of(
    cleaned: Cleaned, model: Model, events: list[Event], inquiry: Inquiry
) -> list[AnalysisAdjustment]:
    done, seasons = [], model.seasons
    if positions := cleaned.series.replaced:
        message = describe_replacement(cleaned.series, cleaned.spikes)
        done.append(
            AnalysisAdjustment(code="outliers_replaced", message=message, positions=positions)
        )
    if cleaned.took_logarithms:
        done.append(_LOGARITHMS)
    if seasons.seasonality and (periods := seasons.seasonality.periods()):
        how = "an evolving" if seasons.evolves else "a fixed"
        lengths = in_words([f"{period:g}" for period in periods])
        message = f"The tests ran on the series less {how} pattern of period {lengths}."
        done.append(AnalysisAdjustment(code="seasons_removed", message=message))
    if len(model.shifts.indices):
        message = f"The tests ran on the series less the shifts of its level {moves(events)}."
        done.append(AnalysisAdjustment(code="level_shifts_removed", message=message))
    return done + [remedy for code, remedy in _REMEDIES.items() if code in inquiry.remedied]


def _of_the_spikes(placed: Placed, cleaned: Cleaned) -> list[Notice]:
    series = cleaned.series
    if not len(cleaned.spikes):
        return []
    if series.replaced is None:
        return [outliers_notice(series, cleaned.spikes)]
    given = np.nan_to_num(placed.given)
    given /= np.abs(given).max()
    share = given[list(series.replaced)].sum() / given.sum() if given.min() >= 0 else 0.0
    if share < max(_MUCH, 2 * len(cleaned.spikes) / series.nobs):
        return []
    message = (
        f"The spikes that were filled in hold {share:.0%} of the series' total, which a forecast "
        "will lack. If they are real, such as large orders, set `outliers` to `keep`."
    )
    return [Notice(code="much_replaced", message=message)]


def _too_few_cycles(series: Series, cleaned: Cleaned, model: Model) -> list[Notice]:
    """For the period that was named, and for the calendar's next if the series spans one of it."""
    if cleaned.periods.is_named and not cleaned.periods.lengths:
        return []
    spanned = [cycle for cycle in series.calendar_periods if cycle <= series.nobs + 1]
    lacking = [each for each in (cleaned.periods.main, *spanned) if model.series.nobs <= 2 * each]
    if not lacking:
        return []
    message = (
        f"The series has no more than two cycles of {lacking[0]:g}, too few to tell a pattern from "
        "noise, so none was taken out. Use a longer series if there is one."
    )
    return [Notice(code="too_few_cycles", message=message)]


def warnings_of(
    placed: Placed, cleaned: Cleaned, model: Model, of_events: list[Notice]
) -> list[Notice]:
    notices = [
        *placed.tested.notices,
        *_of_the_spikes(placed, cleaned),
        *_too_few_cycles(placed.levels, cleaned, model),
    ]
    if model.evidence is None:
        return [*notices, _TOO_LITTLE]
    beyond_remedy = ["interpolated_values", "mostly_constant", "low_power"]
    if cleaned.periods.is_named and not model.seasons.patterns and not model.seasons.evolves:
        beyond_remedy.append("seasonality")
    notices += [each for each in _ANY_TEST.of(model.series) if each.code in beyond_remedy]
    codes = {notice.code for notice in notices}
    return notices + [notice for notice in of_events if notice.code not in codes]
