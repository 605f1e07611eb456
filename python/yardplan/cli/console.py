"""Printing: results to standard output; notes and progress to standard error.

Everything printed here may hold the user's text, so none of it is read as markup, and control
characters are spelt out. rich is imported only when a table or a bar is drawn.
"""

import json
import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager

import click

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_QUIET_SECONDS = 0.5  # work that ends sooner shows no bar
_NEVER_WRAP = 10_000  # a cut or folded id would be another id


def _printable(text: str) -> str:
    return _CONTROL.sub(lambda found: repr(found[0])[1:-1], text)


def say(text: str = "") -> None:
    """Print a line of the result."""
    click.echo(_printable(text))


def note(text: str) -> None:
    """Print an assumption, a warning or an error."""
    click.echo(_printable(text), err=True)


def print_json(result: Mapping[str, object]) -> None:
    """Print one object of strict JSON, on one line."""
    click.echo(json.dumps(result, allow_nan=False))


def print_table(title: str, headers: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Print a table under a title. A header that starts with ">" aligns its column right."""
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=None, padding=(0, 0, 0, 2), header_style="bold")
    for header in headers:
        table.add_column(
            Text(header.removeprefix(">")), justify="right" if header.startswith(">") else "left"
        )
    for row in rows:
        table.add_row(*(Text(_printable(cell)) for cell in row))
    say(f"\n{title}")
    Console(width=_NEVER_WRAP).print(table)


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], None] | None]:
    """A `progress` callback that draws a bar once the work proves long; None off a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    with ExitStack() as cleanup:
        due = time.monotonic() + _QUIET_SECONDS
        move: Callable[[float], None] | None = None

        def advance(fraction: float) -> None:
            nonlocal move
            if move is None and time.monotonic() >= due:
                move = cleanup.enter_context(_drawn_bar(label))
            if move is not None:
                move(fraction)

        yield advance


@contextmanager
def _drawn_bar(label: str) -> Iterator[Callable[[float], None]]:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

    columns = (label, BarColumn(), TaskProgressColumn(), TimeElapsedColumn())
    with Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    ) as bar:
        task = bar.add_task(label, total=1.0)
        yield lambda fraction: bar.update(task, completed=fraction)
