"""`overlap: own` for the tests that relate the units date by date."""

import hashlib
from collections.abc import Sequence
from functools import partial
from typing import Protocol, cast

import numpy as np

from unitroot.data.group import Group
from unitroot.data.members import named
from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.data.series import MIN_LENGTH
from unitroot.errors import UnitRootError
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables.plan import Plan, plan_of
from unitroot.inference.tables.simulate import Quantiles, block_sizes, tabulate
from unitroot.kernels.compiler import Floats
from unitroot.methods.panel.family import Length, OwnLengths, Span
from unitroot.methods.panel.tables import table_of_whole_panels

# Of a table with a row for each unit and a column for each date.
_MOST_CELLS = 20_000_000
_SECONDS_A_SPAN = 6e-5


class OverSpans(Protocol):
    def over_spans(self, spans: Sequence[Span], blocks: Sequence[Floats]) -> Outcome:
        """Each span has a block of (rows, its units, its length), with any pattern taken out."""

    def relating_cost(self, members: int, dates: int) -> float:
        """The seconds that one row takes, beyond those of a panel with common dates."""


def _spans(group: Group, lengths: Sequence[Length], places: Sequence[int]) -> list[Span]:
    """Of the units at `places`, which are numbered anew, as their dates are."""
    assert group.times
    procedures = {length.procedure.shape.nobs: length.procedure for length in lengths}
    times = [group.times[place] for place in places]
    dates, spans = np.unique(np.concatenate(times)), dict[bytes, Span]()
    for place, own in enumerate(times):
        span = Span([], dates.searchsorted(own), procedures[len(own)])
        spans.setdefault(own.tobytes(), span).places.append(place)
    return list(spans.values())


def _attendance(spans: Sequence[Span]) -> Floats:
    """How many units have each date."""
    counts = np.zeros(1 + max(span.times.max() for span in spans))
    for span in spans:
        counts[span.times] += len(span.places)
    return counts


def _checked_spans(group: Group, lengths: Sequence[Length]) -> list[Span]:
    spans = _spans(group, lengths, range(len(group.ids)))
    counts = _attendance(spans)
    alone = [span.places[0] for span in spans if (counts[span.times] > 1).sum() < MIN_LENGTH]
    if alone:
        raise UnitRootError(
            "series_too_short",
            f"This test relates each series to the others, and fewer than {MIN_LENGTH} dates of "
            f"{named(group.ids[place] for place in alone)} are shared with any. Check that the "
            "dates are spelled alike, or leave such series out.",
            ("series", alone[0]),
        )
    if len(counts) * len(group.ids) > max(_MOST_CELLS, 4 * counts.sum()):
        raise UnitRootError(
            "too_large",
            f"The {len(group.ids):,} series are spread thinly over {len(counts):,} dates. Test "
            "those that overlap together, or use `ips`.",
            ("series",),
        )
    return spans


@np.errstate(all="ignore")
def _evaluated(procedure: Procedure, spans: Sequence[Span], samples: Sequence[Sample]) -> Outcome:
    pairs = zip(spans, samples, strict=True)
    blocks = [span.procedure.adjusted(sample).values for span, sample in pairs]
    return cast(OverSpans, procedure.statistic).over_spans(spans, blocks)


def _outcome(procedure: Procedure, group: Group, lengths: Sequence[Length]) -> Outcome:
    if group.times is None:
        return procedure.evaluate(group.sample)
    spans, rows = _checked_spans(group, lengths), [one.sample.values for one in group.members]
    samples = [Sample(np.stack([rows[place] for place in span.places], axis=1)) for span in spans]
    return _evaluated(procedure, spans, samples)


def _simulate(
    procedure: Procedure, spans: Sequence[Span], draws: int, rng: np.random.Generator
) -> Quantiles:
    shapes, statistics = [Shape(len(span.times), 0, len(span.places)) for span in spans], []
    for rows in block_sizes(draws, sum(shape.size for shape in shapes) // 4):
        samples = [procedure.null.draw(rng, rows, shape, None) for shape in shapes]
        statistics.append(_evaluated(procedure, spans, samples).statistics[None])
    return tabulate(np.concatenate(statistics))


def _seconds(procedure: Procedure, spans: Sequence[Span]) -> float:
    """Those of one row among many, with its draws."""
    members, dates = sum(len(span.places) for span in spans), len(_attendance(spans))
    units = sum(len(span.places) * span.procedure.replication_cost() for span in spans)
    rows_at_once = max(200_000 // sum(len(span.places) * len(span.times) for span in spans), 1)
    relating = cast(OverSpans, procedure.statistic).relating_cost(members, dates)
    return units / procedure.shape.members + relating + _SECONDS_A_SPAN * len(spans) / rows_at_once


def _plan(most: int, procedure: Procedure, group: Group, lengths: Sequence[Length]) -> Plan:
    spans = _checked_spans(group, lengths)
    if len(group.ids) > most:
        # From the fullest date, so that they overlap.
        fullest = _attendance(spans).argmax()
        there = [place for span in spans if fullest in span.times for place in span.places]
        spans = _spans(group, lengths, there[:: -(-len(there) // most)])
    digest = hashlib.sha256()
    for span in spans:
        digest.update(np.append(span.times, -len(span.places)).tobytes())
    members, simulate = (
        sum(len(span.places) for span in spans),
        partial(_simulate, procedure, spans),
    )
    table = table_of_whole_panels(
        procedure, digest.digest(), members, _seconds(procedure, spans), simulate
    )
    return plan_of(procedure, [(table, 1.0)])


def _cost(procedure: Procedure, group: Group, lengths: Sequence[Length]) -> float:
    spans = _checked_spans(group, lengths)
    return _seconds(procedure, spans) + _SECONDS_A_SPAN * len(spans)


def on_own_spans(most_simulated: int) -> OwnLengths:
    """The null is simulated on the units' own dates, for at most this many of them."""
    return OwnLengths(_outcome, partial(_plan, most_simulated), _cost)
