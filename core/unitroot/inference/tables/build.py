"""Lists the tables that a test ships, and simulates those that its file lacks."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain, product
from typing import Any

from unitroot.data.series import MIN_LENGTH
from unitroot.errors import UnitRootError
from unitroot.inference.declaration import Declaration
from unitroot.inference.grid import Axes, Runs, UsualLengths
from unitroot.inference.procedure import Procedure
from unitroot.inference.spec import Spec
from unitroot.inference.tables.neighbours import (
    Neighbour,
    at_length,
    lengths_in,
    limit_of,
    neighbours_of,
)
from unitroot.inference.tables.simulate import Quantiles, simulate_quantiles
from unitroot.inference.tables.store import TABLE_FOLDER, read_tables, write_tables
from unitroot.inference.tables.table import Table, simulation_of
from unitroot.kernels.draws import generator

Batch = tuple[Sequence[str], Callable[[], Sequence[Quantiles]]]
"""The keys of some tables that are simulated together, and the way to do that."""

_ROOMY_LENGTH = 100


def shipped_specs(test: Declaration[Any]) -> Iterator[Spec]:
    forms = [{"form": form} for form in test.options.choices("form")] or [{}]
    for model, options, form in product(test.models(), test.grid.variants, forms):
        with suppress(UnitRootError):  # Not every form goes with every option.
            yield test.options.parse(model | options | form)


def _on_usual_lengths(test: Declaration[Any], longest: int) -> Iterator[Neighbour]:
    for spec in shipped_specs(test):
        last = Procedure(test, spec, test.shape(longest))
        for nobs in range(MIN_LENGTH, longest + 2):
            if procedure := last.variant(test.shape(nobs)):
                yield from neighbours_of(procedure) or [Neighbour(procedure)]
        yield from limit_of(last)


def _on_runs(test: Declaration[Any], runs: Runs) -> Iterator[Neighbour]:
    for spec, members in product(shipped_specs(test), runs.members):
        with suppress(UnitRootError):  # Not all options fit every count of series.
            any_one = Procedure(test, spec, test.shape(_ROOMY_LENGTH)._replace(members=members))
            for nobs in chain(*lengths_in(runs, any_one)):
                there = any_one.variant(any_one.shape.at(int(min(nobs, 10**6))))
                yield from at_length(runs, there or any_one, nobs)
            if runs.then_the_limit and runs.lengths:
                yield from limit_of(any_one)


def _on_axes(test: Declaration[Any], axes: Axes) -> Iterator[Neighbour]:
    for options, shape, _ in axes.points():
        with suppress(UnitRootError):  # Not all options fit the shortest lengths.
            one = Procedure(test, test.options.parse(options), shape)
            yield from limit_of(one) if one.method == "asymptotic" else [Neighbour(one)]


def tables_to_ship(test: Declaration[Any]) -> list[Table]:
    """Shortest first."""
    match test.grid.lengths:
        case UsualLengths(longest):
            places = _on_usual_lengths(test, longest)
        case Runs() as runs:
            places = _on_runs(test, runs)
        case Axes() as axes:
            places = _on_axes(test, axes)
    tables = (
        simulation_of(one).shipped(one, is_limit) for one, _, is_limit in places if one.test is test
    )
    unique = {table.name: table for table in tables}.values()
    return sorted(unique, key=lambda table: table.procedure.shape)


def _simulate_together(tables: Sequence[Table], node: float | None) -> Sequence[Quantiles]:
    if tables[0].simulator:
        return [table.simulate(node) for table in tables]
    rng, procedures = generator(*tables[0].seeds(node)), [table.procedure for table in tables]
    return simulate_quantiles(rng, procedures, node, tables[0].replications)


def batches_of(test: Declaration[Any], done: Iterable[str]) -> Iterator[Batch]:
    """Missing tables with the same draws are made in one pass, and come out as each would alone."""
    done = set(done)
    alike: dict[object, list[tuple[Table, float | None]]] = {}
    for table in tables_to_ship(test):
        for node in table.nodes:
            procedure, is_done = table.procedure, table.key(node) in done
            draws = (table.seeds(node), procedure.shape, procedure.null, table.replications)
            alike.setdefault((draws, table.simulator, is_done), []).append((table, node))
    for batch in alike.values():
        tables, node = [table for table, _ in batch], batch[0][1]
        yield [table.key(node) for table in tables], partial(_simulate_together, tables, node)


def build_file(name: str, batches: Callable[[Iterable[str]], Iterable[Batch]], force: bool) -> None:
    """Writes after each batch, so that a stopped build resumes. Unlisted tables are dropped."""
    path = TABLE_FOLDER / f"{name}.npz"
    existing = {} if force else read_tables(path)
    listed = list(batches(existing))
    tables = {key: existing[key] for keys, _ in listed for key in keys if key in existing}
    if tables and len(tables) < len(existing):
        write_tables(path, tables)
    for keys, simulate in listed:
        if not tables.keys() >= set(keys):
            tables |= zip(keys, simulate(), strict=True)
            write_tables(path, tables)
