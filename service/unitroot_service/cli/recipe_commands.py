"""The commands on recipes, and their flags."""

from typing import Any

from typer.core import TyperOption

from unitroot_service.cli.commands import FileCommand
from unitroot_service.cli.flags import flag


def _flags() -> list[TyperOption]:
    recipes = "A file with what `unitroot analyze --json` printed, or with recipes by id."
    offset = "For series without dates: the position of the first value in the analysed series."
    return [
        flag("recipes", recipes.replace("`", ""), required=True, metavar="FILE"),
        flag("offset", offset, type=int, metavar="N"),
    ]


def _undo_flags() -> list[TyperOption]:
    meaning = "A file of treated values that follow those of FILE, under the same ids."
    return [flag("forecast", meaning, required=True, metavar="FILE"), *_flags()]


def _apply(**flags: Any) -> None:
    from unitroot_service.cli.recipes import apply

    apply(flags)


def _undo(**flags: Any) -> None:
    from unitroot_service.cli.recipes import undo

    undo(flags)


def recipe_commands() -> list[FileCommand]:
    applying = "Treat each series in a file as its analysis advised, and print it as CSV."
    undoing = "Bring forecasts of treated series back to the scale of their history in a file."
    return [
        FileCommand("apply", applying, _apply, _flags),
        FileCommand("undo", undoing, _undo, _undo_flags),
    ]
