"""Builds the shipped tables: `python -m unitroot.build_tables [--force] [NAME ...]`.

Only missing tables are simulated, so a stopped build resumes. The draws depend on the test, the
length and the nuisance alone, so a table comes out the same whatever is built beside it.
"""

import argparse
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from graphlib import TopologicalSorter
from itertools import product
from typing import Any

from unitroot.data.sample import Shape
from unitroot.data.series import MIN_LENGTH
from unitroot.errors import UnitRootError
from unitroot.inference.anchors import Anchor, grid_blend, limit_of
from unitroot.inference.calibration import calibrated_tables
from unitroot.inference.declaration import Declaration, OwnGrid
from unitroot.inference.nulls import Null
from unitroot.inference.procedure import Procedure
from unitroot.inference.roots import tables as root_tables
from unitroot.inference.spec import Spec
from unitroot.inference.tables import TABLE_FOLDER, read_tables, write_tables
from unitroot.inference.tabulation import Quantiles, seed_of, simulate_quantiles
from unitroot.kernels.draws import generator
from unitroot.methods.catalogue import ALL_TESTS, TESTS

SEED = 19_790_601


def shipped_specs(test: Declaration[Any]) -> Iterator[Spec]:
    forms = [{"form": form} for form in test.options.choices("form")] or [{}]
    for model, options, form in product(test.models(), test.tables.shipped, forms):
        with suppress(UnitRootError):  # Not every form goes with every option.
            yield test.options.parse(model | options | form)


def _usual_anchors(test: Declaration[Any]) -> Iterator[Anchor]:
    for spec in shipped_specs(test):
        longest = Procedure(test, spec, test.shape(test.tables.longest))
        for nobs in range(MIN_LENGTH, test.tables.longest + 2):
            if procedure := longest.moved(test.shape(nobs)):
                blend = grid_blend(procedure) or ((Anchor(procedure), 1.0),)
                yield from (anchor for anchor, _ in blend)
        yield limit_of(longest)


def _own_anchors(test: Declaration[Any], grid: OwnGrid[Any]) -> Iterator[Anchor]:
    for options, shape in grid.shipped():
        with suppress(UnitRootError):  # Not all options fit the shortest lengths.
            procedure = Procedure(test, test.options.parse(options), shape)
            is_limit = procedure.spec.inference == "asymptotic"
            yield limit_of(procedure) if is_limit else Anchor(procedure)


def shipped_anchors(test: Declaration[Any]) -> dict[str, Anchor]:
    """Every anchor that a shipped spec uses at some length."""
    anchors = _own_anchors(test, test.tables.grid) if test.tables.grid else _usual_anchors(test)
    return {anchor.name: anchor for anchor in anchors if anchor.procedure.test is test}


def simulate_shipped(anchors: list[Anchor], node: float | None) -> dict[str, Quantiles]:
    """The tables of some anchors of one test, with one shape and one null."""
    procedures = [anchor.procedure for anchor in anchors]
    test, nobs = procedures[0].test, procedures[0].shape.nobs
    seeds, replications = (SEED, seed_of(f"{test.name}|{nobs}|{node}")), test.tables.replications
    if anchors[0].is_calibrated and (nuisance := procedures[0].null.nuisance):
        tables = [
            calibrated_tables(generator(*seeds), procedure, nuisance.nodes, replications)
            for procedure in procedures
        ]
    else:
        tables = simulate_quantiles(generator(*seeds), procedures, node, replications)
    return {anchor.key(node): table for anchor, table in zip(anchors, tables, strict=True)}


def build_null_tables(test: Declaration[Any], force: bool) -> None:
    if test.tables.own:
        build_own_tables(test.name, test.tables.own.shipped(test), force)
        return
    path = TABLE_FOLDER / f"{test.name}.npz"
    existing = {} if force else read_tables(path)
    tables: dict[str, Quantiles] = {}
    missing: dict[tuple[Shape, Null, float | None], list[Anchor]] = {}
    for anchor in shipped_anchors(test).values():
        for node in anchor.shipped_nodes:
            if (key := anchor.key(node)) in existing:
                tables[key] = existing[key]
            else:
                draws = (anchor.procedure.shape, anchor.procedure.null, node)
                missing.setdefault(draws, []).append(anchor)
    for (_, _, node), anchors in sorted(missing.items(), key=lambda item: item[0][0]):
        tables |= simulate_shipped(anchors, node)
        write_tables(path, tables)
    if not missing and len(tables) != len(existing):
        write_tables(path, tables)


def build_own_tables(name: str, anchors: Iterable[Anchor], force: bool) -> None:
    path = TABLE_FOLDER / f"{name}.npz"
    existing = {} if force else read_tables(path)
    by_key = {anchor.key(None): anchor for anchor in anchors}
    tables = {key: table for key, table in existing.items() if key in by_key}
    for key, anchor in by_key.items():
        if key not in tables:
            tables[key] = anchor.simulate(None)
        write_tables(path, tables)


def build_root_tables(force: bool) -> None:
    path = TABLE_FOLDER / f"{root_tables.FILE_NAME}.npz"
    tables = {} if force else read_tables(path)
    for nobs, distance, key in root_tables.grid_points():
        if key not in tables:
            tables |= root_tables.simulate_tables(TESTS["adf"], SEED, nobs, distance)
            write_tables(path, tables)


def main() -> None:
    order = TopologicalSorter({name: test.tables.reads for name, test in ALL_TESTS.items()})
    names = [*order.static_order(), root_tables.FILE_NAME]
    parser = argparse.ArgumentParser(description="Build the shipped tables.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of: {', '.join(names)}")
    parser.add_argument("--force", action="store_true", help="discard the existing tables first")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(names):
        parser.error(f"no such tables: {', '.join(sorted(unknown))}")
    TABLE_FOLDER.mkdir(exist_ok=True)
    for name in arguments.names or names:
        started = time.monotonic()
        if name in ALL_TESTS:
            build_null_tables(ALL_TESTS[name], arguments.force)
        else:
            build_root_tables(arguments.force)
        print(f"{name}: {time.monotonic() - started:.0f} s", flush=True)


if __name__ == "__main__":
    main()
