"""Printing: results to standard output; notes and progress to standard error.

Everything printed here may hold the user's text, so none of it is read as markup, and control
characters are spelt out. rich is imported only where it is needed.
"""

import json
import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress

import click

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_QUIET_SECONDS = 0.5  # work that ends sooner shows no bar


def _printable(text: str) -> str:
    return _CONTROL.sub(lambda found: repr(found[0])[1:-1], text)


def say(text: str = "") -> None:
    """Print a line of the result."""
    click.echo(_printable(text))


def note(text: str) -> None:
    """Print an assumption, a warning or an error. If nobody listens, the work goes on."""
    with suppress(OSError):
        click.echo(_printable(text), err=True)


def warn(text: str) -> None:
    """Print a note that must not be missed: after an empty line, and in colour on a terminal."""
    with suppress(OSError):
        click.secho(f"\n{_printable(text)}", err=True, fg="red", bold=True)


def print_json(result: Mapping[str, object]) -> None:
    """Print one object of strict JSON, on one line."""
    click.echo(json.dumps(result, allow_nan=False))


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def print_table(title: str, headers: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Print a table under a title. A header that starts with ">" aligns its column right."""
    # rich's own tables cut or fold ids to fit the terminal, and take a minute for a long list.
    lines = [[header.removeprefix(">") for header in headers]]
    lines += ([_printable(cell).replace("\n", " ") for cell in row] for row in rows)
    widths = [max(map(_width, column)) for column in zip(*lines, strict=True)]

    def aligned(cell: str, header: str, width: int) -> str:
        padding = " " * (width - _width(cell))
        return f"  {padding}{cell}" if header.startswith(">") else f"  {cell}{padding}"

    head, *body = ("".join(map(aligned, line, headers, widths)).rstrip() for line in lines)
    say(f"\n{title}")
    click.echo("\n".join([click.style(head, bold=True), *body]))


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], None] | None]:
    """A `progress` callback that draws a bar once the work proves long; None off a terminal."""
    if sys.stderr is None or sys.stderr.closed or not sys.stderr.isatty():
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
