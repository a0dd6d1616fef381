"""The generalised supremum ADF test."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self, cast

import numpy as np
from pydantic import Field
from typing_extensions import TypeAliasType

from unitroot.data.sample import Form, Outcome, Sample, Shape
from unitroot.data.series import Series
from unitroot.inference.declaration import UPPER
from unitroot.inference.nulls import RandomWalks
from unitroot.inference.options import FormOption
from unitroot.inference.runner import DeclarationWithFindings, Run
from unitroot.kernels.compiler import Floats
from unitroot.methods.bubbles import dating, findings
from unitroot.methods.bubbles.grid import GSADF_GRID
from unitroot.methods.bubbles.windows import (
    Windows,
    WindowSpec,
    largest,
    windows,
)
from unitroot.models import Notice
from unitroot.parts.statistic import TERMS, Options, Part, Statistic
from unitroot.results.episodes import thresholds_between

GsadfForm = TypeAliasType("GsadfForm", Literal["gsadf", "bsadf"])

# Tables hold BSADFₑ at e = w·(T/w)^u for these u; the threshold rises fastest at first.
_KNOTS = (0.0, 0.08, 0.2, 0.4, 0.65, 1.0)
# A bootstrap's thresholds follow the volatility, so they need many more.
_BOOTSTRAP_KNOTS = 128

_UNCONFIRMED = Notice(
    code="unconfirmed_episodes",
    message="`gsadf` does not reject, so these episodes may be chance. Each threshold holds its "
    "level for one observation alone, and a walk often crosses one of them.",
)


class GsadfSpec(WindowSpec, FormOption):
    """A unit root against explosive stretches anywhere, with dates (Phillips, Shi and Yu 2015).

    Takes the largest ADF statistic over all windows. `episodes` dates the stretches.
    """

    test: Literal["gsadf"] = "gsadf"
    form: GsadfForm = "gsadf"
    """The statistic: the largest over all windows (`gsadf`), or over those that end at the last
    observation (`bsadf`), which asks whether the series is explosive now."""
    min_duration: Annotated[int, Field(ge=1, le=10**9)] | None = None
    """The fewest observations in an episode. Absent: ln T, rounded."""
    path: bool = False
    """Whether the result has `path`: the statistic and its threshold at each observation."""


@dataclass(frozen=True)
class Gsadf(Statistic):
    """BSADFₑ is the largest τ(a, e) over a ≤ e − w + 1. `gsadf` is the largest BSADFₑ over
    e = w…T, and `bsadf` is the last."""

    windows: Windows
    knots: tuple[int, ...]
    """The ends e at which the null of BSADFₑ is found, for the thresholds."""
    min_duration: int

    @classmethod
    def of(cls, spec: GsadfSpec, shape: Shape) -> Self:
        resolved, nobs = windows(spec, shape), shape.nobs
        knots = resolved.shortest * (nobs / resolved.shortest) ** np.array(_KNOTS)
        if spec.may_bootstrap:
            knots = np.linspace(resolved.shortest, nobs, min(resolved.ends, _BOOTSTRAP_KNOTS))
        duration = spec.min_duration or round(np.log(nobs))
        return cls(shape, TERMS["c"], resolved, tuple(round(end) for end in knots), duration)

    def parts(self) -> tuple[Part, ...]:
        return (self.windows,)

    def defaults(self) -> Options:
        return self.windows.defaults() | {"min_duration": self.min_duration}

    def listed_forms(self) -> tuple[Form, ...]:
        return ("gsadf", "bsadf")

    def unlisted_forms(self) -> tuple[Form, ...]:
        return tuple(("bsadf", index) for index in range(len(self.knots)))

    def compute(self, sample: Sample) -> Outcome:
        path = self.windows.largest_taus(sample.values, starts=self.windows.ends)
        statistics: dict[Form, Floats] = {"gsadf": largest(path), "bsadf": path[:, -1]}
        # Where no window can be fitted, the series has no statistic to hold against a threshold.
        at_knots = np.nan_to_num(path[:, np.subtract(self.knots, self.windows.shortest)])
        statistics |= zip(self.unlisted_forms(), at_knots.T, strict=True)
        return self.windows.outcome(statistics, path)

    def cost(self) -> float:
        return self.windows.cost(starts=self.windows.ends)


def _details(outcome: Outcome, series: Series) -> dict[str, Any]:
    path = dating.with_nulls(findings.path_of(outcome))
    return findings.peak_details(outcome, series) | {"bsadf": path}


def _findings(run: Run[GsadfSpec]) -> dict[str, Any]:
    spec, statistic = run.procedure.spec, cast(Gsadf, run.procedure.statistic)
    nulls = (run.reference.nulls[form] for form in statistic.unlisted_forms())
    at_knots = [null.critical_values([spec.level])[0].value for null in nulls]
    path = findings.path_of(run.outcome)
    thresholds = thresholds_between(statistic.knots, at_knots)
    episodes = dating.episodes(run.series, path, thresholds, statistic.min_duration)
    found = findings.with_doubts(run) | {"episodes": tuple(episodes)}
    knots = [list(pair) for pair in zip(statistic.knots, at_knots, strict=True)]
    found["details"] = run.fields["details"] | {"thresholds": knots}
    if episodes and not run.fields["forms"][0].reject:
        found["warnings"] += (_UNCONFIRMED,)
    if spec.path:
        found["path"] = tuple(dating.points(run.series, path, thresholds))
    return found


GSADF = DeclarationWithFindings(
    name="gsadf",
    title="Generalised supremum ADF",
    citation="Phillips, Shi and Yu (2015)",
    options=GsadfSpec,
    statistic=Gsadf.of,
    null=RandomWalks(allows_autocorrelation=False),
    forms={"gsadf": UPPER, "bsadf": UPPER},
    grid=GSADF_GRID,
    details=_details,
    findings=_findings,
    conclusion=findings.conclusion,
    never_warns_of=findings.OTHER_TESTS_WARNINGS,
    auto_always_bootstraps=findings.WHY_AUTO_BOOTSTRAPS,
)
