"""`python -m unitroot_service.openapi [--check]` writes or checks openapi/openapi.json."""

import json
import sys
from pathlib import Path
from typing import Annotated

import typer

from unitroot_service.app import create_app
from unitroot_service.settings import Settings

DOCUMENT = Path("openapi/openapi.json")


def main(
    check: Annotated[bool, typer.Option("--check", help="Fail if the file is stale.")] = False,
) -> None:
    """Write the OpenAPI document to openapi/openapi.json under the current folder."""
    document = create_app(Settings.model_construct()).openapi()
    text = json.dumps(document, indent=2, ensure_ascii=False) + "\n"
    if not check:
        DOCUMENT.parent.mkdir(exist_ok=True)
        DOCUMENT.write_text(text, encoding="utf-8")
    elif not DOCUMENT.exists() or DOCUMENT.read_text(encoding="utf-8") != text:
        sys.exit(f"{DOCUMENT} is stale. Run `python -m unitroot_service.openapi` and commit it.")


if __name__ == "__main__":
    typer.run(main)
