"""A screen of every pair among many series, with p-values adjusted over all the pairs."""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Annotated, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator
from typing_extensions import TypeAliasType

from unitroot import costs
from unitroot.data.group import Group, GroupOptions, Requirements
from unitroot.data.members import in_words, named, quoted
from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.errors import UnitRootError
from unitroot.inference.roots.interval import half_life
from unitroot.inference.spec import Spec
from unitroot.inference.tables.simulate import block_sizes
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.spreads import spread_roots
from unitroot.methods.cointegration.checks import Checks
from unitroot.methods.cointegration.engle_granger import EngleGrangerSpec
from unitroot.methods.cointegration.family import unscaled, vectors_of
from unitroot.methods.cointegration.far_tail import GammaTailed
from unitroot.methods.cointegration.johansen import JohansenSpec
from unitroot.methods.cointegration.phillips_ouliaris import PhillipsOuliarisSpec
from unitroot.methods.engine import Engine
from unitroot.models import Notice
from unitroot.results.pairs import PairRow, PairsResult
from unitroot.simulation.batches import Adjustment, adjust_p_values

REQUIREMENTS = Requirements(most_members=2000)

_TILE_SECONDS = 1.0
_PAIRS_NAMED = 5

if TYPE_CHECKING:
    CointegrationSpec = Spec
else:
    CointegrationSpec = TypeAliasType(
        "CointegrationSpec",
        Annotated[
            EngleGrangerSpec | JohansenSpec | PhillipsOuliarisSpec, Field(discriminator="test")
        ],
    )


class PairsOptions(GroupOptions):
    """How each pair is tested, and how many are listed."""

    test: CointegrationSpec = Field(default_factory=EngleGrangerSpec)
    """The test and its options. Absent: `engle-granger`. The earlier series of each pair is the
    dependent one."""
    adjust: Adjustment = "bh"
    """How the p-values are adjusted over all the pairs: by Benjamini and Hochberg (`bh`), which
    bounds the share of false pairs, or by Holm, which bounds the chance of any."""
    top: Annotated[int, Field(ge=1, le=100_000)] = 1000
    """How many of the best pairs are listed."""

    @model_validator(mode="after")
    def _refuse_what_cannot_screen(self) -> Self:
        if self.test.may_bootstrap:
            raise UnitRootError(
                "invalid_request",
                "A bootstrap cannot give the tiny p-values that a screen needs. Leave `inference` "
                "out, and bootstrap the pairs that it finds.",
                ("test", "inference"),
            )
        if isinstance(self.test, JohansenSpec) and self.test.rank:
            raise UnitRootError(
                "invalid_request",
                "A screen tests rank 0, which is no cointegration. Leave `rank` out.",
                ("test", "rank"),
            )
        return self


