"""One finding about a group of series."""

from typing import Any

from unitroot.api.calls import ENGINE
from unitroot.api.progress import progress
from unitroot.api.types import Column
from unitroot.data.frames import members_of
from unitroot.group_analysis.cointegration import COINTEGRATION
from unitroot.group_analysis.options import GroupAnalysisOptions
from unitroot.group_analysis.panel import PANEL
from unitroot.results.cointegration_analysis import CointegrationAnalysis
from unitroot.results.panel_analysis import PanelAnalysis


def analyze_cointegration(
    series: Any, *, dates: Column | None = None, **options: Any
) -> CointegrationAnalysis:
    """Whether some series are tied together in the long run, and by what spread.

    Parameters
    ----------
    series : data frame, 2-D array, mapping or list
        From 2 to 12 series. Their order does not change the finding.
    dates : array_like, optional
        A label for each row. By default, a pandas index or a frame's one column of dates.

    Returns
    -------
    CointegrationAnalysis
        `finding` and `summary`, and for a relation its `rank`, `vectors` and `spread`.

    Examples
    --------
    >>> unitroot.analyze_cointegration(prices[["gold", "silver"]]).finding
    """
    treatment = GroupAnalysisOptions.parse(options)
    members = COINTEGRATION.checked(members_of(series, dates), treatment)
    return COINTEGRATION.run(ENGINE, members, treatment)


def analyze_panel(series: Any, *, dates: Column | None = None, **options: Any) -> PanelAnalysis:
    """Whether many series of one kind have unit roots, and which do not.

    Parameters
    ----------
    series : data frame, 2-D array, mapping or list
        From 2 to 2,000 series, which may cover different dates.
    dates : array_like, optional
        A label for each row. By default, a pandas index or a frame's one column of dates.

    Returns
    -------
    PanelAnalysis
        `finding` and `summary`, and in `units` the series that are stationary.

    Examples
    --------
    >>> unitroot.analyze_panel(rates).to_frame()
    """
    treatment = GroupAnalysisOptions.parse(options)
    members = PANEL.checked(members_of(series, dates), treatment)
    with progress("Analysing") as track:
        return PANEL.run(ENGINE, members, treatment, track)
