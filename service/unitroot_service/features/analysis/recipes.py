"""The recipes of many analyses, applied to series or undone on their forecasts."""

from fastapi import APIRouter

from unitroot.errors import UnitRootError
from unitroot.recipes.many import ApplyRecipes, RecipeResults, UndoRecipes, recipes_cost
from unitroot_service.features.analysis.batch import values_as_array
from unitroot_service.http.body import JsonBody
from unitroot_service.http.context import Context
from unitroot_service.http.direct import DirectRoute
from unitroot_service.http.dispatch import Work, computing_endpoint
from unitroot_service.http.limits import check_cost, check_length

router = APIRouter(route_class=DirectRoute, tags=["analysis"])

_REMEDY = "Split it, or use the library."
_SERIES = {
    "id": "sales",
    "values": [118, 132, 129, 121, 135],
    "offset": 55,
    "recipe": {
        "version": 1,
        "steps": [{"op": "log"}, {"op": "difference"}],
        "timeline": {
            "length": 60,
            "opening": [64, 71, 69],
            "positions": [[0, 0]],
            "closes_gaps": False,
            "dating": None,
        },
    },
}
_APPLY = JsonBody[ApplyRecipes](
    ApplyRecipes, examples={"latest": {"series": [_SERIES]}}, shrink=values_as_array
)
_UNDO = JsonBody[UndoRecipes](
    UndoRecipes,
    examples={"growth": {"series": [_SERIES | {"forecast": [0.02, 0.01, 0.01]}]}},
    shrink=values_as_array,
)


def _plan(body: ApplyRecipes | UndoRecipes, context: Context) -> Work:
    settings = context.settings
    if (count := len(body.series)) > settings.max_batch_series:
        detail = f"The batch has {count:,} series, and the limit is {settings.max_batch_series:,}."
        raise UnitRootError("too_large", f"{detail} {_REMEDY}", ("series",))
    for index, series in enumerate(body.series):
        for name in ("values", "forecast"):
            check_length(getattr(series, name, None), settings, "series", index, name)
    seconds = recipes_cost(body.series)
    check_cost(seconds, settings, _REMEDY)
    return Work(body.run, seconds)


router.add_api_route(
    "/v1/recipes/apply",
    computing_endpoint(_APPLY, _plan, slow_to_plan=True),
    methods=["POST"],
    operation_id="apply_recipes",
    summary="Apply recipes",
    description="Treats each series as its analysis advised. One that cannot be fails alone.",
    response_model=RecipeResults,
    response_description="Each treated series, with an entry for each value that was sent.",
    openapi_extra=_APPLY.openapi,
)
router.add_api_route(
    "/v1/recipes/undo",
    computing_endpoint(_UNDO, _plan, slow_to_plan=True),
    methods=["POST"],
    operation_id="undo_recipes",
    summary="Undo recipes",
    description="Brings each forecast of a treated series back to that series' own scale.",
    response_model=RecipeResults,
    response_description="Each forecast, on its series' own scale.",
    openapi_extra=_UNDO.openapi,
)