class Tile(NamedTuple):
    """The pairs between two bands of series, or within one."""

    first: int
    second: int

    @classmethod
    def numbered(cls, number: int) -> "Tile":
        """In the order (0, 0), (0, 1), (1, 1), (0, 2) and so on, however many bands there are."""
        second = (math.isqrt(8 * number + 1) - 1) // 2
        return cls(number - second * (second + 1) // 2, second)

    def pairs(self, firsts: int, seconds: int) -> tuple[Integers, Integers]:
        """Each pair's places within the two bands, given their sizes."""
        chosen = np.ones((firsts, seconds), bool)
        left, right = np.nonzero(np.triu(chosen, 1) if self.first == self.second else chosen)
        return left, right


class Screen:
    """One test of pairs of series of one length. The series are cut into bands, so that a tile
    needs only two of them."""

    def __init__(self, options: PairsOptions, nobs: int, engine: Engine) -> None:
        try:
            self._runner = engine.group_runner(options.test, Shape(nobs, 0, 2))
        except UnitRootError as error:
            raise error if error.field == ("series",) else error.under("test") from None
        self._options, self._procedure = options, self._runner.procedure
        self._pair_cost = self._procedure.statistic.cost() + costs.passes(nobs, 1)

    def cost(self, count: int) -> float:
        """The estimated seconds of one core for this many series."""
        pairs = math.comb(count, 2)
        return (pairs + min(pairs, self._options.top)) * self._pair_cost + self._runner.table_cost

    def bands(self, values: Floats) -> list[Floats]:
        """Cut so that a tile takes about a second."""
        width = max(math.isqrt(int(_TILE_SECONDS / self._pair_cost)), 1)
        return np.array_split(values, math.ceil(len(values) / width))

    def _outcomes(
        self, firsts: Floats, seconds: Floats, left: Integers, right: Integers
    ) -> Iterator[tuple[Floats, Outcome]]:
        done = 0
        for rows in block_sizes(len(left), self._procedure.shape.size):
            here = slice(done, done := done + rows)
            pairs = np.stack([firsts[left[here]], seconds[right[here]]], axis=1)
            yield pairs, self._procedure.evaluate(Sample(pairs))

    def statistics(self, tile: Tile, firsts: Floats, seconds: Floats) -> Floats:
        """Those of a tile, given its two bands; not finite where a pair is fitted exactly."""
        outcomes = self._outcomes(firsts, seconds, *tile.pairs(len(firsts), len(seconds)))
        form = self._procedure.form
        return np.concatenate([[], *(outcome.statistics[form] for _, outcome in outcomes)])

    def run(self, group: Group, track: Callable[[range], Iterable[int]] = iter) -> PairsResult:
        """All the tiles in this thread, with the same result as a job."""
        bands = self.bands(group.values)
        tiles = map(Tile.numbered, track(range(math.comb(len(bands) + 1, 2))))
        statistics = [
            self.statistics(tile, bands[tile.first], bands[tile.second]) for tile in tiles
        ]
        return self.finish(group, [len(band) for band in bands], np.concatenate(statistics))

    def finish(self, group: Group, sizes: list[int], statistics: Floats) -> PairsResult:
        """From the sizes of the bands, and the statistics of all the tiles in order."""
        options, procedure = self._options, self._procedure
        null, notices = self._runner.null()
        assert isinstance(null, GammaTailed)
        left, right = _all_pairs(sizes)
        failed = np.flatnonzero(~np.isfinite(statistics))
        tested = len(statistics) - len(failed)
        if len(failed):
            notices = [*notices, _untested(group, left[failed], right[failed])]
        keys = -statistics if procedure.tail == "upper" else statistics.copy()
        keys[failed] = np.inf
        order = keys.argsort(kind="stable")[:tested]
        del keys
        p_values = null.p_values(statistics[order])
        adjusted = adjust_p_values(p_values, options.adjust)
        best = order[: options.top]
        rows = [
            PairRow(
                ids=(group.ids[left[pair]], group.ids[right[pair]]),
                statistic=statistics[pair],
                p_value=p_values[place],
                p_value_extrapolated=null.is_extrapolated(statistics[pair]),
                adjusted_p_value=adjusted[place],
                reject=adjusted[place] <= procedure.spec.level,
                hedge_ratio=ratio,
                half_life=half_life(root),
            )
            for place, (pair, (ratio, root)) in enumerate(
                zip(best, self._spreads(group, left[best], right[best]), strict=True)
            )
        ]
        checks, found = Checks(procedure, len(group.ids)), order[adjusted <= procedure.spec.level]
        notices = [*notices, *_inconsistent(group, left[found], right[found])]
        return PairsResult(
            tested=tested,
            rejected=len(found),
            rows=rows,
            nobs=procedure.shape.nobs,
            settings={"test": procedure.test.name, "adjust": options.adjust}
            | procedure.settings
            | options.settings(),
            warnings=[*group.notices, *notices, *checks.of_series(group)],
        )

    def _spreads(self, group: Group, left: Integers, right: Integers) -> list[tuple[float, float]]:
        """The hedge ratio of each of these pairs, and its spread's root."""
        ratios, roots = [], []
        for pairs, outcome in self._outcomes(group.values, group.values, left, right):
            weights = vectors_of(outcome)[:, 0].copy()
            ratios += (-weights[:, 1]).tolist()
            roots += spread_roots(pairs, weights, self._procedure.statistic.terms).tolist()
        return [
            (unscaled(group, ratio, first, second), root)
            for ratio, root, first, second in zip(ratios, roots, left, right, strict=True)
        ]


def _all_pairs(sizes: list[int]) -> tuple[Integers, Integers]:
    """The two series of every pair, tile by tile."""
    starts, places = np.cumsum([0, *sizes]), []
    for tile in map(Tile.numbered, range(math.comb(len(sizes) + 1, 2))):
        within = np.array(tile.pairs(sizes[tile.first], sizes[tile.second]))
        places.append((within + starts[list(tile), np.newaxis]).astype(np.int16))
    left, right = np.hstack(places)
    return left, right


def _inconsistent(group: Group, left: Integers, right: Integers) -> list[Notice]:
    """Given the pairs found, strongest first. Two true partners of a series are a pair too."""
    count = len(group.ids)
    places = np.full((count, count), len(left), np.int32)
    places[left, right] = places[right, left] = np.arange(len(left))
    paired, strongest = places < len(left), places.argmin(axis=1)
    strangers = paired & ~(paired | np.eye(count, dtype=bool))[strongest]
    if not len(suspects := np.flatnonzero(strangers.any(axis=1))):
        return []
    message = (
        f"The partners found for {named(group.ids[place] for place in suspects)} are not all "
        "cointegrated with one another, as true ones would be. A noisy series pairs with "
        "unrelated ones more often than `adjust` allows for, so trust only the strongest pair "
        "of each of these."
    )
    return [Notice(code="inconsistent_pairs", message=message)]


def _untested(group: Group, left: Integers, right: Integers) -> Notice:
    shown = zip(left[:_PAIRS_NAMED], right[:_PAIRS_NAMED], strict=True)
    examples = in_words(f"{quoted(group.ids[a])} with {quoted(group.ids[b])}" for a, b in shown)
    return Notice(
        code="untested_pairs",
        message=f"Pairs that their lags and the deterministic terms fit exactly were left out: "
        f"{len(left):,}, such as {examples}.",
    )
