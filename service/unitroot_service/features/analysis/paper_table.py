"""The table that a paper prints, in the format that `Accept` asks for."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from fastapi import APIRouter
from starlette.requests import Request
from starlette.responses import Response

from unitroot.results.paper_table import TableResult
from unitroot.simulation.paper_table.request import TableRequest
from unitroot_service.features.analysis.batch import check_batch, values_as_array
from unitroot_service.http import examples
from unitroot_service.http.body import JsonBody, json_response
from unitroot_service.http.context import Context
from unitroot_service.http.direct import DirectRoute
from unitroot_service.http.dispatch import Work, computing_endpoint
from unitroot_service.http.limits import check_cost
from unitroot_service.http.negotiation import JSON, preferred

router = APIRouter(route_class=DirectRoute, tags=["analysis"])


class _Format(NamedTuple):
    suffix: str
    write: Callable[[TableResult], str | bytes]


_WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_FORMATS = {
    "text/markdown": _Format("md", TableResult.to_markdown),
    "application/x-latex": _Format("tex", TableResult.to_latex),
    "text/csv": _Format("csv", TableResult.to_csv),
    _WORKBOOK: _Format("xlsx", TableResult.to_xlsx),
}
_BODY = JsonBody[TableRequest](
    TableRequest,
    examples={
        "two": {
            "series": [
                {"id": "real_gdp", "values": examples.REAL_GDP},
                {"id": "unemployment", "values": examples.UNEMPLOYMENT},
            ],
            "transform": "log",
            "trend": "ct",
        }
    },
    shrink=values_as_array,
)


def _document(media_type: str, table: TableResult) -> Response:
    suffix, write = _FORMATS[media_type]
    headers = {"Content-Disposition": f'attachment; filename="unit-root-tests.{suffix}"'}
    charset = "" if media_type == _WORKBOOK else "; charset=utf-8"
    return Response(write(table), headers=headers, media_type=media_type + charset)


def _plan(media_type: str, table: TableRequest, context: Context) -> Work:
    check_batch(table.series, table.specs, table.cell_count(), context.settings)
    seconds = table.cost(context.engine)
    remedy = "Split it, or send each difference to POST /v1/jobs as a job of kind `batch`."
    check_cost(seconds, context.settings, remedy)
    write = json_response if media_type == JSON else partial(_document, media_type)
    return Work(partial(table.run, context.engine), seconds, write=write)


_ENDPOINTS = {
    media_type: computing_endpoint(_BODY, partial(_plan, media_type), slow_to_plan=True)
    for media_type in (JSON, *_FORMATS)
}


async def _table(request: Request) -> Response:
    response = await _ENDPOINTS[preferred(request.headers.get("accept", ""), _FORMATS)](request)
    response.headers["Vary"] = "Accept"
    return response


router.add_api_route(
    "/v1/table",
    _table,
    methods=["POST"],
    operation_id="table",
    summary="Table for a paper",
    description="Tests on the levels and differences of each series, with stars, lags, orders and "
    "a note. By `Accept` it is also Markdown, LaTeX, CSV or a workbook.",
    response_model=TableResult,
    response_description="A cell for each series, difference and test.",
    responses={
        200: {
            "content": {media_type: {"schema": {"type": "string"}} for media_type in _FORMATS}
            | {_WORKBOOK: {"schema": {"type": "string", "format": "binary"}}}
        }
    },
    openapi_extra=_BODY.openapi,
)
