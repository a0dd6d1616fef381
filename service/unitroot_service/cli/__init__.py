"""The `unitroot` command. Slow imports wait inside the commands, so that `--help` is quick."""

import os
import re
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from unitroot_service.cli.commands import (
    AnalyzeCommand,
    CointegrationCommand,
    MonitorCommand,
    PairsCommand,
    PanelCommand,
    RollingCommand,
    TableCommand,
    TestCommands,
)
from unitroot_service.cli.flags import variable_for
from unitroot_service.cli.recipe_commands import recipe_commands
from unitroot_service.cli.service import check_worker, serve, worker


class _Commands(TyperGroup):
    """Adds the commands on files, and a variable for every flag of the others."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        for command in self.commands.values():
            for option in command.params:
                option.envvar = variable_for(option.opts[0])
        self.add_command(AnalyzeCommand())
        for command in recipe_commands():
            self.add_command(command)
        self.add_command(CointegrationCommand())
        self.add_command(PanelCommand())
        self.add_command(TestCommands())
        self.add_command(PairsCommand())
        self.add_command(TableCommand())
        self.add_command(RollingCommand())
        self.add_command(MonitorCommand())


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        typer.echo(f"unitroot {version('unitroot')}")
        raise typer.Exit


app = typer.Typer(cls=_Commands, no_args_is_help=True, add_completion=False)
app.command("serve")(serve)
app.command("worker")(worker)
app.command("check-worker")(check_worker)


@app.callback()
def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Unit root tests with p-values that are true at your sample size."""


def command_line() -> Any:
    return typer.main.get_command(app)


def _forget_links() -> None:
    """For a service named `unitroot`, Kubernetes sets UNITROOT_PORT to `tcp://address:port`."""
    variable = variable_for("--port")
    if re.match(r"(tcp|udp|sctp)://", os.environ.get(variable, "")):
        del os.environ[variable]


def main() -> None:
    _forget_links()
    command_line()(prog_name="unitroot")
