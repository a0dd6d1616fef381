"""`unitroot apply` and `unitroot undo`."""

import json
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import typer

from unitroot.data.readers.models import FileOptions
from unitroot.data.readers.notes import printable, quote
from unitroot.data.readers.parsed import ParsedFile, ParsedSeries
from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats
from unitroot.recipes.many import RecipeResults, attempted
from unitroot.recipes.recipe import Recipe
from unitroot_service.cli.console import Flags, file_bytes, print_csv, print_json, read, refusing
from unitroot_service.cli.flags import as_flags, parse_flags

_Dates = Sequence[object] | None


def _named_file(flags: Flags, name: str) -> bytes:
    try:
        return Path(flags[name]).read_bytes()
    except OSError as error:
        detail = f"Cannot read {quote(flags[name], 200)}: {error.strerror}."
        raise UnitRootError("unreadable_file", detail) from None


class _Recipes:
    """Those of the file that `--recipes` names."""

    def __init__(self, flags: Flags) -> None:
        try:
            stored = json.loads(_named_file(flags, "recipes").decode("utf-8-sig"))
            if "results" in stored:
                rows = stored["results"]
                stored = {row["id"]: (row["analysis"] or {}).get("recipe") for row in rows}
            self._only = stored.get("recipe", stored if "steps" in stored else None)
        except UnitRootError:
            raise
        except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
            raise UnitRootError(
                "unreadable_file",
                "--recipes takes what `unitroot analyze --json` prints, an object from ids to "
                "recipes, or one recipe.",
            ) from None
        self._by_id: dict[str, Any] = stored

    def of(self, series: ParsedSeries) -> Recipe:
        if (stored := self._only or self._by_id.get(series.id)) is None:
            raise UnitRootError("invalid_request", "--recipes has none for this series.")
        return Recipe.parse(stored)


def _inputs(flags: Flags) -> tuple[ParsedFile, _Recipes]:
    return read(file_bytes(flags), parse_flags(FileOptions, flags)), _Recipes(flags)


def apply(flags: Flags) -> None:
    with refusing(flags):
        parsed, recipes = _inputs(flags)

    def treated(series: ParsedSeries) -> Any:
        return recipes.of(series).apply(series.array, dates=series.axis, offset=flags["offset"])

    _show(flags, parsed, treated, {series.id: series.axis for series in parsed.series})


def undo(flags: Flags) -> None:
    with refusing(flags):
        parsed, recipes = _inputs(flags)
        given = read(_named_file(flags, "forecast"), FileOptions()).series
    forecasts = {each.id: each for each in given}
    if len(given) == len(parsed.series) == 1:
        forecasts = {parsed.series[0].id: given[0]}

    def restored(series: ParsedSeries) -> Floats:
        if (forecast := forecasts.get(series.id)) is None:
            raise UnitRootError("invalid_request", "--forecast has no series of this name.")
        recipe = recipes.of(series)
        history = recipe.placed(series.array, series.axis, flags["offset"])
        return recipe.restored(history, forecast.array, forecast.axis)

    _show(flags, parsed, restored, {name: each.axis for name, each in forecasts.items()})


def _show(
    flags: Flags,
    parsed: ParsedFile,
    work: Callable[[ParsedSeries], Floats],
    dates: dict[str, _Dates],
) -> None:
    """Fails if no series has a result."""
    rows = [attempted(series.id, work, series) for series in parsed.series]
    if flags["as_json"]:
        print_json(RecipeResults(results=rows))
    else:
        records = [
            {"id": row.id, "date": axis[at], "value": value}
            if (axis := dates[row.id])
            else {"id": row.id, "position": at, "value": value}
            for row in rows
            for at, value in enumerate(row.values or ())
        ]
        print_csv(flags, records, parsed.warnings)
        for row in rows:
            if row.error:
                detail = as_flags(row.error.detail, flags)
                typer.echo(printable(f"{row.id}: {detail} [{row.error.code}]"), err=True)
    if all(row.error for row in rows):
        raise typer.Exit(1)
