"""What the user sees, and which exit status the shell gets, when a command cannot finish."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum
from typing import NoReturn

import click

from yardplan.cli.console import note, warn


class Status(IntEnum):
    """Exit statuses other than success. Scripts rely on the numbers."""

    UNFINISHED = 1
    BAD_INPUT = 2
    INFEASIBLE = 3
    INTERRUPTED = 130


def fail(status: Status, message: str) -> NoReturn:
    """End the command with a message on standard error."""
    note(message)
    raise click.exceptions.Exit(int(status))


@contextmanager
def exit_on_failure() -> Iterator[None]:
    """Report each expected failure without a traceback. Any other is a bug, and keeps its own."""
    # Imported here so that `yardplan --help` does not wait for NumPy.
    from yardplan.model import InfeasibleError, InputError, StoppedError
    from yardplan.model.faults import grouped
    from yardplan.reporting import MissingExtraError

    try:
        with exit_on_system_failure():
            yield
    except InputError as error:
        fail(Status.BAD_INPUT, f"Error: {grouped(error.faults, flags_of())}")
    except MissingExtraError as error:
        fail(Status.BAD_INPUT, f"Error: {error}")
    except InfeasibleError as error:
        fail(Status.INFEASIBLE, f"No feasible plan: {error}")
    except StoppedError:
        fail(Status.UNFINISHED, "The time limit passed before there was a result. Allow more time.")


def flags_of(command: click.Command | None = None) -> dict[str, str]:
    """The flag for each argument of a command; by default, of the one that is running."""
    if command is None and (ctx := click.get_current_context(silent=True)):
        command = ctx.command
        if isinstance(command, click.Group) and ctx.invoked_subcommand:
            command = command.get_command(ctx, ctx.invoked_subcommand)
    options = (p for p in command.params if isinstance(p, click.Option)) if command else ()
    return {param.name: param.opts[0] for param in options if param.name}


def tell(message: str) -> None:
    """Print a note from the library, with its options worded as flags."""
    from yardplan.model.faults import WARNING, as_message

    text = as_message(message).with_flags(flags_of())
    if as_message(message).kind == WARNING:
        # It comes when the command ends, where no other output can bury it.
        click.get_current_context().call_on_close(lambda: warn(text))
    else:
        note(text)


@contextmanager
def exit_on_system_failure() -> Iterator[None]:
    """Report the failures that can befall any program."""
    try:
        yield
    except MemoryError:
        fail(Status.UNFINISHED, "Out of memory. Try fewer jobs or scenarios at once.")
    except KeyboardInterrupt:
        fail(Status.INTERRUPTED, "Interrupted.")
    except BrokenPipeError:
        raise  # the reader has seen enough, as with `| head`; click ends quietly
    except OSError as error:
        place = "" if error.filename is None else f"{error.filename}: "
        is_bad_path = place and error.errno not in (errno.ENOSPC, errno.EIO)
        status = Status.BAD_INPUT if is_bad_path else Status.UNFINISHED
        _drop_unwritten_output()
        fail(status, f"Error: {place}{error.strerror or error}")


def _drop_unwritten_output() -> None:
    """Python would try to write it again as it exits, and then end with a status of its own."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
