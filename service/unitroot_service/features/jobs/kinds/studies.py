"""Simulation studies, whose chunks give tallies of integer counts."""

import secrets
from abc import abstractmethod
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import ClassVar, TypeVar

import orjson

from unitroot.errors import UnitRootError
from unitroot.methods.engine import Engine
from unitroot.models import SEED_LIMIT
from unitroot.simulation.studies import (
    CriticalValuesStudy,
    EnvelopeResult,
    EnvelopeStudy,
    PowerResult,
    PowerStudy,
    QuantilesResult,
)
from unitroot_service.features.jobs.export import Row, stored_rows
from unitroot_service.features.jobs.kind import Chunk, Kind, Plan
from unitroot_service.features.jobs.records import JobRecord
from unitroot_service.http.body import dump_json
from unitroot_service.http.limits import check_lags, check_length
from unitroot_service.settings import Settings

Study = TypeVar("Study", bound=CriticalValuesStudy | PowerStudy | EnvelopeStudy)

# A histogram of a statistic, as JSON; and a row of a result, or the counts behind it.
_HISTOGRAM_BYTES = 40_000
_ROW_BYTES = 200


class _StudyKind(Kind[Study]):
    adds_up = True
    rows_field = "rows"

    def check_tests(self, study: Study, settings: Settings) -> None:
        """Hold the study's tests, if it has any, to the service's limits."""

    @abstractmethod
    def tally_bytes(self, study: Study) -> int: ...

    def plan(self, request: Study, engine: Engine, settings: Settings) -> Plan:
        self.check_tests(request, settings)
        check_length(range(request.nobs), settings, "nobs")
        seed = secrets.randbelow(SEED_LIMIT) if request.seed is None else request.seed
        return Plan(
            request.model_copy(update={"seed": seed}),
            chunks=request.chunk_count(),
            seconds=request.cost(),
            output_bytes=self.tally_bytes(request),
            remedy="Ask for fewer replications, or split it into several jobs.",
        )

    def inputs_of(self, job: JobRecord, number: int) -> Sequence[int]:
        return ()

    def run_chunk(self, chunk: Chunk, engine: Engine) -> bytes:
        tally = self._study(chunk.job).run_chunk(chunk.number, engine)
        return orjson.dumps({"chunks": 1, "tally": tally})

    def add_up(self, outputs: Sequence[bytes]) -> bytes:
        chunks, tally = 0, Counter[str]()
        for partial_sum in map(orjson.loads, outputs):
            chunks += partial_sum["chunks"]
            tally.update(partial_sum["tally"])
        return orjson.dumps({"chunks": chunks, "tally": tally}, option=orjson.OPT_SORT_KEYS)

    def merge(
        self, job: JobRecord, inputs: Sequence[bytes], outputs: Sequence[bytes], engine: Engine
    ) -> bytes:
        total = orjson.loads(self.add_up(outputs))
        if total["chunks"] != job.chunks:
            raise LookupError("Some of the study's chunks are gone from Redis")
        return dump_json(self._study(job).finish(total["tally"]))

    def csv_rows(self, result: bytes) -> Iterator[Row]:
        return stored_rows(result, self.rows_field)

    def _study(self, job: JobRecord) -> Study:
        study = self.request_type.model_validate(orjson.loads(job.request))
        if study.chunk_count() != job.chunks:
            raise UnitRootError(
                "invalid_request",
                "The release that accepted this job cut it into chunks differently from the one "
                "that is running it, so its figures would be wrong. Submit it again.",
            )
        return study  # type: ignore[return-value]


class CriticalValuesKind(_StudyKind[CriticalValuesStudy]):
    request_type = summary_type = CriticalValuesStudy
    result_type = QuantilesResult
    rows_field = "quantiles"
    example: ClassVar = {
        "kind": "critical_values",
        "test": {"test": "adf", "trend": "ct", "lag_method": "bic"},
        "nobs": 80,
        "probabilities": [0.01, 0.05, 0.1],
        "replications": 50_000,
        "seed": 1,
    }

    def check_tests(self, study: CriticalValuesStudy, settings: Settings) -> None:
        check_lags(study.test, settings, "test")

    def tally_bytes(self, study: CriticalValuesStudy) -> int:
        # Its bins are four times as fine as the others'.
        return 4 * _HISTOGRAM_BYTES


class PowerKind(_StudyKind[PowerStudy]):
    request_type = summary_type = PowerStudy
    result_type = PowerResult
    example: ClassVar = {
        "kind": "power",
        "tests": [{"test": "adf", "lags": 0}, {"test": "dfgls", "lags": 0}],
        "nobs": 100,
        "c": [0, -5, -10, -20],
        "replications": 10_000,
        "seed": 1,
    }

    def check_tests(self, study: PowerStudy, settings: Settings) -> None:
        for index, spec in enumerate(study.tests):
            check_lags(spec, settings, "tests", index)

    def tally_bytes(self, study: PowerStudy) -> int:
        rows = len(study.tests) * (len(study.rho or study.c or ()) + 1)
        return rows * (_HISTOGRAM_BYTES if study.size_adjusted else _ROW_BYTES)


class EnvelopeKind(_StudyKind[EnvelopeStudy]):
    request_type = summary_type = EnvelopeStudy
    result_type = EnvelopeResult
    example: ClassVar = {
        "kind": "power_envelope",
        "trend": "c",
        "c": [-5, -10, -20],
        "replications": 10_000,
        "seed": 1,
    }

    def tally_bytes(self, study: EnvelopeStudy) -> int:
        return 2 * len(study.c) * _HISTOGRAM_BYTES
