"""A screen of all pairs, cut into tiles: the pairs between two bands of the series."""

import io
import math
from collections.abc import Iterator, Sequence
from typing import ClassVar, Literal

import numpy as np
import orjson

from unitroot.data.group import Group, prepare_group
from unitroot.data.members import GroupSeries
from unitroot.data.sample import Sample
from unitroot.data.series import Series
from unitroot.kernels.compiler import Floats
from unitroot.methods.engine import Engine
from unitroot.models import Notice
from unitroot.results.pairs import PairsResult
from unitroot.simulation.pairs import REQUIREMENTS, PairsOptions, Screen, Tile
from unitroot_service.features.jobs.export import Row, stored_rows
from unitroot_service.features.jobs.kind import Chunk, Kind, Plan
from unitroot_service.features.jobs.records import JobRecord
from unitroot_service.http import examples
from unitroot_service.http.body import dump_json
from unitroot_service.http.limits import check_lags, check_length
from unitroot_service.settings import Settings

# A row of the result as JSON, without its names.
_ROW_BYTES = 250
_STATISTIC = np.dtype("<f8")


class PairsJob(PairsOptions):
    """Tests every pair among up to 2,000 series for cointegration, and lists the best."""

    kind: Literal["pairs"] = "pairs"
    """Always `pairs`."""
    series: list[GroupSeries]
    """The series. Dated ones are aligned on their common dates, and undated ones must be equally
    long."""


class PairsSummary(PairsOptions):
    """A pairs job's request. Its series are left out, to keep polling light."""

    kind: Literal["pairs"] = "pairs"
    """Always `pairs`."""
    series_count: int
    """How many series were sent."""


class PairsKind(Kind[PairsJob]):
    """The inputs are the bands of prepared series, then their names, scales and warnings."""

    request_type = PairsJob
    summary_type = PairsSummary
    result_type = PairsResult
    example: ClassVar = {
        "kind": "pairs",
        "series": [
            {"id": "consumption", "values": examples.CONSUMPTION},
            {"id": "income", "values": examples.INCOME},
            {"id": "real_gdp", "values": examples.REAL_GDP},
        ],
        "transform": "log",
        "test": {"test": "engle-granger", "trend": "ct"},
    }

    def plan(self, request: PairsJob, engine: Engine, settings: Settings) -> Plan:
        check_lags(request.test, settings, "test")
        for index, series in enumerate(request.series):
            check_length(series.values, settings, "series", index, "values")
        group = prepare_group([series.member() for series in request.series], request, REQUIREMENTS)
        screen, count = Screen(request, group.shape.nobs, engine), len(group.ids)
        bands, pairs = screen.bands(group.values), math.comb(count, 2)
        labels = {
            "ids": group.ids,
            "exponents": group.exponents,
            "notices": [notice.model_dump() for notice in group.notices],
        }
        row_bytes = _ROW_BYTES + 2 * max(map(len, group.ids))
        return Plan(
            request,
            chunks=math.comb(len(bands) + 1, 2),
            seconds=screen.cost(count),
            output_bytes=max(pairs * _STATISTIC.itemsize, min(pairs, request.top) * row_bytes),
            inputs=[*map(_packed, bands), orjson.dumps(labels)],
            remedy="Send fewer or shorter series, or fix `lags`.",
        )

    def inputs_of(self, job: JobRecord, number: int) -> Sequence[int]:
        return Tile.numbered(number)

    def run_chunk(self, chunk: Chunk, engine: Engine) -> bytes:
        firsts, seconds = map(_unpacked, chunk.inputs)
        screen = Screen(_options(chunk.job), firsts.shape[1], engine)
        statistics = screen.statistics(Tile.numbered(chunk.number), firsts, seconds)
        return statistics.astype(_STATISTIC).tobytes()

    def merge(
        self, job: JobRecord, inputs: Sequence[bytes], outputs: Sequence[bytes], engine: Engine
    ) -> bytes:
        options, labels = _options(job), orjson.loads(inputs[-1])
        bands = [_unpacked(piece) for piece in inputs[:-1]]
        values, sizes = np.vstack(bands), [len(band) for band in bands]
        members = [
            Series(Sample(row[np.newaxis]), options, [], exponent=exponent)
            for row, exponent in zip(values, labels["exponents"], strict=True)
        ]
        group = Group(tuple(labels["ids"]), members, [Notice(**one) for one in labels["notices"]])
        statistics = np.concatenate([np.frombuffer(output, _STATISTIC) for output in outputs])
        return dump_json(Screen(options, values.shape[1], engine).finish(group, sizes, statistics))

    def csv_rows(self, result: bytes) -> Iterator[Row]:
        for row in stored_rows(result, "rows"):
            first, second = row.pop("ids")
            yield {"first_id": first, "second_id": second, **row}


def _options(job: JobRecord) -> PairsSummary:
    return PairsSummary.parse(orjson.loads(job.request))


def _packed(band: Floats) -> bytes:
    file = io.BytesIO()
    np.save(file, band)
    return file.getvalue()


def _unpacked(piece: bytes) -> Floats:
    band: Floats = np.load(io.BytesIO(piece), allow_pickle=False)
    return band
