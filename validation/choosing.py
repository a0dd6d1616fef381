"""Measure size and power for every test, and rewrite the table in docs/choosing-a-test.md."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import unitroot
from unitroot.methods.catalogue import TESTS
from validation import markdown
from validation.size import one_series

_NOBS, _SEED, _ROOT = 100, 1, 0.9
_REPLICATIONS, _BOOTSTRAP_REPLICATIONS = 10_000, 2000
_PAGE = markdown.DOCS / "choosing-a-test.md"
_BETWEEN_MARKERS = re.compile(r"(?<=<!-- table: start -->\n).*(?=<!-- table: end -->)", re.DOTALL)

_Options = Mapping[str, Any]


class Column(NamedTuple):
    title: str
    rho: float
    process: _Options


_COLUMNS = (
    Column("Size: Gaussian", 1.0, {}),
    Column("Size: MA", 1.0, {"ma": [-0.8]}),
    Column("Size: variance", 1.0, {"variance_break": {"fraction": 0.2, "ratio": 0.2}}),
    Column("Size: χ²", 1.0, {"innovations": "chi2", "df": 1.0}),
    Column("Size: covariate", 1.0, {"covariate_r_squared": 0.5}),
    Column("Power: near", _ROOT, {}),
    # Three standard deviations of the stationary series.
    Column("Power: far", _ROOT, {"initial_value": 3 / (1 - _ROOT**2) ** 0.5}),
    Column("Power: χ²", _ROOT, {"innovations": "chi2", "df": 1.0}),
    Column("Power: covariate", _ROOT, {"covariate_r_squared": 0.5}),
    Column("Power: trend", _ROOT, {"slope": 0.2}),
    Column("Power: white noise", 0.0, {}),
)

_BOOTSTRAP = {"inference": "bootstrap", "replications": 199}
_VARIANTS: dict[str, list[_Options]] = {
    "adf": [{"trend": "ct"}, {"lag_method": "maic"}, {"lag_method": "maic", **_BOOTSTRAP}],
    "dfgls": [{"trend": "ct"}, {"lag_method": "maic", **_BOOTSTRAP}],
    "union": [{"trend": "c"}],
    "weighted-symmetric": [{"trend": "ct"}],
}


def _row(test: str, options: _Options) -> list[str]:
    """Every row has the same seed. Rates are in percent."""
    replications = _BOOTSTRAP_REPLICATIONS if "inference" in options else _REPLICATIONS
    shown = [value for name, value in options.items() if name != "replications"]
    row = [", ".join(f"`{value}`" for value in (test, *shown))]
    for column in _COLUMNS:
        # A test without covariates sees plain Gaussian errors there.
        if "covariate_r_squared" in column.process and not TESTS[test].takes_covariates:
            row.append("")
            continue
        result = unitroot.power_study(
            [{"test": test, **options}],
            nobs=_NOBS,
            rho=[column.rho],
            process=column.process,
            replications=replications,
            seed=_SEED,
        )
        row.append(f"{100 * result.rows[0].rejection_rate:.0f}")
    print(*row, sep="\t", flush=True)
    return row


def main() -> None:
    if not _BETWEEN_MARKERS.search(_PAGE.read_text(encoding="utf-8")):
        raise SystemExit(f"{_PAGE} has lost the markers around its table. Restore them.")
    # Tests with another null go last, since their rows read differently.
    compared = [test.name for test in one_series.TESTS]
    tests = sorted(compared, key=lambda test: (TESTS[test].hypothesis != "unit_root", test))
    rows = [_row(test, options) for test in tests for options in ({}, *_VARIANTS.get(test, []))]
    table = markdown.table(["Test", *(column.title for column in _COLUMNS)], rows)
    page = _BETWEEN_MARKERS.sub(lambda _: f"\n{table}\n\n", _PAGE.read_text(encoding="utf-8"))
    _PAGE.write_text(page, encoding="utf-8")


if __name__ == "__main__":
    main()
