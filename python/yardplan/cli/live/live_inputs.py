"""What only `replan` reads: the updated jobs, the old plan, and the time."""

import functools
from typing import Any

import click

from yardplan.cli.console import note
from yardplan.cli.inputs import Command
from yardplan.files import Clock, LoadedDay, load_update
from yardplan.files.cells import clean
from yardplan.files.companions.plan_reader import read_plan_file
from yardplan.model import Plan, progress_of

_HALF_A_DAY = 12 * 3600


def update_input(command: Command) -> Command:
    """Gives the command the jobs of the old plan as `booked`, and the updated ones as `loaded`.

    The options below this one refer to the updated jobs.
    """

    @click.option(
        "--jobs",
        "update",
        metavar="FILE",
        help="All of the day's jobs as they now stand; one that is missing is cancelled.",
    )
    @functools.wraps(command)
    def wrapper(loaded: LoadedDay, update: str | None, **values: Any) -> None:
        updated = loaded if update is None else load_update(update, loaded)
        command(booked=loaded, loaded=updated, **values)

    return wrapper


def old_plan_input(command: Command) -> Command:
    """Gives the command the plan as `old`. It goes below `update_input` and `spotters_input`.

    The roster holds from now on, so it serves the old plan only where a file has breaks and could
    not remember whose they are.
    """

    @click.option(
        "--plan", metavar="FILE", help="The plan to revise.  [default: the spotter column of JOBS]"
    )
    @functools.wraps(command)
    def wrapper(plan: str | None, **values: Any) -> None:
        roster = values["spotters"] if isinstance(values["spotters"], tuple) else ()
        command(old=read_plan_file(plan, values["booked"], fallback=roster), **values)

    return wrapper


def read_now(text: str, clock: Clock, plan: Plan) -> float:
    """The seconds of --now. A time of day long before the last revision is the next day's."""
    now, progress = clock.parse(text, "--now"), progress_of(plan)
    if progress is not None and now < progress.now - _HALF_A_DAY:
        literal, now = now, clock.read_after(clean(text), progress.now - _HALF_A_DAY)
        if now != literal:
            note(f"--now {text} is read as {clock.format(now)}, which follows the last revision.")
    elif remark := clock.remark(now, text):
        note(f"--now {text} is read as {remark}.")
    if progress is not None and now < progress.now:
        note(
            f"--now {text} is before the plan's last revision, at {clock.format(progress.now)}. "
            "Jobs that were taken to have begun in between may change again."
        )
    return now
