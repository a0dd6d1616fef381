"""Builds the shipped tables: `python -m unitroot.build_tables [--force] [NAME ...]`.

Only missing tables are simulated, so a stopped build resumes. The draws depend on the test, the
length and the nuisance alone, so a table comes out the same whatever is built beside it.
"""

import argparse
import time
from collections.abc import Iterator
from graphlib import TopologicalSorter
from itertools import product

from unitroot.catalogue import SPECS
from unitroot.errors import UnitRootError
from unitroot.inference.anchors import SHIPPED_REPLICATIONS, Anchor, grid_blend, limit_of
from unitroot.inference.null_draws import Quantiles, seed_of, simulate_quantiles
from unitroot.inference.tables import TABLE_FOLDER, read_tables, write_tables
from unitroot.kernels.draws import generator
from unitroot.roots import tables as root_tables
from unitroot.sample import Shape
from unitroot.series import MIN_LENGTH
from unitroot.spec import Spec

SEED = 19_790_601


def shipped_specs(kind: type[Spec]) -> Iterator[Spec]:
    forms = [{"form": form} for form in kind.choices("form")] or [{}]
    for model, correction, form in product(kind.models(), kind.shipped_corrections(), forms):
        try:
            yield kind.parse(model | correction | form)
        except UnitRootError:
            continue  # Not every form goes with every option.


def shipped_anchors(kind: type[Spec]) -> dict[str, Anchor]:
    """Every anchor that a shipped spec uses at some length."""
    anchors = []
    for spec in shipped_specs(kind):
        for nobs in range(MIN_LENGTH, kind.longest_table + 2):
            shape = Shape(nobs, int(kind.takes_covariates))
            blend = grid_blend(spec, shape) or ((Anchor(spec, shape), 1.0),)
            anchors += [anchor for anchor, _ in blend]
        anchors.append(limit_of(spec))
    return {anchor.name: anchor for anchor in set(anchors) if isinstance(anchor.spec, kind)}


def simulate_shipped(anchors: list[Anchor], node: float | None) -> dict[str, Quantiles]:
    """The tables of some anchors of one test at one length."""
    first = anchors[0]
    rng = generator(SEED, seed_of(f"{first.spec.test}|{first.shape.nobs}|{node}"))
    specs = [anchor.spec for anchor in anchors]
    tables = simulate_quantiles(rng, specs, first.shape, node, SHIPPED_REPLICATIONS)
    return {anchor.key(node): table for anchor, table in zip(anchors, tables, strict=True)}


def build_null_tables(name: str, force: bool) -> None:
    path = TABLE_FOLDER / f"{name}.npz"
    existing = {} if force else read_tables(path)
    tables: dict[str, Quantiles] = {}
    missing: dict[tuple[int, float | None], list[Anchor]] = {}
    for anchor in shipped_anchors(SPECS[name]).values():
        for node in anchor.shipped_nodes:
            if (key := anchor.key(node)) in existing:
                tables[key] = existing[key]
            else:
                missing.setdefault((anchor.shape.nobs, node), []).append(anchor)
    for (_, node), anchors in sorted(missing.items(), key=lambda item: item[0][0]):
        tables |= simulate_shipped(anchors, node)
        write_tables(path, tables)
    if not missing and len(tables) != len(existing):
        write_tables(path, tables)


def build_root_tables(force: bool) -> None:
    path = TABLE_FOLDER / f"{root_tables.FILE_NAME}.npz"
    tables = {} if force else read_tables(path)
    for nobs, distance, key in root_tables.grid_points():
        if key not in tables:
            tables |= root_tables.simulate_tables(SEED, nobs, distance)
            write_tables(path, tables)


def main() -> None:
    order = TopologicalSorter({name: kind.needs_tables_of for name, kind in SPECS.items()})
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
        if name in SPECS:
            build_null_tables(name, arguments.force)
        else:
            build_root_tables(arguments.force)
        print(f"{name}: {time.monotonic() - started:.0f} s", flush=True)


if __name__ == "__main__":
    main()
