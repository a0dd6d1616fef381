"""The analyses of a group: chunks look at the members, and the merge tests them together."""

from collections.abc import Iterator, Sequence
from typing import Any, ClassVar, Generic, Literal, TypeVar

from pydantic import TypeAdapter
from pydantic_core import to_json

from unitroot.group_analysis.cointegration import COINTEGRATION
from unitroot.group_analysis.looks import as_arrays, look_at, look_cost
from unitroot.group_analysis.options import GroupAnalysisOptions, GroupToAnalyze
from unitroot.group_analysis.panel import PANEL
from unitroot.group_analysis.procedure import GroupProcedure
from unitroot.methods.engine import Engine
from unitroot.results.analyses import SeriesAnalysis
from unitroot.results.cointegration_analysis import CointegrationAnalysis
from unitroot.results.group_findings import GroupAnalysis
from unitroot.results.panel_analysis import PanelAnalysis
from unitroot.simulation.batch_series import WithSharedDates, parts_of
from unitroot_service.features.jobs.export import Row
from unitroot_service.features.jobs.kind import Chunk, Kind, Plan, pack_series, request_with_series
from unitroot_service.features.jobs.records import JobRecord
from unitroot_service.http.body import dump_json
from unitroot_service.http.examples import CONSUMPTION, INCOME
from unitroot_service.http.limits import check_length
from unitroot_service.settings import Settings

Request = TypeVar("Request", bound=GroupToAnalyze)

# As JSON: a member's own analysis with its recipe, and a value of a spread with its date.
_MEMBER_BYTES, _VALUE_BYTES = 3000, 50
_LOOKS = TypeAdapter(list[SeriesAnalysis])
_PAIR = [{"id": "consumption", "values": CONSUMPTION}, {"id": "income", "values": INCOME}]


class CointegrationAnalysisJob(GroupToAnalyze):
    """The analysis of cointegration, for series too long for a direct request."""

    kind: Literal["cointegration_analysis"] = "cointegration_analysis"
    """Always `cointegration_analysis`."""


class CointegrationAnalysisSummary(WithSharedDates, GroupAnalysisOptions):
    """Such a job's request. Its series are left out, to keep polling light."""

    kind: Literal["cointegration_analysis"] = "cointegration_analysis"
    """Always `cointegration_analysis`."""
    series_count: int
    """How many series were sent."""


class PanelAnalysisJob(GroupToAnalyze):
    """The analysis of a panel that is too large for a direct request."""

    kind: Literal["panel_analysis"] = "panel_analysis"
    """Always `panel_analysis`."""


class PanelAnalysisSummary(WithSharedDates, GroupAnalysisOptions):
    """Such a job's request. Its series are left out, to keep polling light."""

    kind: Literal["panel_analysis"] = "panel_analysis"
    """Always `panel_analysis`."""
    series_count: int
    """How many series were sent."""


class _GroupAnalysisKind(Kind[Request], Generic[Request]):
    procedure: GroupProcedure[Any]
    result_type: type[GroupAnalysis]
    spreads: int
    """The most that a result holds."""
    rows = _LOOKS

    def plan(self, request: Request, engine: Engine, settings: Settings) -> Plan:
        for index, series in enumerate(request.series):
            check_length(series.values, settings, "series", index, "values")
        members = self.procedure.checked(request.members(), request)
        parts = parts_of([look_cost(member) for member in members])
        inputs = [pack_series(request.series[place] for place in part) for part in parts]
        longest = max(len(member.values) for member in members)
        of_members = sum(_MEMBER_BYTES + 4 * len(member.id) for member in members)
        return Plan(
            request,
            chunks=len(inputs),
            seconds=self.procedure.cost(members, request),
            output_bytes=of_members + self.spreads * longest * _VALUE_BYTES,
            inputs=inputs,
            remedy="Send fewer or shorter series, or use the library.",
        )

    def run_chunk(self, chunk: Chunk, engine: Engine) -> bytes:
        request = self.request_type.parse(request_with_series(chunk.job, chunk.inputs))
        return to_json(look_at(engine, as_arrays(request.members(), request), request))

    def merge(
        self, job: JobRecord, inputs: Sequence[bytes], outputs: Sequence[bytes], engine: Engine
    ) -> bytes:
        request = self.request_type.parse(request_with_series(job, inputs))
        alone = [look for output in outputs for look in _LOOKS.validate_json(output)]
        members = as_arrays(request.members(), request)
        return dump_json(self.procedure.conclude(engine, members, alone, request))

    def csv_rows(self, result: bytes) -> Iterator[Row]:
        yield from self.result_type.model_validate_json(result).rows()


class CointegrationAnalysisKind(_GroupAnalysisKind[CointegrationAnalysisJob]):
    request_type = CointegrationAnalysisJob
    summary_type = CointegrationAnalysisSummary
    result_type = CointegrationAnalysis
    procedure, spreads = COINTEGRATION, 5
    example: ClassVar = {"kind": "cointegration_analysis", "series": _PAIR}


class PanelAnalysisKind(_GroupAnalysisKind[PanelAnalysisJob]):
    request_type = PanelAnalysisJob
    summary_type = PanelAnalysisSummary
    result_type = PanelAnalysis
    procedure, spreads = PANEL, 0
    example: ClassVar = {"kind": "panel_analysis", "series": _PAIR}
