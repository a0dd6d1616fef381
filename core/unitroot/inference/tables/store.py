"""Where tables come from: the files in the package, and the interface to other stores."""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Protocol

import numpy as np

from unitroot.inference.distributions import SCORES
from unitroot.inference.tables.simulate import Quantiles
from unitroot.kernels.sources import digest

_PACKAGE = Path(__file__).parents[2]
TABLE_FOLDER = _PACKAGE / "tables"
# How the key of a monitor's threshold starts. It is stored as a table of one number.
THRESHOLD_KEY = "threshold|"


class TableSource(Protocol):
    def load(self, key: str, build: Callable[[], Quantiles]) -> Quantiles:
        """The table named `key`. `build` simulates it, always with the same result."""


class LocalSource:
    """The library's source: the shipped files, and simulation for everything else."""

    def load(self, key: str, build: Callable[[], Quantiles]) -> Quantiles:
        table = shipped_table(key)
        return build() if table is None else table


def read_tables(path: Path) -> dict[str, Quantiles]:
    if not path.exists():
        return {}
    with np.load(path) as stored:
        rows = zip(stored["keys"].tobytes().decode().split("\n"), stored["quantiles"], strict=True)
    return {
        key: np.concatenate([row for _, row in forms])
        for key, forms in groupby(rows, itemgetter(0))
    }


def write_tables(path: Path, tables: dict[str, Quantiles]) -> None:
    """Replace the file in one step, so that a reader never sees half of it.

    It has a row for each form of each table, and the table's key beside each.
    """
    forms = {key: tables[key].reshape(-1, len(SCORES)) for key in sorted(tables)}
    keys = [key for key, rows in forms.items() for _ in rows]
    unfinished = path.with_suffix(".partial")
    with unfinished.open("wb") as file:
        np.savez_compressed(
            file,
            keys=np.frombuffer("\n".join(keys).encode(), np.uint8),
            quantiles=np.concatenate(list(forms.values())),
        )
    unfinished.replace(path)
    shipped_file.cache_clear()


@cache
def shipped_file(name: str) -> dict[str, Quantiles]:
    return read_tables(TABLE_FOLDER / f"{name}.npz")


def shipped_table(key: str) -> Quantiles | None:
    """A key starts with the name of its file."""
    return shipped_file(key.partition("|")[0]).get(key)


def shipped_tables() -> Iterator[tuple[str, Quantiles]]:
    for path in sorted(TABLE_FOLDER.glob("*.npz")):
        yield from shipped_file(path.stem).items()


@cache
def tables_version() -> str:
    """Changes with the shipped tables and with the code that simulates the others."""
    return digest([*TABLE_FOLDER.glob("*.npz"), *_PACKAGE.rglob("*.py")])
