"""Base classes for everything that callers pass in or get back."""

from typing import Annotated, Any, Self

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from unitroot.errors import UnitRootError

# Larger integers lose digits in JavaScript.
SEED_LIMIT = 2**53
Seed = Annotated[int, Field(ge=0, lt=SEED_LIMIT)]
Level = Annotated[float, Field(ge=0.001, le=0.5)]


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
    def parse(cls, data: dict[str, Any]) -> Self:
        """Validate `data`, raising the library's error in place of pydantic's."""
        try:
            return cls.model_validate(data)
        except ValidationError as invalid:
            first = invalid.errors()[0]
            cause = first.get("ctx", {}).get("error")
            if isinstance(cause, UnitRootError):
                raise cause.under(*first["loc"]) from None
            name = ".".join(map(str, first["loc"]))
            raise UnitRootError(
                "invalid_request", f"`{name}`: {first['msg']}.", first["loc"]
            ) from None


class Output(BaseModel):
    """A frozen result."""

    model_config = ConfigDict(
        frozen=True,
        use_attribute_docstrings=True,
        json_schema_serialization_defaults_required=True,
    )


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
