"""Turns pydantic's findings into a problem that names each field, the cause and the remedy."""

from collections.abc import Mapping, Sequence
from typing import Any

from unitroot.errors import UnitRootError
from unitroot.models import TAGS, fields_at, tag_hint
from unitroot.spellings import option_hint
from unitroot_service.http.problems import FieldError, ProblemCode, ProblemError, json_pointer

Path = tuple[str | int, ...]

MOST_ERRORS = 20
_NAMED_IN_DETAIL = 3
_LONGEST_NAME = 60


def invalid_fields(
    findings: Sequence[Mapping[str, Any]], data: Any = None, annotation: Any = None
) -> ProblemError:
    """The problem for `findings`, which came from validating `data` as an `annotation`."""
    explained = [_explain(finding, data, annotation) for finding in findings[:MOST_ERRORS]]
    errors = [error for _, error in explained]
    detail = " ".join(error.detail for error in errors[:_NAMED_IN_DETAIL])
    if len(findings) > _NAMED_IN_DETAIL:
        detail += f" There are {len(findings) - _NAMED_IN_DETAIL:,} more; see `errors`."
    return ProblemError(explained[0][0], detail, errors=errors)


def _explain(
    finding: Mapping[str, Any], data: Any, annotation: Any
) -> tuple[ProblemCode, FieldError]:
    path = _without_tags(finding["loc"], data)
    context = finding.get("ctx", {})
    if isinstance(cause := context.get("error"), UnitRootError):
        pointer = json_pointer((*path, *cause.field))
        return cause.code, FieldError(pointer=pointer, detail=cause.detail)
    if finding["type"].startswith("union_tag") and isinstance(finding.get("input"), dict):
        path = (*path, context["discriminator"].strip("'"))
    detail = f"{_name(path)} {_complaint(finding, path, annotation)}"
    return "invalid_request", FieldError(pointer=json_pointer(path), detail=detail)


def _complaint(finding: Mapping[str, Any], path: Path, annotation: Any) -> str:
    match finding["type"]:
        case "missing" | "union_tag_not_found" if isinstance(finding.get("input"), dict):
            return "is required; add it."
        case "union_tag_invalid":
            return f"should be one of {finding['ctx']['expected_tags']}.{tag_hint(finding)}"
        case "extra_forbidden":
            known = fields_at(annotation, finding["loc"][:-1])
            hint = option_hint(str(path[-1]), known, finding["input"]) or "remove it, or see /docs."
            return f"is not a field of this request; {hint}"
        case "model_type" | "model_attributes_type" | "dict_type" | "union_tag_not_found":
            return "should be a JSON object."
    message: str = finding["msg"].removeprefix("Value error, ").rstrip(".")
    subject, should, rest = message.partition(" should ")
    if should and " " not in subject:
        return f"should {rest}."
    return f"is not valid: {message}."


def _without_tags(location: Sequence[str | int], data: Any) -> Path:
    path: list[str | int] = []
    may_be_tag = True
    for index, step in enumerate(location):
        if isinstance(data, dict):
            # A tag can also be a field's name, but then something follows it or it is absent.
            is_last_field = index == len(location) - 1 and step in data
            tags = [data.get(name) for name in TAGS]
            if may_be_tag and step in tags and not is_last_field:
                may_be_tag = False
                continue
            data = data.get(step)
        elif isinstance(data, list) and isinstance(step, int):
            data = data[step]
        path.append(step)
        may_be_tag = True
    return tuple(path)


def _name(path: Path) -> str:
    if not path:
        return "The body"
    steps = (f"[{step}]" if isinstance(step, int) else f".{step[:_LONGEST_NAME]}" for step in path)
    return f"`{''.join(steps).removeprefix('.')}`"
