"""The routes that take a file."""

from collections.abc import Callable
from typing import Annotated, Any

from fastapi import APIRouter, Query
from pydantic import BaseModel
from starlette.requests import Request
from starlette.responses import Response

from unitroot.analysis.gaps import most_values
from unitroot.analysis.verdict import analysis_cost
from unitroot.data.readers.models import FileOptions
from unitroot.data.readers.parsed import ParsedFile
from unitroot.data.readers.pipeline import parse_file
from unitroot.data.readers.series.capacity import Capacity
from unitroot.errors import UnitRootError
from unitroot_service.features.files.analysis import FileAnalysis, FileAnalysisOptions, analyze_file
from unitroot_service.features.files.upload import file_in
from unitroot_service.http import examples
from unitroot_service.http.body import json_response
from unitroot_service.http.context import context_of
from unitroot_service.http.limits import check_cost, check_length

router = APIRouter(tags=["files"])

_REMEDY = "Pick one series with `column`, or run `unitroot analyze` on the file."
_BYTES = {"type": "string", "format": "binary"}
_EXAMPLE = "year,real_gdp\n" + "".join(
    f"{year},{value}\n" for year, value in enumerate(examples.REAL_GDP, 1969)
)
_FILE_BODY: dict[str, Any] = {
    "requestBody": {
        "required": True,
        "description": "Text, a workbook, HTML, JSON, Parquet, Stata, gretl or .tsf, of any type.",
        "content": {
            "multipart/form-data": {
                "schema": {
                    "type": "object",
                    "properties": {"file": {**_BYTES, "description": "The file."}},
                    "required": ["file"],
                    "additionalProperties": False,
                }
            },
            "application/octet-stream": {
                "schema": _BYTES,
                "examples": {"real_gdp": {"value": _EXAMPLE}},
            },
        },
    }
}


@router.post(
    "/v1/files/parse",
    operation_id="parse_file",
    summary="Read a file",
    response_model=ParsedFile,
    response_description="The file's series, oldest first.",
    openapi_extra=_FILE_BODY,
)
async def parse(request: Request, options: Annotated[FileOptions, Query()]) -> Response:
    """Finds the series in a file. An `ambiguous_file` error names the option that settles it."""
    return await _answer(request, options, Capacity(), lambda parsed: parsed)


@router.post(
    "/v1/files/analysis",
    operation_id="analyze_file",
    summary="Analyse a file",
    response_model=FileAnalysis,
    response_description="The order of integration of each series.",
    openapi_extra=_FILE_BODY,
)
async def analyze(request: Request, options: Annotated[FileAnalysisOptions, Query()]) -> Response:
    """Reads a file and says of each series whether to difference it, detrend it or leave it."""
    context = context_of(request)
    settings = context.settings

    def check_lengths(lengths: list[int]) -> None:
        check_cost(sum(map(analysis_cost, lengths)), settings, _REMEDY)

    def analyze_within_limits(parsed: ParsedFile) -> FileAnalysis:
        if len(parsed.series) > settings.max_batch_series:
            raise UnitRootError(
                "too_large",
                f"The file has {len(parsed.series):,} series, and the limit is "
                f"{settings.max_batch_series:,}. {_REMEDY}",
            )
        for series in parsed.series:
            check_length(series.array, settings)
        check_lengths(
            [most_values(each.array, each.axis, options.missing) for each in parsed.series]
        )
        return analyze_file(context.engine, parsed, options)

    # The reader refuses what is plainly too much, and the exact checks follow it.
    capacity = Capacity(
        settings.max_batch_series, settings.max_series_length, _REMEDY, check_lengths
    )
    return await _answer(request, options, capacity, analyze_within_limits)


async def _answer(
    request: Request,
    options: FileOptions,
    capacity: Capacity,
    use: Callable[[ParsedFile], BaseModel],
) -> Response:
    context = context_of(request)
    body = await request.body()

    def respond() -> Response:
        data = file_in(body, request.headers.get("content-type", ""))
        limit = context.settings.max_unpacked_bytes
        parsed = parse_file(data, options, max_unpacked_bytes=limit, capacity=capacity)
        return json_response(use(parsed))

    # Always the heavy lane: a small file can unpack into a large one.
    return await context.gate.run(respond)
