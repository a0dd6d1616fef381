"""A screen of all pairs, cut into tiles: the pairs between two bands of the series."""

import io
import math
from collections.abc import Iterator, Sequence
from typing import Any, ClassVar, Literal

import numpy as np
import orjson

from unitroot.data.group import Group
from unitroot.data.members import GroupSeries
from unitroot.data.sample import Sample
from unitroot.data.series import Series
from unitroot.methods.engine import Engine
from unitroot.models import Notice
from unitroot.results.pairs import PairsResult
from unitroot.simulation.pairs import PairsOptions, Screen, prepare_members
from unitroot.simulation.pairs.bands import Band, Tile, tile_count
from unitroot_service.features.jobs.export import Row, stored_rows
from unitroot_service.features.jobs.kind import Chunk, Kind, Plan
from unitroot_service.features.jobs.records import JobRecord
from unitroot_service.http import examples
from unitroot_service.http.body import dump_json
from unitroot_service.http.limits import check_lags, check_length
from unitroot_service.settings import Settings

# A row of the result as JSON, without its names.
_ROW_BYTES = 310
_STATISTIC = np.dtype("<f8")


class PairsJob(PairsOptions):
    """Tests every pair among up to 2,000 series for cointegration, and lists the best."""

    kind: Literal["pairs"] = "pairs"
    """Always `pairs`."""
    series: list[GroupSeries]
    """The series. Dated ones are aligned by their dates, and undated ones must be equally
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
        group = prepare_members([series.member() for series in request.series], request)
        screen, whole = Screen(request, group.shape.nobs, engine), Band.of(group)
        bands, pairs = screen.bands(whole), math.comb(len(group.ids), 2)
        labels = {
            "ids": group.ids,
            "exponents": group.exponents,
            "notices": [notice.model_dump() for notice in group.notices],
            "periods": [member.calendar_periods for member in group.members],
        }
        row_bytes = _ROW_BYTES + 2 * max(map(len, group.ids))
        return Plan(
            request,
            chunks=tile_count(len(bands)),
            seconds=screen.cost(whole),
            output_bytes=max(pairs * _STATISTIC.itemsize, min(pairs, request.top) * row_bytes),
            inputs=[*map(_packed, bands), orjson.dumps(labels)],
            remedy="Send fewer or shorter series, or fix `lags`.",
        )

    def inputs_of(self, job: JobRecord, number: int) -> Sequence[int]:
        return Tile.numbered(number)

    def run_chunk(self, chunk: Chunk, engine: Engine) -> bytes:
        firsts, seconds = map(_unpacked, chunk.inputs)
        screen = Screen(_options(chunk.job), firsts.values.shape[1], engine)
        statistics = screen.statistics(Tile.numbered(chunk.number), firsts, seconds)
        return statistics.astype(_STATISTIC).tobytes()

    def merge(
        self, job: JobRecord, inputs: Sequence[bytes], outputs: Sequence[bytes], engine: Engine
    ) -> bytes:
        options, labels = _options(job), orjson.loads(inputs[-1])
        bands = [_unpacked(piece) for piece in inputs[:-1]]
        group = _group(Band.joined(bands), labels, options)
        statistics = np.concatenate([np.frombuffer(output, _STATISTIC) for output in outputs])
        return dump_json(Screen(options, group.shape.nobs, engine).finish(group, bands, statistics))

    def csv_rows(self, result: bytes) -> Iterator[Row]:
        for row in stored_rows(result, "rows"):
            first, second = row.pop("ids")
            yield {"first_id": first, "second_id": second, **row}


def _options(job: JobRecord) -> PairsSummary:
    """Before format 3 there was no `direction`, and each pair was tested one way."""
    return PairsSummary.parse({"direction": "first"} | orjson.loads(job.request))


def _group(whole: Band, labels: dict[str, Any], options: PairsOptions) -> Group:
    """As much of the prepared group as its warnings need."""
    periods = labels.get("periods") or [()] * len(whole.values)
    members = [
        Series(
            Sample(values[np.newaxis]),
            options,
            [],
            calendar_periods=tuple(cycles),
            exponent=exponent,
            replaced=() if options.outliers == "replace" else None,
        )
        for values, exponent, cycles in zip(whole.rows(), labels["exponents"], periods, strict=True)
    ]
    return Group(tuple(labels["ids"]), members, [Notice(**one) for one in labels["notices"]])


def _packed(band: Band) -> bytes:
    file = io.BytesIO()
    np.save(file, band.values)
    if band.times is not None:
        np.save(file, band.times)
    return file.getvalue()


def _unpacked(piece: bytes) -> Band:
    file = io.BytesIO(piece)
    values = np.load(file, allow_pickle=False)
    return Band(values, np.load(file, allow_pickle=False) if file.tell() < len(piece) else None)
