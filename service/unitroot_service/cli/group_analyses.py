"""`unitroot analyze-cointegration` and `unitroot analyze-panel`."""

from typing import Any

from typer.core import TyperOption

from unitroot.analysis.options import AnalysisMissing
from unitroot.api.progress import progress
from unitroot.group_analysis.cointegration import COINTEGRATION
from unitroot.group_analysis.options import GroupAnalysisOptions
from unitroot.group_analysis.panel import PANEL
from unitroot.group_analysis.procedure import GroupProcedure
from unitroot.inference.tables.store import LocalSource
from unitroot.methods.engine import Engine
from unitroot_service.cli.console import Flags, refusing, show_whole
from unitroot_service.cli.flags import as_flags, flags_of, parse_flags
from unitroot_service.cli.groups import read_members, series_flag
from unitroot_service.features.files.analysis import not_about_dates


class FileGroupAnalysisOptions(GroupAnalysisOptions):
    missing: AnalysisMissing = "auto"
    """For missing values inside a series, and dates that it skips. `auto` fills in up to a quarter
    of a series, and closes more. `drop` closes the gaps, `fill` fills them in, `zero` makes them
    zeros and `trim` refuses missing values."""


def flags_of_group_analysis() -> list[TyperOption]:
    return [series_flag(), *flags_of(FileGroupAnalysisOptions, "The analysis")]


def _run(procedure: GroupProcedure[Any], flags: Flags, needs_aligning: bool) -> None:
    with refusing(flags):
        options = parse_flags(FileGroupAnalysisOptions, flags)
        given, of_the_file = read_members(flags, needs_aligning)
        members = procedure.checked(given, options)
        with progress("Analysing") as track:
            answer = procedure.run(Engine(LocalSource()), members, options, track)
    changes: dict[str, Any] = {"warnings": (*of_the_file, *not_about_dates(answer.warnings))}
    if not flags["as_json"]:
        changes["summary"] = as_flags(answer.summary, flags)
    show_whole(flags, answer.model_copy(update=changes), answer.rows())


def analyze_cointegration(flags: Flags) -> None:
    _run(COINTEGRATION, flags, needs_aligning=True)


def analyze_panel(flags: Flags) -> None:
    _run(PANEL, flags, needs_aligning=False)
