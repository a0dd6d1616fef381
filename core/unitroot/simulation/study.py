"""What all studies share: chunks, seeds, and merging."""

import math
import secrets
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import Annotated, ClassVar

import numpy as np
from pydantic import Field

from unitroot.kernels.compiler import Floats
from unitroot.kernels.draws import generator
from unitroot.methods.engine import Engine
from unitroot.models import SEED_LIMIT, Input, Notice, Seed
from unitroot.results.studies import StudyResult
from unitroot.simulation.histogram import Bins, Histogram, Tally, flatten, histograms

Replications = Annotated[
    int, Field(ge=100, le=10**12, description="The number of simulated series.")
]

_CHUNK_SECONDS = 0.75
# Values wait in memory until this many can be binned at once.
_MOST_PENDING = 200_000


class Study(Input):
    """A chunk's draws depend only on the seed and its index, and its summary is integer counts.
    So chunks may run twice, anywhere and in any order, and add up to the same result."""

    bins: ClassVar[Bins] = Bins(6)

    kind: str
    """The kind of job."""
    replications: Replications = 10_000
    seed: Seed | None = None
    """The seed of the draws. Absent: one is chosen and reported."""

    def replication_cost(self) -> float:
        """The estimated seconds of one replication."""
        raise NotImplementedError

    def simulate(
        self, rng: np.random.Generator, replications: int, engine: Engine
    ) -> Iterator[tuple[str, Floats]]:
        """Blocks of values, each with the name of the histogram that counts it."""
        raise NotImplementedError

    def summarize(self, counted: dict[str, Histogram]) -> StudyResult:
        raise NotImplementedError

    def cost(self) -> float:
        return self.replications * self.replication_cost()

    def chunk_count(self) -> int:
        return min(math.ceil(self.cost() / _CHUNK_SECONDS), self.replications)

    @property
    def known_seed(self) -> int:
        if self.seed is None:
            raise RuntimeError("A study needs its seed before it runs.")
        return self.seed

    def run_chunk(self, index: int, engine: Engine) -> Tally:
        size, larger = divmod(self.replications, self.chunk_count())
        blocks = self.simulate(generator(self.known_seed, index), size + (index < larger), engine)
        counts: dict[str, Counter[int]] = defaultdict(Counter)
        for pending in _gathered(blocks):
            for name, values in pending.items():
                counts[name].update(self.bins.count(np.concatenate(values)))
        return {key: n for name in counts for key, n in flatten(name, counts[name]).items()}

    def finish(self, total: Tally) -> StudyResult:
        return self.summarize(histograms(self.bins, total))

    def run(self, engine: Engine, track: Callable[[range], Iterable[int]] = iter) -> StudyResult:
        """All the chunks in this thread, with the same result as a job."""
        if self.seed is None:
            seeded = self.model_copy(update={"seed": secrets.randbelow(SEED_LIMIT)})
            return seeded.run(engine, track)
        total: Counter[str] = Counter()
        for index in track(range(self.chunk_count())):
            total.update(self.run_chunk(index, engine))
        return self.finish(total)

    def unanswered(self, counted: dict[str, Histogram], consequence: str) -> list[Notice]:
        """A warning if some simulated series had no statistic."""
        fewest = min((histogram.total for histogram in counted.values()), default=0)
        if fewest == self.replications:
            return []
        message = (
            f"Up to {self.replications - fewest} of the {self.replications} simulated series were "
            f"fitted exactly, or lost their errors to rounding, and {consequence}."
        )
        return [Notice(code="unanswered_draws", message=message)]


def _gathered(blocks: Iterator[tuple[str, Floats]]) -> Iterator[dict[str, list[Floats]]]:
    pending: dict[str, list[Floats]] = defaultdict(list)
    waiting = 0
    for name, values in blocks:
        pending[name].append(values)
        waiting += len(values)
        if waiting >= _MOST_PENDING:
            yield pending
            pending, waiting = defaultdict(list), 0
    yield pending
