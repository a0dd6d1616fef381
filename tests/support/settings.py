"""Prints the settings that the environment gives, under the names of their variables."""

import json
import os

from pydantic import SecretStr

from unitroot_service.settings import Settings


def _text(value):
    return value.get_secret_value() if isinstance(value, SecretStr) else str(value)


if __name__ == "__main__":
    # Some defaults follow the number of cores, so every machine is made to show one.
    os.cpu_count = lambda: 1
    os.sched_getaffinity = lambda _: {0}
    values = {f"UNITROOT_{name.upper()}": value for name, value in Settings()}
    print(json.dumps(values, default=_text))
