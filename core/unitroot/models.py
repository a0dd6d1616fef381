"""Base classes for everything that callers pass in or get back."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache
from typing import Annotated, Any, Self, get_args

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from unitroot.errors import UnitRootError
from unitroot.spellings import hint_for_test, option_hint

# Larger integers lose digits in JavaScript.
SEED_LIMIT = 2**53
Seed = Annotated[int, Field(ge=0, lt=SEED_LIMIT)]
Level = Annotated[float, Field(ge=0.001, le=0.5)]
# The fields whose values pick a member of a union. Pydantic puts those values into its paths.
TAGS = ("test", "kind")


class Input(BaseModel):
    """Refuses unknown fields and wrong types, and reads an explicit `None` as the default."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        strict=True,
        allow_inf_nan=False,
        use_attribute_docstrings=True,
    )

    @model_validator(mode="before")
    @classmethod
    def _none_is_default(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        known = cls.__pydantic_fields__
        return {
            name: value.item() if isinstance(value, np.generic) else value
            for name, value in data.items()
            if value is not None or name not in known
        }

    @classmethod
    def parse(cls, data: dict[str, Any], beside: Collection[str] = ()) -> Self:
        """Validate `data`, raising the library's error in place of pydantic's.

        `beside` names the caller's other options, which a misspelt one may have meant.
        """
        try:
            return cls.model_validate(data)
        except ValidationError as invalid:
            first = invalid.errors()[0]
            cause = first.get("ctx", {}).get("error")
            if isinstance(cause, UnitRootError):
                raise cause.under(*first["loc"]) from None
            detail = _complaint(cls, first, beside)
            raise UnitRootError("invalid_request", detail, first["loc"]) from None


def _complaint(model: type[Input], finding: Mapping[str, Any], beside: Collection[str]) -> str:
    name = ".".join(map(str, finding["loc"]))
    if finding["type"] == "extra_forbidden":
        known = [*fields_at(model, finding["loc"][:-1]), *beside]
        options = ", ".join(f"`{option}`" for option in known if option not in TAGS)
        hint = option_hint(str(finding["loc"][-1]), known, finding["input"])
        return f"`{name}` is not an option; {hint or f'the options are {options}.'}"
    return f"`{name}`: {finding['msg']}.{tag_hint(finding)}"


def tag_hint(finding: Mapping[str, Any]) -> str:
    """One more sentence, if pydantic found a test's name misspelt or as another program has it."""
    if finding["type"] != "union_tag_invalid":
        return ""
    context = finding["ctx"]
    hint = hint_for_test(context["tag"], context["expected_tags"].replace("'", "").split(", "))
    return hint and f" {hint}"


def fields_at(annotation: Any, location: Sequence[str | int]) -> list[str]:
    """The fields of the model at one of pydantic's locations inside a type."""
    models = list(_models_in(annotation))
    for step in location:
        if isinstance(step, int):
            continue
        if len(models) == 1 and step in models[0].model_fields:
            models = list(_models_in(models[0].model_fields[step].annotation))
        else:
            models = [model for model in models if step in _tags_of(model)]
    return list(models[0].model_fields) if len(models) == 1 else []


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    annotation = getattr(annotation, "__value__", annotation)
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)


def _tags_of(model: type[BaseModel]) -> list[Any]:
    fields = model.model_fields
    return [tag for name in TAGS if name in fields for tag in get_args(fields[name].annotation)]


class Output(BaseModel):
    """A frozen result."""

    model_config = ConfigDict(
        frozen=True,
        use_attribute_docstrings=True,
        json_schema_serialization_defaults_required=True,
    )

    @classmethod
    def trusted(cls, fields: dict[str, Any]) -> Self:
        """Adopt a value for every field, in order and unchecked.

        Validation, and `model_construct` too, would add over a tenth to a short test:
        `python -m benchmarks.shortcuts`.
        """
        model, adopt = object.__new__(cls), object.__setattr__
        adopt(model, "__dict__", fields)
        adopt(model, "__pydantic_fields_set__", _field_names(cls))
        adopt(model, "__pydantic_extra__", None)
        adopt(model, "__pydantic_private__", None)
        return model


@cache
def _field_names(kind: type[Output]) -> set[str]:
    """Shared by a frozen model's instances; pydantic copies the set before changing it."""
    return set(kind.model_fields)


class Notice(Output):
    """Something the caller should know before trusting a result."""

    code: str
    """A stable name for the kind of warning."""
    message: str
    """What was seen, and what to ask for instead."""


class Failure(Output):
    """Why one item of a larger request has no result."""

    code: str
    """A stable error code, as in problem documents."""
    detail: str
    """The cause and the remedy."""

    @classmethod
    def of(cls, error: UnitRootError) -> Self:
        return cls(code=error.code, detail=error.detail)
