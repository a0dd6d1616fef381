"""What the analysis did to a series, and what it could not mend."""

from unitroot.analysis.advice import listed
from unitroot.analysis.cleaning import Cleaned
from unitroot.analysis.inquiry import LONGEST_BOOTSTRAPPED, Inquiry
from unitroot.analysis.seasonal import Seasons
from unitroot.data.diagnostics import Diagnosis, outliers_notice
from unitroot.data.series import describe_replacement
from unitroot.models import Notice
from unitroot.results.analysis import AnalysisAdjustment

_BEYOND_REMEDY = ("interpolated_values", "mostly_constant", "low_power")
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
        message="The size of the changes shifts, so a rejection was checked by the bootstrap.",
    ),
}
_LOGARITHMS = AnalysisAdjustment(
    code="logarithms_taken",
    message="The series moves in proportion to its level, so it was tested in logarithms.",
)


def adjustments_of(
    cleaned: Cleaned, took_logarithms: bool, seasons: Seasons, inquiry: Inquiry
) -> list[AnalysisAdjustment]:
    done = []
    if positions := cleaned.series.replaced:
        message = describe_replacement(cleaned.series, cleaned.spikes)
        done.append(
            AnalysisAdjustment(code="outliers_replaced", message=message, positions=positions)
        )
    if took_logarithms:
        done.append(_LOGARITHMS)
    if seasons.seasonality and (periods := seasons.seasonality.periods()):
        how = "an evolving" if seasons.steady else "a fixed"
        lengths = listed([f"{period:g}" for period in periods])
        message = f"The tests ran on the series less {how} pattern of period {lengths}."
        done.append(AnalysisAdjustment(code="seasons_removed", message=message))
    return done + [remedy for code, remedy in _REMEDIES.items() if code in inquiry.remedied]


def warnings_of(cleaned: Cleaned, seasons: Seasons) -> list[Notice]:
    series, notices, passed_on = cleaned.series, [], list(_BEYOND_REMEDY)
    if len(cleaned.spikes) and series.replaced is None:
        notices.append(outliers_notice(series, cleaned.spikes))
    if cleaned.periods and seasons.adjusted.nobs <= 2 * cleaned.periods[0]:
        message = (
            f"The series has no more than two cycles of {cleaned.periods[0]:g}, too few to tell "
            "a pattern from noise, so none was taken out. Use a longer series if there is one."
        )
        notices.append(Notice(code="too_few_cycles", message=message))
    if cleaned.is_named and not (seasons.seasonality and seasons.seasonality.periods()):
        passed_on.append("seasonality")
    if series.nobs > LONGEST_BOOTSTRAPPED:
        passed_on.append("variance_shift")
    found = _ANY_TEST.of(seasons.given)
    return notices + [notice for notice in found if notice.code in passed_on]
