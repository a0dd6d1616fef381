"""What a kind of job has to supply. A kind calls the core, and never touches Redis."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, Generic, TypeVar

import orjson
from pydantic import BaseModel, TypeAdapter, ValidationError
from pydantic_core import from_json, to_json

from unitroot.interrupt import Meter
from unitroot.methods.engine import Engine
from unitroot_service.features.jobs.export import Row
from unitroot_service.features.jobs.records import FORMAT, JobRecord
from unitroot_service.settings import Settings

Request = TypeVar("Request", bound=BaseModel)


@dataclass(frozen=True)
class Plan:
    """A request that is cut into chunks. Aim at a second each: other jobs wait for one."""

    request: BaseModel
    """With its seed drawn. It is stored with `series_count` in place of any `series`."""
    chunks: int
    seconds: float
    """Estimated core-seconds in all. They are held to the limit, and decide whose turn it is."""
    output_bytes: int
    """About what Redis must hold for all the chunks' outputs, or for the result if that is more."""
    inputs: Sequence[bytes] = ()
    """The series, in pieces that chunks can ask for by position: see `pack_series`."""
    remedy: str = "Split it into several jobs."
    """What to tell a caller whose job would take too long."""


@dataclass(frozen=True)
class Chunk:
    job: JobRecord
    number: int
    inputs: Sequence[bytes]
    """Those that `Kind.inputs_of` named, in its order."""
    meter: Meter = field(default_factory=Meter)
    """A chunk that can take long sets `meter.expected`, to show progress within it."""


class Kind(ABC, Generic[Request]):
    """A chunk may run twice, anywhere and in any order, and must give the same output each time.

    `UnitRootError` refuses a request in `plan`, and fails the job with its code afterwards.
    """

    request_type: type[Request]
    """The body of `POST /v1/jobs`, whose `kind` is a literal with a default."""
    summary_type: type[BaseModel]
    """The request as a job shows it."""
    result_type: type[BaseModel]
    example: ClassVar[dict[str, Any]]
    """A small request that works as it is."""
    adds_up = False
    """Whether outputs are combined by `add_up` as they arrive, so that Redis holds only a few."""
    rows: TypeAdapter[Any] | None = None
    """What an output holds, if that is JSON that goes into the result and so may gain fields."""

    @property
    def name(self) -> str:
        return str(self.request_type.model_fields["kind"].default)

    @abstractmethod
    def plan(self, request: Request, engine: Engine, settings: Settings) -> Plan:
        """Check the kind's own limits, and cut the work."""

    def inputs_of(self, job: JobRecord, number: int) -> Sequence[int]:
        """The positions in `Plan.inputs` that a chunk reads."""
        return [number]

    @abstractmethod
    def run_chunk(self, chunk: Chunk, engine: Engine) -> bytes:
        """The chunk's output, in any format. Call `checkpoint` in loops, so that it can stop."""

    def add_up(self, outputs: Sequence[bytes]) -> bytes:
        """One output that stands for these, the same in any order and grouping."""
        raise NotImplementedError

    def renewed(
        self, job: JobRecord, inputs: Sequence[bytes], outputs: Sequence[bytes], engine: Engine
    ) -> Iterator[bytes]:
        """The outputs, with those that an earlier release left in another shape made again."""
        for number, output in enumerate(outputs):
            if self.rows is None or job.stored_by >= FORMAT or _round_trips(output, self.rows):
                yield output
            else:
                own = [inputs[position] for position in self.inputs_of(job, number)]
                yield self.run_chunk(Chunk(job, number, own), engine)

    @abstractmethod
    def merge(
        self, job: JobRecord, inputs: Sequence[bytes], outputs: Sequence[bytes], engine: Engine
    ) -> bytes:
        """The result as JSON, from all the inputs and all the outputs in order."""

    @abstractmethod
    def csv_rows(self, result: bytes) -> Iterator[Row]:
        """The result as flat rows that have the same keys: see `export.stored_rows`."""


def _round_trips(output: bytes, rows: TypeAdapter[Any]) -> bool:
    try:
        return bool(from_json(to_json(rows.validate_json(output))) == from_json(output))
    except ValidationError:
        return False


def pack_series(series: Iterable[BaseModel]) -> bytes:
    """One of `Plan.inputs`."""
    # Releases without a series' own `period` wrote none, and their keys hash these bytes.
    fields = ({name: its for name, its in one if name != "period" or its} for one in series)
    # A model would write Infinity as null, turning a bad series into one with a gap.
    return b"[%s]" % b",".join(to_json(one, inf_nan_mode="constants") for one in fields)


def joined_results(outputs: Sequence[bytes], **fields: object) -> bytes:
    """For outputs that are JSON lists of at least one row, where no row bears on another."""
    rows = b",".join(output[1:-1] for output in outputs)
    rest = b"".join(b",%s:%s" % (to_json(name), to_json(value)) for name, value in fields.items())
    return b'{"results":[%s]%s}' % (rows, rest)


def request_with_series(job: JobRecord, inputs: Sequence[bytes]) -> dict[str, Any]:
    """The job's request, ready to parse, with the series of these inputs alone."""
    options = orjson.loads(job.request)
    del options["series_count"]
    series = [one for piece in inputs for one in from_json(piece, allow_inf_nan=True)]
    return {**options, "series": series}
