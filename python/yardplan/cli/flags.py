"""Options that several commands share, other than those that read the day (see `inputs`)."""

import functools
import math
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import fields
from pathlib import Path
from typing import Any

import click

from yardplan.analysis import Scenarios
from yardplan.cli.console import note
from yardplan.cli.inputs import DURATION, Command, delays_input
from yardplan.files import TABLE_SUFFIXES, LoadedDay, ReadOptions, check_writable
from yardplan.model import Floats, InputError
from yardplan.reporting import require_extra
from yardplan.solving import OBJECTIVES

# least-cost takes a function or a matrix, so it is for Python only.
OBJECTIVE = click.Choice(
    [name for name in OBJECTIVES if name != "least-cost"], case_sensitive=False
)
_SAMPLING = ("runs", "seed", "late_arrival", "slow_handling")
DELAY_PARAMETERS = ("delays", *_SAMPLING)

_HELP_SECTIONS = {
    "Delays": DELAY_PARAMETERS,
    "Reading files (a message says when one is needed)": [f.name for f in fields(ReadOptions)],
}


class DayCommand(click.Command):
    """A command on a day's files. It sorts its many options, and never writes over its inputs.

    `replaces` names the parameters whose file an output may replace after all.
    """

    def __init__(self, *args: Any, replaces: Collection[str] = (), **settings: Any) -> None:
        super().__init__(*args, **settings)
        self._replaces = replaces

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        flags = (param for param in self.get_params(ctx) if isinstance(param, click.Option))
        records = {flag.name: flag.get_help_record(ctx) for flag in flags}
        apart = {name for names in _HELP_SECTIONS.values() for name in names}
        sections = {"Options": [name for name in records if name not in apart], **_HELP_SECTIONS}
        for title, names in sections.items():
            if rows := [record for name in names if (record := records.get(name))]:
                with formatter.section(title):
                    formatter.write_dl(rows, col_max=26)

    def invoke(self, ctx: click.Context) -> Any:
        outputs = [value for value in ctx.params.values() if isinstance(value, Path)]
        inputs = [
            value
            for name, value in ctx.params.items()
            if isinstance(value, str) and name not in self._replaces
        ]
        for output in outputs:
            if any(_is_read_from(output, source) for source in inputs):
                raise InputError(f"{output}: is an input of this command; write to another name")
        return super().invoke(ctx)


def _is_read_from(output: Path, source: str) -> bool:
    for name in (source, source.rpartition("#")[0]):  # book.xlsx#Moves is a sheet
        with suppress(OSError, ValueError):
            return output.samefile(name)
    return False


class _Output(click.ParamType[Path]):
    """A file to write. It is checked at once, so that no work is lost to a mistyped folder."""

    name = "file"

    def __init__(self, *suffixes: str, extra: str | None = None) -> None:
        self._suffixes, self._extra = suffixes, extra

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Path:
        check_writable(value, self._suffixes)
        if self._extra:
            require_extra(self._extra)
        return Path(value)


class _Chance(click.ParamType[float]):
    name = "chance"

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        text = str(value).strip().replace(",", ".")
        try:
            chance = float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
        except ValueError:
            chance = math.nan
        if not 0 <= chance <= 1:
            self.fail(f"{value!r} is not a probability from 0 to 1, or from 0% to 100%", param, ctx)
        return chance


def out_option(what: str) -> Callable[[Command], Command]:
    text = f"Write {what} as .csv, .tsv, .xlsx or .json."
    return click.option("--out", type=_Output(*TABLE_SUFFIXES), help=text)


json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object instead.")
report_option = click.option(
    "--report",
    type=_Output(".html", ".htm"),
    help="Write an .html page with a chart and a list for each driver.",
)
plot_option = click.option(
    "--plot",
    type=_Output(".png", ".svg", ".pdf", extra="plot"),
    help="Draw the table as .png, .svg or .pdf.",
)
floor_option = click.option(
    "--floor", type=DURATION, help="Use only links with this buffer per unit of weight, like 5min."
)
leave_out_option = click.option(
    "--leave-out", is_flag=True, help="With too few spotters, leave out jobs of the least weight."
)
time_limit_option = click.option("--time-limit", type=DURATION, help="Stop solving after this.")


def _disturbance_option(flag: str, text: str) -> Callable[[Command], Command]:
    return click.option(
        flag,
        type=(_Chance(), DURATION),
        default=("20%", "60min"),
        metavar="CHANCE LONGEST",
        help=f"{text}  [default: 20% 60min]",
    )


def delay_options(command: Command) -> Command:
    """Gives the command `scenarios`. It goes below `jobs_input`."""

    @delays_input
    @click.option(
        "--runs",
        type=click.IntRange(min=1),
        default=1000,
        metavar="N",
        show_default=True,
        help="Scenarios to sample.",
    )
    @click.option(
        "--seed", type=click.IntRange(min=0), default=0, metavar="N", help="Picks the scenarios."
    )
    @_disturbance_option("--late-arrival", "How often a truck is late, and by how much at most.")
    @_disturbance_option("--slow-handling", "Likewise for the work at its door.")
    @functools.wraps(command)
    def wrapper(**values: Any) -> None:
        history = values.pop("delays")
        if history is not None:
            refuse_flags(_SAMPLING, "is for sampled delays; leave it out with --delays")
        sampling = {name: values.pop(name) for name in _SAMPLING}
        command(scenarios=Scenarios(history, **sampling), **values)

    return wrapper


def delays_to_solve_for(objective: str, scenarios: Scenarios, loaded: LoadedDay) -> Floats | None:
    """The `delays` argument of a solve, which only expected-delay takes."""
    if objective != "expected-delay":
        refuse_flags(DELAY_PARAMETERS, "is for --objective expected-delay")
        return None
    note(scenarios.description(loaded.day))
    return scenarios.for_solving(loaded.day)


def refuse_flags(names: Collection[str], reason: str) -> None:
    """A flag that would have no effect is a misunderstanding, so it is not passed over."""
    ctx = click.get_current_context()
    typed = click.core.ParameterSource.COMMANDLINE
    for param in ctx.command.params:
        if param.name in names and ctx.get_parameter_source(param.name) is typed:
            raise click.UsageError(f"{param.opts[0]} {reason}.")
