"""One test on many windows of each series in a block, and the null of their smallest p-value."""

from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from unitroot import costs
from unitroot.data.sample import Sample, Shape
from unitroot.errors import UnitRootError
from unitroot.inference.distributions import NullDistribution, Tabulated
from unitroot.inference.runner import Judge
from unitroot.inference.spec import Spec
from unitroot.inference.tables.simulate import Quantiles, block_sizes, seed_of, tabulate
from unitroot.interrupt import checkpoint
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.draws import generator
from unitroot.kernels.rolling_adf import rolling_adf, sums_a_row
from unitroot.kernels.vectors import ROUNDING_ERROR, rescale
from unitroot.methods.engine import Engine
from unitroot.methods.univariate.adf import Adf
from unitroot.parts.lags import LagRule

# Each length of an expanding window has a plan and a null of its own.
_MOST_LENGTHS = 3000
_LENGTH_SECONDS = 6e-4
# The simulation takes as many draws as fit the time, within these bounds.
_SIMULATION_SECONDS, _FEWEST_DRAWS, _MOST_DRAWS = 1.0, 2000, 20_000
_DRAWS_BEYOND = 20
_BLOCK_SECONDS, _CALL_SECONDS = 0.2, 6e-5
# Running sums pay where windows overlap this many times, and while they fit this many values.
_LEAST_OVERLAP, _MOST_SUMS, _MOST_LAGS = 8, 2**22, 40


class Found(NamedTuple):
    """Each as (rows, windows). NaN where a window cannot be tested, or the test has no lags."""

    statistics: Floats
    lags: Floats


class _Length(NamedTuple):
    """The windows that are equally long."""

    judge: Judge
    windows: slice


def _p_values(null: NullDistribution, statistics: Floats) -> Floats:
    p_values, known = np.full(statistics.shape, np.nan), np.isfinite(statistics)
    if isinstance(null, Tabulated):
        p_values[known] = null.p_values(statistics[known])
    else:
        p_values[known] = [null.p_value(value) for value in statistics[known].tolist()]
    return p_values


def window_count(nobs: int, window: int, step: int) -> int:
    return (nobs - window) // step + 1


