"""The progress bar of a search."""

import contextlib
import sys
from collections.abc import Callable, Iterator

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

ShowProgress = Callable[[float, int, int], None]
_NOTEBOOK_WIDTH = 30


@contextlib.contextmanager
def progress_bar(visible: bool = True) -> Iterator[ShowProgress]:
    """Yields a function of the fraction done, the bursts made and the plans found."""
    console = Console(stderr=True)
    if visible and console.is_jupyter:
        yield _show_in_notebook
        print(file=sys.stderr)
        return
    columns = "Searching", BarColumn(), TaskProgressColumn(), TimeElapsedColumn()
    bar = Progress(
        *columns,
        "{task.description}",
        console=console,
        disable=not visible,
        redirect_stdout=False,
        refresh_per_second=4,
    )
    task = bar.add_task("", total=1)

    def show(fraction: float, bursts: int, plans: int) -> None:
        bar.update(task, completed=fraction, description=_counts(bursts, plans))

    with bar if visible else contextlib.nullcontext():
        yield show


def _show_in_notebook(fraction: float, bursts: int, plans: int) -> None:
    """One line, redrawn. rich's own bar needs ipywidgets there, which many notebooks lack."""
    bar = ("█" * round(fraction * _NOTEBOOK_WIDTH)).ljust(_NOTEBOOK_WIDTH, "░")
    line = f"Searching {bar} {fraction:4.0%} {_counts(bursts, plans)}   "
    print(f"\r{line}", end="", file=sys.stderr, flush=True)


def _counts(bursts: int, plans: int) -> str:
    return f"bursts: {bursts:,}  plans: {plans:,}"
