"""How often the analysis is right on series with the troubles of real ones, given no period."""

import numpy as np

import unitroot
from tests.support.real_series import KINDS, score

_SERIES_OF_EACH_KIND = 500


def main() -> None:
    rng = np.random.default_rng(2)
    scores = {
        kind.__name__: score(kind, rng, _SERIES_OF_EACH_KIND, unitroot.analyze) for kind in KINDS
    }
    scores["all"] = np.mean(list(scores.values()), axis=0)
    print("| Kind | Order right | Firm and wrong | Period and pattern right |\n|---|---|---|---|")
    for name, shares in scores.items():
        print(f"| {name.replace('_', ' ')} | {' | '.join(f'{share:.1%}' for share in shares)} |")


if __name__ == "__main__":
    main()
