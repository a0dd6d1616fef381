"""The fields of a model of options, as the keywords of a function and of its docstring."""

import inspect
import textwrap
from collections.abc import Collection, Iterator, Sequence
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, NamedTuple, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from unitroot.models import TAGS

_WIDTH = 92


class Keyword(NamedTuple):
    name: str
    field: FieldInfo

    @property
    def default(self) -> Any:
        """A required keyword defaults to `None`, so that leaving it out is a `UnitRootError`.

        So does `lag_method`, because `inference="auto"` keeps a method that was named.
        """
        is_open = self.field.is_required() or self.field.default_factory
        return None if is_open or self.name == "lag_method" else self.field.default

    def parameter(self) -> str:
        annotations = (annotation for annotation, _ in _types(self.field.annotation))
        return f"{self.name}: {' | '.join([*annotations, 'None'])} = {self.default!r}"

    def entry(self) -> str:
        """In the layout of numpydoc."""
        kind = " or ".join(words for _, words in _types(self.field.annotation))
        if not self.field.is_required():
            usual = None if self.field.default_factory else self.field.default
            kind += ", optional" if usual is None else f", default {_quoted(usual)}"
        text = f"{self.field.description} {'Required.' if self.field.is_required() else ''}"
        lines = textwrap.wrap(" ".join(text.split()), _WIDTH, break_on_hyphens=False)
        return "\n    ".join([f"{self.name} : {kind}", *lines])


def keywords_of(models: Sequence[type[BaseModel]], besides: Collection[str]) -> list[Keyword]:
    """A model's own options come before those that it inherits."""
    fields = {
        name: model.model_fields[name]
        for model in models
        for kind in model.__mro__
        for name in inspect.get_annotations(kind)
        if name in model.model_fields and name not in (*TAGS, *besides)
    }
    return [Keyword(name, field) for name, field in fields.items()]


def _quoted(value: object) -> str:
    return f'"{value}"' if isinstance(value, str) else repr(value)


def _types(annotation: Any) -> Iterator[tuple[str, str]]:
    """Each type that is admitted besides `None`: as code, and in a docstring's words."""
    annotation = getattr(annotation, "__value__", annotation)
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        yield from _types(arguments[0])
    elif origin in (Union, UnionType):
        for argument in arguments:
            yield from _types(argument)
    elif origin is Literal:
        values = ", ".join(map(_quoted, arguments))
        yield f"Literal[{values}]", f"{{{values}}}"
    elif origin in (list, tuple):
        yield "Column", "array_like"
    elif origin is dict or issubclass(annotation, BaseModel):
        yield "Mapping[str, Any]", "mapping"
    elif annotation is not NoneType:
        yield annotation.__name__, annotation.__name__
