"""Builds the shipped tables: `python -m unitroot.build_tables [--force] [NAME ...]`.

Only missing tables are simulated, so a stopped build resumes. The draws depend on the test, the
length and the nuisance alone, so a table comes out the same whatever is built beside it.
"""

import argparse
import time
from functools import partial
from graphlib import TopologicalSorter

from unitroot.inference.roots import tables as root_tables
from unitroot.inference.tables.build import batches_of, build_file
from unitroot.inference.tables.store import TABLE_FOLDER
from unitroot.methods.catalogue import ALL_TESTS, TESTS


def main() -> None:
    order = TopologicalSorter({name: test.grid.reads for name, test in ALL_TESTS.items()})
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
            build_file(name, partial(batches_of, ALL_TESTS[name]), arguments.force)
        else:
            build_file(name, lambda done: root_tables.batches(TESTS["adf"]), arguments.force)
        print(f"{name}: {time.monotonic() - started:.0f} s", flush=True)


if __name__ == "__main__":
    main()
