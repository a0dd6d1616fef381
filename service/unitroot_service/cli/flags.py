"""Flags from an options model, so that the command line offers whatever the API does."""

import json
import re
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from typer.core import TyperOption

if TYPE_CHECKING:
    from unitroot.models import Input

Model = TypeVar("Model", bound="Input")
_METAVARS = {"integer": "N", "number": "NUMBER", "array": "A,B"}


def variable_for(flag: str) -> str:
    """`--data-dir` is UNITROOT_DATA_DIR."""
    return "UNITROOT_" + flag.removeprefix("--").replace("-", "_").upper()


def flag(name: str, meaning: str, *, into: str | None = None, **settings: Any) -> TyperOption:
    spelled = "--" + name.replace("_", "-")
    return TyperOption(
        param_decls=[into or name, spelled],
        help=meaning.replace("[", r"\["),  # Rich would take a bracket for markup.
        envvar=variable_for(spelled),
        show_envvar=True,
        **settings,
    )


def flags_of(model: type["Input"], panel: str, without: Iterable[str] = ()) -> list[TyperOption]:
    """Each takes text and has no default: the model checks values, and knows the defaults."""
    flags = []
    for name, forms in _forms(model).items():
        if name in without:
            continue
        field = model.model_fields[name]
        meaning = " ".join((field.description or "").split())
        if choices := [str(choice) for form in forms for choice in form.get("enum", ())]:
            meaning += f" One of: {', '.join(choices)}."
        kind = forms[0].get("type", "")
        is_shown = field.default is not None and not field.is_required() and kind != "boolean"
        flags.append(
            flag(
                name,
                as_flags(meaning, model.model_fields).replace("`", ""),
                is_flag=kind == "boolean" and not field.default,
                metavar=None if kind == "boolean" else _METAVARS.get(kind, "TEXT"),
                show_default=is_shown and str(field.default),
                rich_help_panel=panel,
            )
        )
    return flags


def parse_flags(model: type[Model], flags: Mapping[str, Any]) -> Model:
    """The model from those of the flags that it has and that were given."""
    given = {}
    for name, forms in _forms(model).items():
        if (text := flags.get(name)) is None or text is False:
            continue
        kinds = {form.get("type") for form in forms}
        if text is True or "string" in kinds:
            given[name] = text
        elif "array" in kinds:
            given[name] = [_literal(part) for part in text.strip("[]").split(",")]
        else:
            given[name] = _literal(text)
    return model.parse(given)


def as_flags(message: str, names: Iterable[str]) -> str:
    """A message's options, such as `date_order=dmy`, as the command spells them."""

    def spell(found: re.Match[str]) -> str:
        return "--" + " ".join(filter(None, (found[1].replace("_", "-"), found[2])))

    return re.sub(rf"`({'|'.join(names)})(?:(?:=|: )([\w.+-]+))?`", spell, message)


def _forms(model: type["Input"]) -> dict[str, list[dict[str, Any]]]:
    """For each field, the JSON Schema of each type that it takes."""
    schema = model.model_json_schema()

    def resolved(part: dict[str, Any]) -> list[dict[str, Any]]:
        if "$ref" in part:
            return resolved(schema["$defs"][part["$ref"].rpartition("/")[2]])
        if "anyOf" in part:
            return [form for each in part["anyOf"] for form in resolved(each)]
        return [] if part.get("type") == "null" else [part]

    return {name: resolved(part) for name, part in schema["properties"].items()}


def _literal(text: str) -> Any:
    """A number or truth value. Anything else stays text, for the model to refuse by name."""
    for read in (json.loads, float):
        try:
            return read(text)
        except ValueError:
            continue
    return text.strip()
