"""A progress bar for work that turns out to be long, if a person is there to see it."""

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from importlib import import_module
from typing import TYPE_CHECKING

from unitroot.kernels.terminal import is_interactive

if TYPE_CHECKING:
    from rich.progress import Progress

_QUIET_SECONDS = 1.0
_REDRAW_SECONDS = 0.2
_BLANK = {"text/plain": ""}


@contextmanager
def progress(description: str) -> Iterator[Callable[[range], Iterable[int]]]:
    """Gives a function to pass the steps through. The bar is gone when the block ends."""
    with ExitStack() as shown:

        def track(steps: range) -> Iterator[int]:
            due, draw = time.monotonic() + _QUIET_SECONDS, None
            for done, step in enumerate(steps):
                if time.monotonic() >= due:
                    draw = draw or shown.enter_context(_bar(description, len(steps), done))
                    draw(done)
                    due = time.monotonic() + _REDRAW_SECONDS
                yield step

        yield track if is_interactive() else iter


@contextmanager
def _bar(description: str, total: int, done: int) -> Iterator[Callable[[int], None]]:
    from rich.console import Console
    from rich.progress import Progress

    bar = Progress(
        console=Console(stderr=True), auto_refresh=False, transient=True, redirect_stdout=False
    )
    task = bar.add_task(description, total=total, completed=done)
    with (_in_a_cell if bar.console.is_jupyter else _on_a_terminal)(bar) as redraw:

        def draw(completed: int) -> None:
            bar.update(task, completed=completed)
            redraw()

        yield draw


@contextmanager
def _on_a_terminal(bar: "Progress") -> Iterator[Callable[[], None]]:
    with bar:
        yield bar.refresh


@contextmanager
def _in_a_cell(bar: "Progress") -> Iterator[Callable[[], None]]:
    """rich's own live display would need ipywidgets."""
    output = import_module("IPython.display").display(_BLANK, raw=True, display_id=True)
    try:
        yield lambda: output.update(bar.make_tasks_table(bar.tasks))
    finally:
        output.update(_BLANK, raw=True)
