"""Rerun every table, write docs/reproduction.md, and fail if a table misses its share.

A table still counts as missed, but does not fail the command, when exact computation shows that
every miss in it is an error in the published value.
"""

import sys

from validation.markdown import DOCS
from validation.reproduce.asymptotic_critical_values import is_the_papers_error
from validation.reproduce.cells import judge
from validation.reproduce.figures import FIGURES, draw
from validation.reproduce.report import page
from validation.reproduce.sources import published_tables


def main() -> int:
    verdicts = []
    for table in published_tables():
        verdict = judge(table)
        verdicts.append(verdict)
        status = "ok" if verdict.passed else "MISSED"
        print(f"{status:6} {verdict.within:3} of {len(table.cells):3}  {table.title}", flush=True)
    print("Drawing the figures and looking into the misses.", flush=True)
    (DOCS / "figures").mkdir(parents=True, exist_ok=True)
    for figure in FIGURES:
        draw(figure, DOCS / "figures")
    path = DOCS / "reproduction.md"
    path.write_text(page(verdicts), encoding="utf-8")
    print(f"Wrote {path}.")
    misses = [miss for verdict in verdicts if not verdict.passed for miss in verdict.misses]
    return 0 if all(map(is_the_papers_error, misses)) else 1


if __name__ == "__main__":
    sys.exit(main())
