"""Testing the pairs tile by tile, and ranking them all at the end."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from unitroot import costs
from unitroot.data.group import Group
from unitroot.data.members import named
from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.errors import UnitRootError
from unitroot.inference.procedure import Procedure
from unitroot.inference.roots.interval import half_life
from unitroot.inference.tables.null import TabulatedNull
from unitroot.inference.tables.plan import plan_tables
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.spreads import spread_roots
from unitroot.methods.catalogue import procedure_for
from unitroot.methods.cointegration.checks import Checks
from unitroot.methods.cointegration.family import unscaled, vectors_of
from unitroot.methods.cointegration.far_tail import GammaTailed
from unitroot.methods.engine import Engine
from unitroot.models import Notice
from unitroot.results.pairs import PairRow, PairsResult
from unitroot.simulation.batches import adjust_p_values
from unitroot.simulation.pairs.bands import Band, Tile, all_pairs, by_length, tile_count
from unitroot.simulation.pairs.notices import fitted_exactly, inconsistent, too_short
from unitroot.simulation.pairs.options import PairsOptions

_TILE_SECONDS = 1.0
# Setting up the test and its null at one more length.
_LENGTH_SECONDS = 2e-3
# Pairs of many lengths share nulls that must be simulated, at lengths this far apart.
_LENGTH_STEP = 1.15


class Screen:
    """One test of the pairs of a band, whose longest series has `nobs` values.

    A tile gives one statistic a pair: with two directions, the weaker.
    """

    def __init__(self, options: PairsOptions, nobs: int, engine: Engine) -> None:
        try:
            self._procedure = procedure_for(options.spec, Shape(nobs, 0, 2))
        except UnitRootError as error:
            is_its_own = error.field == ("series",) or (
                error.field == ("period",) and options.period
            )
            raise error if is_its_own else error.under("test") from None
        self._options, self._source = options, engine.source
        self._is_both = options.direction == "both"
        self._reverses = self._is_both and options.test.depends_on_order
        self._least = options.min_overlap if options.overlap == "pairwise" else 0
        reading = costs.passes(nobs, 8 if self._least else 1)
        self._pair_cost = (1 + self._reverses) * (self._procedure.cost() + reading)
        self._nulls: dict[int, TabulatedNull] = {}

    def cost(self, band: Band) -> float:
        """The estimated seconds of one core."""
        pairs, longest = math.comb(len(band.values), 2), self._procedure.shape.nobs
        lengths = [longest] if band.times is None else self._simulated_lengths()
        tables = sum(plan_tables(one).cost for one in map(self._at, lengths) if one)
        setting_up = 0.0 if band.times is None else min(pairs, longest) * _LENGTH_SECONDS
        return (pairs + min(pairs, self._options.top)) * self._pair_cost + tables + setting_up

    def bands(self, whole: Band) -> list[Band]:
        """Cut so that a tile takes about a second."""
        width = max(math.isqrt(int(_TILE_SECONDS / self._pair_cost)), 1)
        return whole.split(math.ceil(len(whole.values) / width))

    def statistics(self, tile: Tile, firsts: Band, seconds: Band) -> Floats:
        """Those of a tile, given its two bands; not finite where a pair cannot be tested."""
        left, right = tile.pairs(len(firsts.values), len(seconds.values))
        band, right = Band.joined([firsts, seconds]), right + len(firsts.values)
        weaker = np.minimum if self._procedure.tail == "upper" else np.maximum
        statistics = np.full(len(left), np.nan)
        for places, _, forward, reverse in self._tested(band, left, right):
            statistics[places] = weaker(forward.statistics[self._procedure.form], reverse)
        return statistics

    def run(self, group: Group, track: Callable[[range], Iterable[int]] = iter) -> PairsResult:
        """All the tiles in this thread, with the same result as a job."""
        bands = self.bands(Band.of(group))
        tiles = map(Tile.numbered, track(range(tile_count(len(bands)))))
        statistics = [
            self.statistics(tile, bands[tile.first], bands[tile.second]) for tile in tiles
        ]
        return self.finish(group, bands, np.concatenate(statistics))

    def finish(self, group: Group, bands: Sequence[Band], statistics: Floats) -> PairsResult:
        """From the statistics of all the tiles, in order."""
        options, procedure, ids, band = (
            self._options,
            self._procedure,
            group.ids,
            Band.joined(bands),
        )
        left, right = all_pairs([len(one.values) for one in bands])
        p_values, is_short = self._p_values(ids, band, left, right, statistics)
        tested, failed = int(np.isfinite(p_values).sum()), np.isnan(p_values) & ~is_short
        # P-values stop at 0.9999 and at 1e-300, where the statistics still differ.
        strengths = -statistics if procedure.tail == "upper" else statistics
        order = np.lexsort((strengths, p_values))[:tested]
        adjusted = adjust_p_values(p_values[order], options.adjust)
        best, found = order[: options.top], order[adjusted <= procedure.spec.level]
        rows = [
            PairRow(**row, adjusted_p_value=chance, reject=chance <= procedure.spec.level)
            for row, chance in zip(
                self._rows(group, band, left[best], right[best]), adjusted.tolist(), strict=False
            )
        ]
        warnings = [
            *group.notices,
            *self._null_notices(),
            *too_short(ids, left[is_short], right[is_short], self._least),
            *fitted_exactly(ids, left[failed], right[failed]),
            *inconsistent(ids, left[found], right[found]),
            *Checks(procedure, len(ids), is_screen=True).of_series(group),
        ]
        settings = {"test": procedure.test.name, "adjust": options.adjust} | procedure.settings
        return PairsResult(
            tested=tested,
            rejected=len(found),
            rows=rows,
            nobs=procedure.shape.nobs,
            settings=settings | options.settings(),
            warnings=warnings,
        )

    def _at(self, nobs: int) -> Procedure | None:
        """The test of a pair of this length, if it can be tested."""
        if nobs == self._procedure.shape.nobs:
            return self._procedure
        return self._procedure.variant(Shape(nobs, 0, 2)) if nobs >= self._least else None

    def _simulated_lengths(self) -> list[int]:
        """Longest first."""
        longest = self._procedure.shape.nobs
        count = 1 + math.floor(math.log(longest / self._least, _LENGTH_STEP))
        return [*(round(longest / _LENGTH_STEP**step) for step in range(count)), self._least]

    def _null(self, nobs: int) -> GammaTailed:
        """At this length, or if that is not shipped at the next shorter one of a few."""
        if nobs not in self._nulls:
            procedure = self._at(nobs)
            assert procedure is not None
            if procedure is not self._procedure and plan_tables(procedure).cost:
                shorter = next(length for length in self._simulated_lengths() if length <= nobs)
                procedure = self._at(shorter) or procedure
            self._nulls[nobs] = TabulatedNull(procedure, self._source)
        null = self._nulls[nobs].null()
        assert isinstance(null, GammaTailed)
        return null

    def _null_notices(self) -> list[Notice]:
        said = (notice for null in self._nulls.values() for notice in null.notices(None))
        return [*{notice.code: notice for notice in said}.values()]

    def _tested(
        self, band: Band, left: Integers, right: Integers
    ) -> Iterator[tuple[Integers, tuple[Procedure, Sample], Outcome, Floats]]:
        """Block by block: the places of its pairs, their test and data, their outcome, and their
        statistics the other way round."""
        for places, pairs in band.blocks(left, right):
            if procedure := self._at(pairs.shape[2]):
                sample = Sample(pairs)
                forward = reverse = procedure.evaluate(sample)
                if self._reverses:
                    reverse = procedure.evaluate(Sample(pairs[:, ::-1].copy()))
                yield places, (procedure, sample), forward, reverse.statistics[procedure.form]

    def _p_values(
        self, ids: Sequence[str], band: Band, left: Integers, right: Integers, statistics: Floats
    ) -> tuple[Floats, NDArray[np.bool_]]:
        """NaN where a pair was not tested; and whether that is because it is too short."""
        p_values, is_short = np.full(len(left), np.nan), np.ones(len(left), bool)
        lengths = band.shared_lengths(left, right)
        if lengths[odd := lengths.argmin()] < 0:
            raise UnitRootError(
                "invalid_request",
                f"Series {named([ids[left[odd]], ids[right[odd]]])} have their dates in different "
                "orders. Send every series oldest first.",
                ("series",),
            )
        for nobs, places in by_length(lengths):
            if self._at(nobs):
                is_short[places] = False
                tested = places[np.isfinite(statistics[places])]
                p_values[tested] = self._null(nobs).p_values(statistics[tested])
        return p_values, is_short

    def _rows(
        self, group: Group, band: Band, left: Integers, right: Integers
    ) -> list[dict[str, Any]]:
        """The fields of these pairs' rows that the other pairs have no part in."""
        rows: list[dict[str, Any]] = [{} for _ in left]
        for places, (procedure, sample), outcome, reverse in self._tested(band, left, right):
            nobs, statistics = procedure.shape.nobs, outcome.statistics[procedure.form]
            null, weights = self._null(nobs), vectors_of(outcome)[:, 0].copy()
            values = procedure.adjusted(sample).values
            roots = spread_roots(values, weights, procedure.statistic.terms)
            p_values, reverse_p_values = null.p_values(statistics), null.p_values(reverse)
            for row, place in enumerate(places.tolist()):
                first, second = int(left[place]), int(right[place])
                rows[place] = {
                    "ids": (group.ids[first], group.ids[second]),
                    "statistic": statistics[row],
                    "p_value": p_values[row],
                    "p_value_extrapolated": null.is_extrapolated(statistics[row]),
                    "reverse_p_value": reverse_p_values[row] if self._is_both else None,
                    "hedge_ratio": unscaled(group, -weights[row, 1], first, second),
                    "half_life": half_life(roots[row]),
                    "nobs": nobs,
                }
        return rows
