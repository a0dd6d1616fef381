"""How often the analyses of a group are right: `python -m validation.group_findings [KIND ...]`.

Their rules were set on the draws of `--seed 0`, so the default is another.
"""

import argparse
import sys
from collections import Counter
from zlib import crc32

import numpy as np

from tests.support.hard_groups import KINDS
from validation.markdown import table

TARGET = 0.9
# For these, `inconclusive` is a miss.
MUST_BE_FOUND = ("plain_pair",)


def findings(name: str, draws: int, seed: int) -> Counter[str]:
    kind, rng = KINDS[name], np.random.default_rng([seed, crc32(name.encode())])
    return Counter(kind.analyze(kind.draw(rng)).finding for _ in range(draws))


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", metavar="KIND", help=", ".join(KINDS))
    parser.add_argument("--draws", type=int, default=400)
    parser.add_argument("--seed", type=int, default=1)
    arguments, rows, holds = parser.parse_args(), [], True
    for name in arguments.kinds or KINDS:
        kind, found = KINDS[name], findings(name, arguments.draws, arguments.seed)
        right = sum(found.pop(finding, 0) for finding in kind.right) / arguments.draws
        unclear = found.pop("inconclusive", 0) / arguments.draws
        holds &= right + unclear * (name not in MUST_BE_FOUND) >= TARGET
        shares = (f"{share:.1%}" for share in (right, unclear, found.total() / arguments.draws))
        rows.append([kind.name, " or ".join(f"`{finding}`" for finding in kind.right), *shares])
        print(name, *rows[-1][2:], dict(found), file=sys.stderr)
    print(table(["Group", "Right finding", "Right", "`inconclusive`", "Wrong"], rows))
    return holds


if __name__ == "__main__":
    sys.exit(not main())
