"""The page that records how each published table came out."""

from collections.abc import Sequence

from validation import markdown
from validation.reproduce.cells import Comparison, Verdict
from validation.reproduce.figures import FIGURES

_INTRODUCTION = """\
`make reproduce` makes {cells:,} comparisons between published figures and the library's own \
simulations, and writes this page. Seeds follow from each experiment's settings. The command fails \
if any table has too few cells within tolerance, unless exact computation shows each of its \
misses to be an error in the published value. {outcome}

Tolerances in percent are relative: 4% for critical values, 6% at the 1% point and 8% for \
Elliott and Jansson. The others are absolute. Published figures have Monte Carlo error too. They \
are in `tests/data/published/`, less illegible cells and two misprinted rows; those of Ng and \
Perron, Hansen, and Elliott and Jansson come from programs that quote them."""

_FIGURES = """\
Figures 1 to 3 of Elliott, Rothenberg and Stock (1996), redrawn: size-adjusted power at T = 500, \
from u₀ = 0 and without lags. The envelope is simulated too, so a curve can cross it by chance."""


def _summary_row(verdict: Verdict) -> list[object]:
    largest = max(verdict.comparisons, key=lambda comparison: comparison.miss)
    tolerances = sorted({cell.tolerance for cell in verdict.table.cells})
    return [
        verdict.table.title,
        len(verdict.comparisons),
        f"{verdict.within} ({verdict.share:.1%})",
        f"{verdict.table.required_share:.0%}" + ("" if verdict.passed else ", **not met**"),
        ", ".join(map(str, tolerances)),
        largest.cell.tolerance.show(largest.miss),
    ]


def _miss_row(verdict: Verdict, miss: Comparison) -> list[object]:
    value, error = miss.ours
    ours = f"{value:.3f}" if error is None else f"{value:.3f} ± {error:.3f}"
    return [miss.cell.label, f"{miss.cell.published:g}", ours, verdict.table.explain(miss)]


def _section(verdict: Verdict) -> str:
    parts = [f"### {verdict.table.title}", markdown.paragraphs(verdict.table.settings)]
    if verdict.misses:
        header = ["Cell outside tolerance", "Published", "Ours", "What is known"]
        parts.append(markdown.table(header, [_miss_row(verdict, m) for m in verdict.misses]))
    return "\n\n".join(parts)


def page(verdicts: Sequence[Verdict]) -> str:
    failed = [verdict.table.title for verdict in verdicts if not verdict.passed]
    outcome = (
        f"**Too few are within it in:** {'; '.join(failed)}." if failed else "All have enough."
    )
    cells = sum(len(verdict.comparisons) for verdict in verdicts)
    header = ["Table", "Cells", "Within tolerance", "Required", "Tolerance", "Largest miss"]
    parts = [
        "# Reproducing the published tables",
        markdown.paragraphs(_INTRODUCTION.format(cells=cells, outcome=outcome)),
        markdown.table(header, map(_summary_row, verdicts)),
        "## Power curves",
        markdown.paragraphs(_FIGURES),
        *(f"![Power curves. {figure.title}.](figures/{figure.file_name})" for figure in FIGURES),
        "## Settings and misses",
        "Every cell outside tolerance is listed. The figure after ± is our standard error.",
        *map(_section, verdicts),
    ]
    return "\n\n".join(parts) + "\n"
