"""How often default 5% tests reject a true unit root, here and in arch, on the same walks."""

import warnings

import numpy as np
from arch.unitroot import ADF, DFGLS

import unitroot

WALKS = 4000


def main() -> None:
    warnings.simplefilter("ignore")
    rng = np.random.default_rng(1)
    print("| Test | T | unitroot | arch |\n|---|---|---|---|")
    for nobs in (25, 50):
        walks = rng.standard_normal((WALKS, nobs)).cumsum(axis=1)
        for name, ours, theirs in (("ADF", unitroot.adf, ADF), ("DF-GLS", unitroot.dfgls, DFGLS)):
            own = np.mean([ours(walk).reject for walk in walks])
            peer = np.mean([theirs(walk).pvalue <= 0.05 for walk in walks])
            print(f"| {name} | {nobs} | {own:.1%} | {peer:.1%} |", flush=True)


if __name__ == "__main__":
    main()
