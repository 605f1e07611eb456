"""The two files that only `replan` reads in this way: the updated jobs, and the old plan."""

import functools
from dataclasses import replace
from typing import Any

import click

from yardplan.cli.inputs import Command
from yardplan.files import LoadedDay, load_update
from yardplan.files.companions.plan_reader import read_plan_file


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
    """Gives the command `old`, a PlanFile. It goes below `update_input` and `spotters_input`.

    The roster holds from now on, so it serves the old plan only to find the breaks of a file that
    could not remember its own.
    """

    @click.option(
        "--plan", metavar="FILE", help="The plan to revise.  [default: the spotter column of JOBS]"
    )
    @functools.wraps(command)
    def wrapper(plan: str | None, **values: Any) -> None:
        roster = values["spotters"] if isinstance(values["spotters"], tuple) else ()
        fallback = [replace(spotter, available=None, location=None) for spotter in roster]
        command(old=read_plan_file(plan, values["booked"], fallback=fallback), **values)

    return wrapper
