"""`unitroot test` for the tests of a group, and `unitroot pairs`: a file's series, together."""

from collections.abc import Callable
from functools import partial
from typing import Any

from typer.core import TyperOption

from unitroot.api.progress import progress
from unitroot.data.group import Group, GroupOptions, prepare_group
from unitroot.data.members import Member
from unitroot.data.readers.notes import bad_option, quote
from unitroot.errors import UnitRootError
from unitroot.inference.groups import GroupDeclaration
from unitroot.inference.tables.store import LocalSource
from unitroot.methods.engine import Engine
from unitroot.models import Notice
from unitroot.results.group import CointegrationResult, GroupResult
from unitroot.simulation.pairs import PairsOptions, Screen, prepare_members
from unitroot.simulation.pairs.options import TESTS
from unitroot_service.cli.console import (
    Flags,
    chosen_series,
    refusing,
    show_whole,
)
from unitroot_service.cli.flags import flag, flags_of, parse_flags
from unitroot_service.cli.one_series import FileSeriesOptions
from unitroot_service.features.files.analysis import not_about_dates

_FIELDS = {
    *("test", "form", "statistic", "p_value", "p_value_extrapolated", "level", "reject"),
    *("null_hypothesis", "nobs", "nobs_used", "lags", "bandwidth", "half_life", "estimated_rank"),
}
_PAIR_TESTS = {test.name: test for test in TESTS}
_NOT_FOR_A_SCREEN = ("rank", "replications", "seed", "spread")


def series_flag() -> TyperOption:
    meaning = "A series of the file, by its id. Repeat it to choose and order them. Absent: all."
    return flag("series", meaning, metavar="ID", multiple=True, rich_help_panel="The series")


def _series_flags() -> list[TyperOption]:
    return [series_flag(), *flags_of(FileSeriesOptions, "The series")]


def flags_of_group_test(test: GroupDeclaration[Any]) -> list[TyperOption]:
    return [*flags_of(test.options, "The test", without=["test"]), *_series_flags()]


def run_group_test(test: GroupDeclaration[Any], /, **flags: Any) -> None:
    with refusing(flags):
        spec = parse_flags(test.options, flags)
        requires, preparing = test.requirements(spec), parse_flags(FileSeriesOptions, flags)
        prepare = partial(prepare_group, options=preparing, requires=requires)
        group = _read_group(flags, prepare, needs_aligning=not requires.own_lengths)
        result = Engine(LocalSource()).group_runner(spec, group.shape).run(group)
    show_whole(flags, result, _records(result))


def flags_of_pairs() -> list[TyperOption]:
    meaning = f"The test of each pair. One of: {', '.join(_PAIR_TESTS)}."
    flags = [flag("test", meaning, metavar="NAME", show_default="engle-granger")]
    flags += flags_of(PairsOptions, "The screen", without=["test", *GroupOptions.model_fields])
    taken = {"test", "period", *_NOT_FOR_A_SCREEN}
    for test in _PAIR_TESTS.values():
        flags += flags_of(test.options, "The test (see unitroot test NAME --help)", without=taken)
        taken |= test.options.model_fields.keys()
    return [*flags, *_series_flags()]


def run_pairs(**flags: Any) -> None:
    with refusing(flags):
        test = _PAIR_TESTS.get(name := (flags["test"] or "engle-granger").replace("_", "-"))
        if test is None:
            raise bad_option("test", f"{quote(name)} is not one of {', '.join(_PAIR_TESTS)}.")
        others = {field for other in _PAIR_TESTS.values() for field in other.options.model_fields}
        for field in sorted(others - test.options.model_fields.keys()):
            if flags.get(field) is not None:
                raise bad_option(field, f"{name} has no such option.")
        spec = parse_flags(test.options, flags | {"test": name})
        screening = parse_flags(PairsOptions, flags | {"test": None})
        preparing = parse_flags(FileSeriesOptions, flags)
        options = PairsOptions.parse(dict(screening) | dict(preparing) | {"test": spec})
        group = _read_group(flags, partial(prepare_members, options=options))
        with progress("Pairs") as track:
            result = Screen(options, group.shape.nobs, Engine(LocalSource())).run(group, track)
    show_whole(flags, result, [row.record() for row in result.rows])


def read_members(flags: Flags, needs_aligning: bool) -> tuple[list[Member], list[Notice]]:
    """The chosen series, and the file's warnings."""
    parsed = chosen_series(flags)
    chosen = parsed.series
    # The reader takes missing values off the ends, and only dates then say what lined up.
    is_trimmed = any(warning.code == "missing_trimmed" for warning in parsed.warnings)
    if is_trimmed and needs_aligning and any(series.dates is None for series in chosen):
        raise UnitRootError(
            "missing_values",
            "The file has no dates, and its series do not all start and end together, so they "
            "cannot be aligned. Add a column of dates, or cut them to the same rows.",
        )
    return [Member(series.id, series.values, series.dates) for series in chosen], parsed.warnings


def _read_group(
    flags: Flags, prepare: Callable[[list[Member]], Group], needs_aligning: bool = True
) -> Group:
    """With the file's warnings among its own."""
    members, of_the_file = read_members(flags, needs_aligning)
    group = prepare(members)
    group.notices = [*of_the_file, *not_about_dates(group.notices)]
    return group


def _records(result: GroupResult) -> list[dict[str, object]]:
    """The result's main fields, on a row for each rank, unit or weight; or else its spread."""
    if isinstance(result, CointegrationResult) and result.spread:
        return result.spread.records()
    fields = result.model_dump()
    shared = {name: value for name, value in fields.items() if name in _FIELDS}
    shared["warnings"] = " ".join(warning.code for warning in result.warnings)
    if "ranks" in fields:
        return [shared | _scalars(test) for test in fields["ranks"]]
    if "units" in fields:
        return [shared | _scalars(unit, "unit_") for unit in fields["units"]]
    return [shared | {"id": name, "weight": w} for name, w in fields["vectors"][0].items()]


def _scalars(fields: dict[str, Any], prefix: str = "") -> dict[str, object]:
    return {prefix + name: value for name, value in fields.items() if not isinstance(value, tuple)}
