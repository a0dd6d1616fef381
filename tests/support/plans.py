"""What the planner decides over a grid of tests, options and shapes, seen from outside.

`python -m tests.support.plans FILE` records it. Nothing is simulated: a table that is not shipped
is made up from its key, so the critical values show the weights that each table was given.
"""

import gzip
import json
import sys
import zlib
from itertools import cycle, product

import numpy as np

import unitroot
from unitroot.data.sample import Shape
from unitroot.inference.runner import Judge
from unitroot.inference.tables.store import LocalSource, shipped_table
from unitroot.inference.tables.table import simulation_of
from unitroot.methods.catalogue import ALL_TESTS, TESTS, procedure_for

LENGTHS = (12, 20, 26, 33, 41, 58, 100, 137, 200, 333, 500, 800, 1008, 2500, 30_000, 10**6)
MEMBERS = {"cointegration": (2, 3, 4, 5, 6, 8, 12), "panel": (2, 7, 17, 49, 60, 300, 2000)}
OPTIONS = (
    {},
    {"inference": "asymptotic"},
    {"trend": "ct"},
    {"trend": "n", "inference": "asymptotic"},
    {"lags": 0},
    {"lags": 1},
    {"lags": 8},
    {"lags": 60},
    {"max_lags": 12},
    {"lag_method": "bic"},
    {"bandwidth": 0},
    {"bandwidth": 12},
    {"bandwidth": 90},
    {"kernel": "parzen"},
    {"period": 12},
    {"period": 52},
    {"period": 168, "inference": "asymptotic"},
    {"demean": True},
    {"demean": True, "inference": "asymptotic"},
    {"rank": 1},
    {"rank": 2, "lags": 2},
    {"null_d": 0},
    {"breaks": 2},
    {"min_window": 15},
    {"trim": 0.05},
    {"truncated": True},
    {"variance": "pooled"},
    {"residuals": "levels"},
)
_SCORES = np.linspace(0, 1, 101)
_ORDERS_OF_MEMORY = 16


class _Recorder:
    """A table source that notes the keys that it is asked for."""

    def __init__(self, procedure, shipped):
        self.keys, self._procedure, self._shipped = set(), procedure, shipped

    def load(self, key, build):
        self.keys.add(key)
        return self._shipped.load(key, lambda: self._made_up(key))

    def _made_up(self, key):
        procedure, copies = self._procedure, 1
        if procedure.test.name == "long-memory":
            copies = _ORDERS_OF_MEMORY
        elif procedure.null.nuisance and key.count("|") == 3:
            copies = len(procedure.null.nuisance.nodes) or 1
        row = 1 + zlib.crc32(key.encode()) / 2**34 + 3 * _SCORES
        signs = [procedure.rejects(form).positive for form in procedure.tabulated_forms]
        table = np.concatenate([row if is_positive else -row[::-1] for is_positive in signs])
        return np.tile(table, copies).astype(np.float32)


def plan_of(name, options, shape, shipped):
    """`shipped` is the library's table source."""
    procedure = procedure_for(ALL_TESTS[name].options.parse(options), Shape(*shape))
    source, nuisance = _Recorder(procedure, shipped), 0.37 if procedure.null.nuisance else None
    judge = Judge(procedure, source)
    null = judge.tables.null(nuisance)
    return {
        "tables": sorted(source.keys),
        "replications": null.replications,
        "warnings": [notice.code for notice in judge.tables.notices(nuisance)],
        "cost": judge.table_cost,
        "critical_values": [point.value for point in null.critical_values([0.001, 0.05])],
    }


def rebuilt_and_shipped(procedure):
    """The table of a procedure from today's code, and as the package has it."""
    table = simulation_of(procedure).shipped(procedure, is_limit=False)
    return table.simulate(table.nodes[0]), shipped_table(table.key(table.nodes[0]))


def cases(lengths=LENGTHS, counts_a_length=2):
    for name, test in ALL_TESTS.items():
        members = cycle((1,) if name in TESTS else MEMBERS[test.family])
        recorded = [form for form in test.options.choices("form") if not form.startswith("phi")]
        forms = [{"form": form} for form in recorded[-1:]]
        for options, nobs in product((*OPTIONS, *forms), lengths):
            given = {"period": 4} if test.needs_period else {}
            given |= {"break_after": nobs // 3} if "break_after" in test.example else {}
            for count in sorted({next(members) for _ in range(counts_a_length)}):
                yield name, given | options, (nobs, int(test.takes_covariates), count)


def record(path, shipped, chosen):
    with gzip.GzipFile(path, "wb", mtime=0) as file:
        for case in chosen:
            try:
                plan = plan_of(*case, shipped)
            except unitroot.UnitRootError:
                continue  # The test lacks these options, or they do not fit.
            file.write(json.dumps([*case, plan]).encode() + b"\n")


if __name__ == "__main__":
    record(sys.argv[1], LocalSource(), cases())
