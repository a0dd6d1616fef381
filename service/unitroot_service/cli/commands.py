"""The commands on files, and their flags, which are looked up only when needed."""

import inspect
from collections.abc import Callable, Mapping
from functools import cached_property, partial
from typing import Any

from typer.core import TyperArgument, TyperCommand, TyperGroup, TyperOption

from unitroot.spellings import hint_for_test
from unitroot_service.cli.flags import flag, flags_of

_READING = "Reading the file (worked out from it unless given)"


class FileCommand(TyperCommand):
    """A command that reads a file, and prints a table, JSON or CSV."""

    def __init__(
        self,
        name: str,
        meaning: str,
        run: Callable[..., None],
        flags: Callable[[], list[TyperOption]],
    ) -> None:
        file = TyperArgument(
            param_decls=["file"],
            required=True,
            nargs=1,
            help="Text, a workbook, JSON, Parquet or Stata; - for standard input.",
        )
        as_json = flag("json", "Print JSON, as the API does.", into="as_json", is_flag=True)
        as_csv = flag("csv", "Print CSV.", into="as_csv", is_flag=True)
        super().__init__(name, help=meaning, callback=run, params=[file, as_json, as_csv])
        self._own_flags = flags

    @cached_property
    def _flags(self) -> list[TyperOption]:
        from unitroot.data.readers.models import FileOptions

        return [*self._own_flags(), *flags_of(FileOptions, _READING)]

    def get_params(self, ctx: Any) -> list[Any]:
        return [*super().get_params(ctx), *self._flags]


class AnalyzeCommand(FileCommand):
    def __init__(self) -> None:
        meaning = (
            "Say whether each series in a file should be differenced, detrended or left alone."
        )
        super().__init__("analyze", meaning, _analyze, _analysis_flags)


def _analysis_flags() -> list[TyperOption]:
    from unitroot.data.readers.models import FileOptions
    from unitroot_service.features.files.analysis import FileAnalysisOptions

    return flags_of(FileAnalysisOptions, "The analysis", without=FileOptions.model_fields)


def _analyze(**flags: Any) -> None:
    from unitroot_service.cli.analyze import analyze

    analyze(flags)


class CointegrationCommand(FileCommand):
    def __init__(self) -> None:
        meaning = "Say whether the series in a file are tied together, and by what spread."
        super().__init__("analyze-cointegration", meaning, _cointegration, _group_analysis_flags)


class PanelCommand(FileCommand):
    def __init__(self) -> None:
        meaning = "Say whether the series in a file have unit roots, taken together."
        super().__init__("analyze-panel", meaning, _panel, _group_analysis_flags)


def _group_analysis_flags() -> list[TyperOption]:
    from unitroot_service.cli.group_analyses import flags_of_group_analysis

    return flags_of_group_analysis()


def _cointegration(**flags: Any) -> None:
    from unitroot_service.cli.group_analyses import analyze_cointegration

    analyze_cointegration(flags)


def _panel(**flags: Any) -> None:
    from unitroot_service.cli.group_analyses import analyze_panel

    analyze_panel(flags)


class PairsCommand(FileCommand):
    def __init__(self) -> None:
        meaning = "Test every pair of series in a file for cointegration, and list the best."
        super().__init__("pairs", meaning, _pairs, _pairs_flags)


def _pairs_flags() -> list[TyperOption]:
    from unitroot_service.cli.groups import flags_of_pairs

    return flags_of_pairs()


def _pairs(**flags: Any) -> None:
    from unitroot_service.cli.groups import run_pairs

    run_pairs(**flags)


class MonitorCommand(FileCommand):
    def __init__(self) -> None:
        meaning = (
            "Say whether each series in a file has changed since its history.\n\nThe exit status "
            "is 3 for an alarm, 1 for a failure, 4 for a horizon that is used up, and otherwise 0."
        )
        super().__init__("monitor", meaning, _monitor, _monitor_flags)


def _monitor_flags() -> list[TyperOption]:
    from unitroot_service.cli.over_time import flags_of_monitor

    return flags_of_monitor()


def _monitor(**flags: Any) -> None:
    from unitroot_service.cli.over_time import run_monitor

    run_monitor(flags)


class RollingCommand(FileCommand):
    def __init__(self) -> None:
        meaning = "Run a test on each window of each series in a file."
        super().__init__("rolling", meaning, _rolling, _rolling_flags)


def _rolling_flags() -> list[TyperOption]:
    from unitroot_service.cli.over_time import flags_of_rolling

    return flags_of_rolling()


def _rolling(**flags: Any) -> None:
    from unitroot_service.cli.over_time import run_rolling

    run_rolling(flags)


class TableCommand(FileCommand):
    def __init__(self) -> None:
        meaning = "Test the levels and differences of each series in a file, as a paper's table."
        super().__init__("table", meaning, _table, _table_flags)


def _table_flags() -> list[TyperOption]:
    from unitroot_service.cli.paper_table import flags_of_table

    return flags_of_table()


def _table(**flags: Any) -> None:
    from unitroot_service.cli.paper_table import run_table

    run_table(flags)


class TestCommands(TyperGroup):
    """A command for each test in the catalogue."""

    __test__ = False  # Keeps pytest from collecting the class.

    def __init__(self) -> None:
        super().__init__(
            name="test",
            help="Run a test on each series in a file, or on all of them as a group. Its options: "
            "unitroot test NAME --help",
            no_args_is_help=True,
            subcommand_metavar="NAME FILE [OPTIONS]",
            suggest_commands=False,  # They go by spelling alone.
        )

    def list_commands(self, ctx: Any) -> list[str]:
        if not self.commands:
            self.commands.update(_test_commands())
        return list(self.commands)

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        self.list_commands(ctx)
        command = self.commands.get(cmd_name.replace("_", "-"))
        if command is None and not ctx.resilient_parsing and not cmd_name.startswith("-"):
            hint = hint_for_test(cmd_name, self.commands, repr)
            ctx.fail(f"No such command {cmd_name!r}. {hint}".rstrip())
        return command


def _test_commands() -> dict[str, FileCommand]:
    from unitroot.methods.catalogue import TESTS
    from unitroot.methods.groups import GROUP_TESTS
    from unitroot_service.cli.groups import flags_of_group_test, run_group_test
    from unitroot_service.cli.one_series import flags_of_test, run_test

    kinds: list[tuple[Mapping[str, Any], Callable[..., None], Callable[..., list[TyperOption]]]] = [
        (TESTS, run_test, flags_of_test),
        (GROUP_TESTS, run_group_test, flags_of_group_test),
    ]
    return {
        name: FileCommand(
            name,
            f"{test.title}.\n\n{inspect.getdoc(test.options)}",
            partial(run, test),
            partial(flags, test),
        )
        for tests, run, flags in kinds
        for name, test in tests.items()
    }
