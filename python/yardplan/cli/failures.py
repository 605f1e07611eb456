"""What the user sees, and which exit status the shell gets, when a command cannot finish."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum
from typing import NoReturn

import click

from yardplan.cli.console import note
from yardplan.model import InfeasibleError, InputError, StoppedError
from yardplan.reporting import MissingExtraError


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
    try:
        yield
    except (InputError, MissingExtraError) as error:
        fail(Status.BAD_INPUT, f"Error: {error}")
    except InfeasibleError as error:
        fail(Status.INFEASIBLE, f"No feasible plan: {error}")
    except StoppedError:
        fail(Status.UNFINISHED, "The time limit passed before there was a result. Allow more time.")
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