class WindowedTest:
    """Windows are laid from the first value, so that later values only add to them."""

    def __init__(
        self, engine: Engine, spec: Spec, window: int, step: int, count: int, expanding: bool
    ) -> None:
        """`window` counts the values that are tested. Raises if the options do not fit it."""
        if expanding and count > _MOST_LENGTHS:
            raise UnitRootError(
                "too_large",
                f"There would be {count:,} expanding windows, and the limit is {_MOST_LENGTHS:,}. "
                f"Raise `step` to {-(-count * step // _MOST_LENGTHS)}.",
                ("step",),
            )
        moves = step * np.arange(count)
        self.firsts: Integers = 0 * moves if expanding else moves
        self.lengths: Integers = window + moves - self.firsts
        self._source, self._nobs, self._step = engine.source, window + int(moves[-1]), step
        parts = [slice(at, at + 1) for at in range(count)] if expanding else [slice(0, count)]
        self._by_length = [
            _Length(engine.runner(spec, Shape(int(self.lengths[part.start]))).judge, part)
            for part in parts
        ]
        self._procedure = self._by_length[0].judge.procedure
        self._updated = self._updated_runs()
        self.draw_cost = self._procedure.null.drawing_cost(Shape(self._nobs)) + self._cost()
        affordable = min(int(_SIMULATION_SECONDS / self.draw_cost), _MOST_DRAWS)
        self.draws = max(affordable, _FEWEST_DRAWS, round(_DRAWS_BEYOND / spec.level))
        options = sorted(spec.options().items())
        layout = (spec.inference, window, step, count, expanding, self.draws)
        self.key = f"rolling|{spec.test}|{options}|{layout}"

    def judge(self, window: int) -> Judge:
        return self._by_length[min(window, len(self._by_length) - 1)].judge

    def _updated_runs(self) -> list[tuple[LagRule, slice]]:
        """The runs of windows with one lag rule, if ADF's cross-products can be updated."""
        rules = []
        for judge, _ in self._by_length:
            statistic = judge.procedure.statistic
            if type(statistic) is not Adf or judge.procedure.pattern:
                return []
            rules.append(statistic.lags)
        last = rules[-1]
        fits = (
            last.most <= _MOST_LAGS
            and 2 * last.nobs * sums_a_row(last.terms, last.most) <= _MOST_SUMS
        )
        if not fits or self._step * _LEAST_OVERLAP > last.nobs:
            return []
        runs = []
        for _, alike in groupby(
            zip(rules, self._by_length, strict=True), lambda pair: pair[0].search
        ):
            pairs = list(alike)
            runs.append((pairs[-1][0], slice(pairs[0][1].windows.start, pairs[-1][1].windows.stop)))
        return runs

    def _cost(self) -> float:
        """The estimated seconds of all the windows of one drawn series."""
        seconds = 0.0
        for rule, part in self._updated:
            count = part.stop - part.start
            # What a regression costs once its cross-products are there.
            fits = costs.regression(0, rule.most) * 0.7 + costs.regression(0, rule.typical) * 0.3
            rows = rule.nobs + 2 * count * self._step
            seconds += count * fits + costs.passes(rows, sums_a_row(rule.terms, rule.most))
        if self._updated:
            return seconds
        return sum(
            (part.stop - part.start)
            * (judge.procedure.cost() + costs.passes(judge.procedure.shape.nobs, 2))
            for judge, part in self._by_length
        )

    def costs(self) -> tuple[float, dict[str, float]]:
        """The estimated seconds of one series, and of each table that series like it share."""
        testing, tables = 0.0, {self.key: self.draws * self.draw_cost}
        for judge, part in self._by_length:
            testing += _LENGTH_SECONDS + (part.stop - part.start) * judge.procedure.cost_at_most()
            tables |= {table.name: table.cost for table, _ in judge.tables.plan.blend}
        if not self._updated:
            blocks = len(self._blocks())
            tables[self.key] += blocks * len(self._by_length) * _CALL_SECONDS
        return testing, tables

    @np.errstate(all="ignore")
    def evaluate(self, block: Floats, differences: int = 0) -> Found:
        """Each window spans `differences` more values of the block, and is scaled on its own."""
        shape = (len(block), len(self.firsts))
        found = Found(np.full(shape, np.nan), np.full(shape, np.nan))
        for rule, part in () if differences else self._updated:
            taus, rhos, found.lags[:, part] = rolling_adf(
                block, rule.terms, rule.search, self.firsts[part], self.lengths[part]
            )
            found.statistics[:, part] = taus if self._procedure.form == "tau" else rhos
        is_open = np.isnan(found.statistics)
        open_windows = np.asarray(is_open.any(axis=0))
        for judge, part in self._by_length:
            if open_windows[part].any():
                rows, windows = np.nonzero(is_open[:, part])
                self._test(judge, block, differences, (rows, part.start + windows), found)
        return found

    def _test(
        self,
        judge: Judge,
        block: Floats,
        differences: int,
        chosen: tuple[Integers, Integers],
        found: Found,
    ) -> None:
        procedure, done = judge.procedure, 0
        views = sliding_window_view(block, procedure.shape.nobs + differences, axis=1)
        for count in block_sizes(len(chosen[0]), procedure.shape.nobs):
            rows, windows = (each[done : done + count] for each in chosen)
            values = np.ascontiguousarray(views[rows, self.firsts[windows]])
            rescale(values, True)
            values = np.diff(values, differences)
            varies = np.abs(values - values[:, :1]).max(axis=1) > ROUNDING_ERROR
            rows, windows, done = rows[varies], windows[varies], done + count
            if len(rows):
                outcome = procedure.evaluate(Sample(values[varies]))
                statistics = outcome.statistics[procedure.form]
                found.statistics[rows, windows] = np.where(np.isinf(statistics), np.nan, statistics)
                found.lags[rows, windows] = np.nan if outcome.lags is None else outcome.lags

    def _nulls(self) -> list[tuple[NullDistribution, slice]]:
        return [(judge.tables.null(), part) for judge, part in self._by_length]

    def p_values(self, statistics: Floats) -> Floats:
        """Of one series' windows."""
        return np.concatenate([_p_values(null, statistics[part]) for null, part in self._nulls()])

    def _blocks(self) -> list[int]:
        """The rows of each block of draws. Few, since each length is a call, but soon stopped."""
        rows = max(1, min(int(_BLOCK_SECONDS / self.draw_cost), 2**19 // self._nobs))
        return [min(rows, self.draws - start) for start in range(0, self.draws, rows)]

    def extremes(self, block: Floats) -> Floats:
        """Each row's lowest and highest statistic at each length, as (2, rows, lengths). Only
        those can have the smallest p-value."""
        statistics = self.evaluate(block).statistics
        starts = [part.start for _, part in self._by_length]
        return np.array([end.reduceat(statistics, starts, axis=1) for end in (np.fmin, np.fmax)])

    def least_p_values(self, extremes: Floats) -> Floats:
        least = np.full(extremes.shape[1], np.nan)
        for length, (null, _) in enumerate(self._nulls()):
            least = np.fmin(least, np.fmin(*_p_values(null, extremes[..., length])))
        return least

    def _simulate(self) -> Quantiles:
        rng, shape, extremes = generator(seed_of(self.key)), Shape(self._nobs), []
        for rows in self._blocks():
            extremes.append(self.extremes(self._procedure.null.draw(rng, rows, shape, None).values))
            checkpoint(rows * self.draw_cost)
        return tabulate(np.log(self.least_p_values(np.concatenate(extremes, axis=1))))

    def overall_null(self) -> Tabulated:
        """That of the logarithm of the smallest p-value, with the test's null in every window."""
        table = self._source.load(self.key, self._simulate)
        return Tabulated(table.astype(np.float64), self.draws, "lower", False)
