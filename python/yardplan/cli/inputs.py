"""The arguments and options by which every command reads its files.

Each decorator adds its options to a command and replaces their values with what was read.
`jobs_input` must be the outermost, as the others read against the loaded day.
"""

import functools
import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeAlias

import click

from yardplan.cli.failures import tell
from yardplan.cli.reading_flags import JOBS_PARAMETERS, take_options, typed_flags
from yardplan.files import (
    for_spotters,
    load_day,
    read_delays,
    read_links,
    read_plan,
    read_spotters,
)
from yardplan.files.idle_options import report_idle_options
from yardplan.files.jobs.job_rows import refuse_unmet_columns
from yardplan.files.jobs.loaded_day import LoadedDay
from yardplan.files.tables.durations import typed_duration
from yardplan.model import InputError
from yardplan.model.faults import option

Command: TypeAlias = Callable[..., None]
Values: TypeAlias = dict[str, Any]

# This attribute marks a wrapper that reads a file. `functools.wraps` copies it to outer wrappers.
_READS_A_FILE = "reads_a_file"


# Only later releases of click let ParamType take the type of its result.
if TYPE_CHECKING:
    _SecondsType = click.ParamType[float]
else:
    _SecondsType = click.ParamType


class _Duration(_SecondsType):
    name = "duration"

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        try:
            return typed_duration(value)
        except ValueError as error:
            self.fail(str(error), param, ctx)


DURATION = _Duration()
"""Seconds, from "90", "5min" or "1h30m"."""


def _adding(
    read: Callable[[Values], None], *parameters: Callable[[Command], Command]
) -> Callable[[Command], Command]:
    """A decorator that adds parameters, and lets `read` rewrite the command's values first."""

    def decorate(command: Command) -> Command:
        is_last = _READS_A_FILE not in vars(command)

        @functools.wraps(command)
        def wrapper(**values: Any) -> None:
            read(values)
            if is_last:
                _report_idle_flags(values["loaded"])
            command(**values)

        vars(wrapper)[_READS_A_FILE] = True
        decorated: Command = wrapper
        for parameter in reversed(parameters):
            decorated = parameter(decorated)
        return decorated

    return decorate


def _report_idle_flags(loaded: LoadedDay) -> None:
    """A site's settings may be for files that this command has not been given; a flag may not."""
    typed = click.get_current_context().params["columns"]
    refuse_unmet_columns(loaded.table, dict.fromkeys(key.lower() for key, _ in typed))
    report_idle_options(loaded.reading, is_plan=loaded.table.is_plan, typed=typed_flags())


def _read_jobs(values: Values) -> None:
    options = take_options(values)
    jobs, travel = values.pop("jobs"), values.pop("travel")
    if jobs == travel == "-":
        raise InputError("standard input can hold the jobs or the travel, but not both")
    values["loaded"] = load_day(
        jobs,
        travel,
        options,
        tell,
        update_follows=values.get("update") is not None,
        more_follows=True,
    )


def _read_spotters(values: Values) -> None:
    given = values["spotters"]
    if given is None:
        return
    if not re.fullmatch(r"[+-]?[\d.,]+", given.strip()):
        values["spotters"] = read_spotters(given, values["loaded"])
    elif re.fullmatch(r"\+?[0-9]{1,18}", given.strip()):
        values["spotters"] = int(given)
    else:
        raise InputError(f"{option('spotters')}: {given!r} is not a count of spotters, or a file")
    if "booked" not in values:  # a revision keeps the spotters of its plan too
        values["loaded"] = for_spotters(values["loaded"], values["spotters"])


def _read_plan(values: Values) -> None:
    spotters = values.get("spotters")
    named = spotters if isinstance(spotters, tuple) else None
    values["plan"] = read_plan(values["plan"], values["loaded"], named)


def _read_delays(values: Values) -> None:
    if values["delays"] is not None:
        values["delays"] = read_delays(values["delays"], values["loaded"])


def _read_links(values: Values) -> None:
    for name in ("forbidden", "forced"):
        values[name] = [] if values[name] is None else read_links(values[name], values["loaded"])


def spotters_input(required: bool = True) -> Callable[[Command], Command]:
    """Gives the command `spotters`: a count, a tuple of Spotter, or None."""
    text = "How many spotters, or a table of them: name, shift, break, skills, location."
    return _adding(
        _read_spotters, click.option("--spotters", metavar="N|FILE", required=required, help=text)
    )


jobs_input = _adding(_read_jobs, *JOBS_PARAMETERS)
"""Gives the command `loaded`, a LoadedDay."""

plan_input = _adding(
    _read_plan,
    click.option(
        "--plan",
        metavar="FILE",
        help="A plan, or a table of id and spotter.  [default: the spotter column of JOBS]",
    ),
)
"""Gives the command `plan`. It goes below `spotters_input`, to get those spotters."""

delays_input = _adding(
    _read_delays,
    click.option("--delays", metavar="FILE", help="A history of delays: scenario, id, seconds."),
)
"""Gives the command `delays`: an array of (scenarios, jobs), or None."""

links_input = _adding(
    _read_links,
    click.option(
        "--forbid", "forbidden", metavar="FILE", help="Links not to use: job ids before, after."
    ),
    click.option("--force", "forced", metavar="FILE", help="Links to use, likewise."),
)
"""Gives the command `forbidden` and `forced`: lists of pairs of job positions."""
