"""Which release's clients can read a request back, and when two requests are the same one."""

import hashlib
from typing import Any

import orjson
import pytest
from pydantic import BaseModel, TypeAdapter

from unitroot_service.features.jobs.formats import Summary, oldest_format
from unitroot_service.features.jobs.formats.earlier_fingerprints import is_repeat
from unitroot_service.features.jobs.kind import Chunk, Kind
from unitroot_service.features.jobs.kinds import KINDS
from unitroot_service.features.jobs.kinds.analysis import AnalysisJob
from unitroot_service.features.jobs.kinds.batch import BatchJob
from unitroot_service.features.jobs.planning import fingerprint
from unitroot_service.features.jobs.records import FORMAT, JobRecord

ADF = {"test": "adf", "trend": "ct", "lags": 2}
POWER = {"kind": "power", "tests": [ADF], "process": {"innovations": "t", "ar": [0.5]}}
SERIES = [{"id": name, "values": [1.0, 3.0, None, 2.0]} for name in "ab"]
BATCH = {"series": SERIES, "tests": [{"test": "adf"}]}


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({}, 1),
        ({"tests": [ADF, {"test": "hegy"}]}, 2),
        ({"tests": [ADF | {"inference": "auto"}]}, 2),
        ({"tests": [ADF | {"period": 4}]}, 2),
        ({"tests": [{"test": "perron", "break_after_date": "any text"}]}, 2),
        ({"process": {"seasons": {"period": 4}}}, 2),
        ({"kind": "unheard_of"}, FORMAT),
        ({"tests": [ADF, {"test": "unheard-of"}]}, FORMAT),
        ({"tests": [{"test": "kpss", "inference": "bootstrap"}]}, FORMAT),
        ({"tests": [ADF | {"lags": "auto"}]}, FORMAT),
        ({"tests": [ADF | {"lags": [1, 12]}]}, FORMAT),
        ({"tests": [ADF | {"lags": 1.5}]}, FORMAT),
        ({"tests": [{"test": "lee-strazicich", "breaks": 3}]}, FORMAT),
        ({"process": {"innovations": "cauchy"}}, FORMAT),
        ({"process": {"ar": [0.01] * 61}}, FORMAT),
        ({"colour": "red"}, FORMAT),
    ],
)
def test_a_request_has_the_oldest_format_with_its_words_types_and_ranges(change, expected):
    assert oldest_format(Summary(POWER | change, POWER | change)) == expected


def test_a_newer_option_counts_only_when_it_is_used():
    whole = POWER | {"tests": [ADF | {"colour": "red"}]}
    assert oldest_format(Summary(whole, {"tests": [{"lags": 2}]})) == 1
    assert oldest_format(Summary(whole, {"tests": [{"colour": "red"}]})) == FORMAT


@pytest.mark.parametrize(("kind", "expected"), [("power", 1), ("batch", 1), ("pairs", 2)])
def test_todays_models_with_their_defaults_stay_in_the_format_that_had_them(kind, expected):
    asked = {
        "power": {"tests": [ADF], "nobs": 50, "c": [0]},
        "batch": BATCH,
        "pairs": {"series": SERIES},
    }
    assert oldest_format(Summary.of(KINDS[kind].request_type.parse(asked[kind]))) == expected


def test_a_field_with_a_default_leaves_the_fingerprint_alone():
    class Later(BatchJob):
        colour: str = "red"

    before = fingerprint(BatchJob.parse(BATCH))
    assert fingerprint(Later.parse(BATCH)) == before
    assert fingerprint(Later.parse(BATCH | {"colour": "red", "missing": "trim"})) == before
    assert fingerprint(Later.parse(BATCH | {"colour": "blue"})) != before


@pytest.mark.parametrize(
    "change",
    [
        {"tests": [{"test": "kpss"}]},
        {"tests": [{"test": "adf", "lags": 0}]},
        {"series": SERIES[::-1]},
        {"series": [SERIES[0], SERIES[1] | {"values": [1.0, 3.0, float("inf"), 2.0]}]},
        {"series": [SERIES[0], SERIES[1] | {"dates": list("wxyz")}]},
    ],
)
def test_another_request_has_another_fingerprint(change):
    assert fingerprint(BatchJob.parse(BATCH | change)) != fingerprint(BatchJob.parse(BATCH))


def test_a_finished_analysis_of_format_2_is_known_by_its_old_chunks():
    """9e3d753 cut 900 series of 120 values after the 878th, and stored these options."""
    options = (
        b'{"missing":"trim","transform":"none","level":0.05,"period":null,"outliers":"replace",'
        b'"difference":0,"steps":false,"kind":"analysis","series_count":900}'
    )
    series = [{"id": str(number), "values": [1.0] * 120} for number in range(900)]
    rows = [one | {"dates": None, "covariates": None} for one in series]
    digest = hashlib.sha256(options + orjson.dumps(rows[:878]) + orjson.dumps(rows[878:]))
    fields = {"format": "2", "kind": "analysis", "chunks": "2", "request": options.decode()}
    job = JobRecord(fields | {"fingerprint": digest.hexdigest()})
    assert is_repeat(AnalysisJob.parse({"series": series}), [], job, [])
    assert not is_repeat(AnalysisJob.parse({"series": series[::-1]}), [], job, [])


def test_only_outputs_of_an_earlier_shape_are_made_again():
    class Row(BaseModel):
        id: int
        added: str | None = None

    class Rows(Kind[Any]):
        rows = TypeAdapter(list[Row])
        plan = merge = csv_rows = None

        def run_chunk(self, chunk: Chunk, engine) -> bytes:
            return b"again " + chunk.inputs[0]

    outputs = [b'[{"id":1,"added":"kept"}]', b'[{"id":2}]', b'[{"name":3}]']

    def renewed(**fields):
        return list(Rows().renewed(JobRecord(fields), [b"a", b"b", b"c"], outputs, None))

    assert renewed() == [outputs[0], b"again b", b"again c"]
    assert renewed(stored_by=str(FORMAT)) == outputs
