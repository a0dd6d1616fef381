"""The `unitroot` command. Slow imports wait inside the commands, so that `--help` is quick."""

from typing import Any

import typer

from unitroot_service.cli.analyze import analyze_command
from unitroot_service.cli.service import check_worker, serve, worker

app = typer.Typer(
    help="Unit root tests with p-values that are true at your sample size.",
    no_args_is_help=True,
    add_completion=False,
)
app.command("serve")(serve)
app.command("worker")(worker)
app.command("check-worker")(check_worker)
app.command("analyze")(analyze_command)


def command_line() -> Any:
    """The commands, with a variable for every flag: `--data-dir` is UNITROOT_DATA_DIR."""
    group: Any = typer.main.get_command(app)
    for command in group.commands.values():
        for option in command.params:
            if (flag := option.opts[0]).startswith("--"):
                option.envvar = "UNITROOT_" + flag.removeprefix("--").replace("-", "_").upper()
    return group


def main() -> None:
    command_line()(prog_name="unitroot")
