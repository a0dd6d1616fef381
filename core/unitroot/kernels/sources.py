"""Names for the source code that a piece of machine code was made from."""

import ast
import hashlib
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

_FOLDER = Path(__file__).parent
_PACKAGE = __name__.rpartition(".")[0]


def digest(files: Iterable[Path]) -> str:
    """A short name for the contents of some files."""
    return hashlib.sha256(b"".join(file.read_bytes() for file in sorted(files))).hexdigest()[:16]


@cache
def source_name(module: str) -> str:
    """Changes with a kernel module and with every kernel module that it imports, however far.

    Callees and constants are compiled into their callers, and numba misses edits to another file.
    """
    files: dict[str, Path] = {}
    waiting = [module]
    while waiting:
        name = waiting.pop()
        if name not in files and (file := _file_of(name)):
            files[name] = file
            waiting += _imports(name, file)
    if not files:
        raise LookupError(f"Kernels belong in {_PACKAGE}, and {module} is not there.")
    return f"{module.removeprefix(_PACKAGE + '.')}-{digest(files.values())}"


@cache
def _file_of(module: str) -> Path | None:
    if not f"{module}.".startswith(f"{_PACKAGE}."):
        return None
    path = _FOLDER.joinpath(*module.removeprefix(_PACKAGE).split("."))
    return next((f for f in (path / "__init__.py", path.with_suffix(".py")) if f.is_file()), None)


@cache
def _imports(module: str, file: Path) -> list[str]:
    """Every name that a module imports which could be another module."""
    package = module.split(".") if file.name == "__init__.py" else module.split(".")[:-1]
    names = []
    for node in _outside_functions(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) + 1 - node.level] if node.level else []
            origin = ".".join([*base, node.module] if node.module else base)
            names += [origin, *(f"{origin}.{alias.name}" for alias in node.names)]
    return names


def _outside_functions(node: ast.AST) -> Iterator[ast.AST]:
    """A kernel can only use what its module imported at the top level."""
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.FunctionDef):
            yield child
            yield from _outside_functions(child)
