"""Figures 1 to 3 of Elliott, Rothenberg and Stock (1996): local power against the envelope."""

from pathlib import Path
from typing import NamedTuple

import matplotlib
from matplotlib.figure import Figure

from validation.reproduce.designs import Envelope, Options, Rejections
from validation.reproduce.elliott_rothenberg_stock import LIMIT_NOBS, UNCORRECTED

_DISTANCES = [2.5 * step for step in range(13)]
_REPLICATIONS = 20_000
# Okabe and Ito's colours, with dashes and markers too, since several curves nearly coincide.
_STYLES = (
    ("#0072B2", "--o"),
    ("#D55E00", ":s"),
    ("#009E73", "-.^"),
    ("#CC79A7", "--v"),
    ("#E69F00", ":D"),
)

_POINT_OPTIMAL = {"Point-optimal (ers)": UNCORRECTED["ers"]}
_DICKEY_FULLER = {
    "Dickey-Fuller rho": {**UNCORRECTED["adf"], "form": "rho"},
    "Dickey-Fuller tau": UNCORRECTED["adf"],
}
_WITH_TERMS = {
    **_POINT_OPTIMAL,
    "DF-GLS": UNCORRECTED["dfgls"],
    "Bhargava": {"test": "bhargava"},
    **_DICKEY_FULLER,
}
_WITHOUT_TERMS = {
    **_POINT_OPTIMAL,
    "Locally most powerful": {**UNCORRECTED["ers"], "form": "lmp"},
    # Tuned to ρ = 0, the point-optimal statistic is Sargan and Bhargava's S(0)/S(1).
    "Sargan-Bhargava": {**UNCORRECTED["ers"], "cbar": -float(LIMIT_NOBS)},
    **_DICKEY_FULLER,
}


class PowerFigure(NamedTuple):
    file_name: str
    title: str
    trend: str
    tests: dict[str, Options]


FIGURES = (
    PowerFigure("power-no-terms.svg", "No deterministic terms", "n", _WITHOUT_TERMS),
    PowerFigure("power-constant.svg", "A constant", "c", _WITH_TERMS),
    PowerFigure("power-trend.svg", "A linear trend", "ct", _WITH_TERMS),
)


def draw(figure: PowerFigure, folder: Path) -> None:
    envelope = Envelope(figure.trend, 0.0, LIMIT_NOBS, _REPLICATIONS).run([-d for d in _DISTANCES])
    powers = Rejections(LIMIT_NOBS, {}, size_adjusted=True, replications=_REPLICATIONS).run(
        [
            ({**spec, "trend": figure.trend}, 1 - distance / LIMIT_NOBS)
            for spec in figure.tests.values()
            for distance in _DISTANCES
        ]
    )
    canvas = Figure(figsize=(6.4, 4.4), layout="constrained")
    axes = canvas.subplots()
    axes.plot(_DISTANCES, [point.value for point in envelope], "k", label="Gaussian envelope")
    for index, (name, (colour, line)) in enumerate(zip(figure.tests, _STYLES, strict=True)):
        curve = [point.value for point in powers[index * len(_DISTANCES) :][: len(_DISTANCES)]]
        axes.plot(_DISTANCES, curve, line, color=colour, label=name, linewidth=1.2, markersize=3.5)
    axes.set(title=figure.title, xlim=(0, _DISTANCES[-1]), ylim=(0, 1.02))
    axes.set(xlabel="−c, where ρ = 1 + c/T", ylabel="Power at the 5% level")
    axes.grid(alpha=0.25)
    canvas.legend(loc="outside lower center", ncols=3, frameon=False)
    # Without a date or random ids, a rerun leaves the file unchanged.
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": figure.file_name}):
        canvas.savefig(folder / figure.file_name, metadata={"Date": None, "Creator": None})
