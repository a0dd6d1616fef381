"""The size of the options that papers ask for: `python -m validation.paper`."""

import sys

from unitroot.data.sample import Shape
from unitroot.methods.catalogue import ALL_TESTS, procedure_for
from unitroot.parts.statistic import Options
from validation.size.__main__ import settled

_HQ: Options = {"lag_method": "hq"}
# A test, its options, the length and the count of series.
CELLS: dict[str, list[tuple[str, Options, int, int]]] = {
    "`phi1`, `phi2`, `phi3`": [
        ("adf", {"form": form, "trend": trend, **lags}, nobs, 1)
        for form, trend in (("phi1", "c"), ("phi2", "ct"), ("phi3", "ct"))
        for lags, nobs in (({}, 23), ({}, 117), ({"lag_method": "bic"}, 62), ({"lags": 3}, 37))
    ],
    "`lag_method: hq`": [
        ("adf", _HQ, 62, 1),
        ("dfgls", _HQ | {"trend": "ct"}, 37, 1),
        ("zivot-andrews", _HQ, 49, 1),
        ("hegy", _HQ | {"period": 4}, 62, 1),
        ("engle-granger", _HQ, 66, 2),
        ("johansen", _HQ, 66, 2),
        ("ips", _HQ, 33, 6),
    ],
    "`sample_lags`": [
        ("dfgls", {"sample_lags": 11, "lags": 7, "trend": "ct"}, 92, 1),
        ("dfgls", {"sample_lags": 8}, 49, 1),
    ],
}


def main() -> None:
    print("| Option | Cells | In band | 5% test rejects |\n|---|---|---|---|")
    misses = []
    for label, planned in CELLS.items():
        cells = [
            settled(procedure_for(ALL_TESTS[test].options.parse(options), Shape(nobs, 0, members)))
            for test, options, nobs, members in planned
        ]
        rates, held = [cell.rates[0.05] for cell in cells], sum(cell.holds for cell in cells)
        print(f"| {label} | {len(cells)} | {held} | {min(rates):.1%} to {max(rates):.1%} |")
        misses += [cell for cell in cells if not cell.holds]
    for cell in misses:
        print(f"Outside the band: {cell}")
    sys.exit(bool(misses))


if __name__ == "__main__":
    main()
