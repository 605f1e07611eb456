"""What the user sees, and which exit status the shell gets, when a command cannot finish."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum
from typing import NoReturn

import click

from yardplan.cli.console import note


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
    from yardplan.reporting import MissingExtraError

    try:
        with exit_on_system_failure():
            yield
    except InputError as error:
        fail(Status.BAD_INPUT, f"Error: {InputError(*map(_with_flag, error.faults))}")
    except MissingExtraError as error:
        fail(Status.BAD_INPUT, f"Error: {error}")
    except InfeasibleError as error:
        fail(Status.INFEASIBLE, f"No feasible plan: {error}")
    except StoppedError:
        fail(Status.UNFINISHED, "The time limit passed before there was a result. Allow more time.")


def _with_flag(fault: str) -> str:
    """The library begins a fault with the name of its argument, which the user knows as a flag."""
    ctx = click.get_current_context()
    if isinstance(ctx.command, click.Group) and ctx.invoked_subcommand:
        command = ctx.command.get_command(ctx, ctx.invoked_subcommand)
        for param in command.params if command else ():
            if fault.startswith((f"{param.name} must ", f"{param.name} goes ")):
                return f"{param.opts[0]} {fault.partition(' ')[2]}"
    return fault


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
        fail(status, f"Error: {place}{error.strerror or error}")
