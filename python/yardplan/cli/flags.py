"""Options that several commands share, other than those that read the day (see `inputs`)."""

import functools
import math
from collections.abc import Callable, Collection, Sequence
from pathlib import Path
from typing import Any

import click

from yardplan.analysis import LEAST_LATE, Scenarios
from yardplan.cli.console import note
from yardplan.cli.inputs import DURATION, Command, delays_input
from yardplan.cli.outputs import WritingCommand
from yardplan.cli.reading_flags import READING_FLAGS, typed_flags
from yardplan.files import TABLE_SUFFIXES, LoadedDay, check_writable
from yardplan.model import Floats, Spotter
from yardplan.model.rules.doors import USUAL_DOOR_CHANGE_COST
from yardplan.reporting import require_extra
from yardplan.solving import OBJECTIVES
from yardplan.solving.entry_points import BEST, needs_search

OFFERED = {name: objective for name, objective in OBJECTIVES.items() if objective.in_commands}
OBJECTIVE = click.Choice(list(OFFERED), case_sensitive=False)
_SAMPLING = ("runs", "late_arrival", "slow_handling")
DELAY_PARAMETERS = ("delays", *_SAMPLING)
_FOR_SAMPLES = "is for sampled delays; leave it out with --delays"
_SEARCHES = "least-late, shifts, skills and pins"

_DOORS = ("choose_doors", "doors", "door_change_cost", "door_gap")

_HELP_SECTIONS = {
    f"The search (for {_SEARCHES})": ("effort", "seed"),
    "Doors": _DOORS,
    "Delays": DELAY_PARAMETERS,
    "Reading files (a message says when one is needed)": [
        "config",
        *(name for name in READING_FLAGS if name not in _DOORS),
    ],
}


class DayCommand(WritingCommand):
    """A command on a day's files. Its help sorts its many options into sections."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        flags = (param for param in self.get_params(ctx) if isinstance(param, click.Option))
        records = {flag.name: flag.get_help_record(ctx) for flag in flags}
        apart = {name for names in _HELP_SECTIONS.values() for name in names}
        sections = {"Options": [name for name in records if name not in apart], **_HELP_SECTIONS}
        for title, names in sections.items():
            if rows := [record for name in names if (record := records.get(name))]:
                with formatter.section(title):
                    formatter.write_dl(rows, col_max=26)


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


def _number(text: str) -> float:
    """With either decimal mark; NaN for text that is no number."""
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return math.nan


class _Chance(click.ParamType[float]):
    name = "chance"

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        text = str(value).strip()
        chance = _number(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
        if not 0 <= chance <= 1:
            self.fail(f"{value!r} is not a probability from 0 to 1, or from 0% to 100%", param, ctx)
        return chance


class _FloorOrBest(click.ParamType[float | str]):
    name = "floor"

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> float | str:
        return BEST if str(value).strip().lower() == BEST else DURATION.convert(value, param, ctx)


class _Effort(click.ParamType[float]):
    name = "factor"

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        effort = _number(str(value))
        if not 0 <= effort < math.inf:
            self.fail(f"{value!r} is not a number of 0 or more", param, ctx)
        return effort


def out_option(what: str) -> Callable[[Command], Command]:
    text = f"Write {what} as .csv, .tsv, .xlsx or .json."
    return click.option("--out", type=_Output(*TABLE_SUFFIXES), help=text)


def plot_option(what: str) -> Callable[[Command], Command]:
    text = f"Draw {what} as .png, .svg or .pdf."
    return click.option("--plot", type=_Output(".png", ".svg", ".pdf", extra="plot"), help=text)


json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object instead.")
report_option = click.option(
    "--report",
    type=_Output(".html", ".htm"),
    help="Write an .html page with a chart and a list for each driver.",
)
_FLOOR_HELP = "Use only links with this buffer per unit of weight, like 5min"
floor_option = click.option("--floor", type=DURATION, help=f"{_FLOOR_HELP}.")
floor_or_best_option = click.option(
    "--floor",
    type=_FloorOrBest(),
    metavar=f"DURATION|{BEST}",
    help=f"{_FLOOR_HELP}; {BEST} is the most that any plan has.",
)
effort_option = click.option(
    "--effort",
    type=_Effort(),
    default=1.0,
    help="10 searches ten times as long, for a plan that may be better.  [default: 1]",
)
leave_out_option = click.option(
    "--leave-out", is_flag=True, help="With too few spotters, leave out jobs of the least weight."
)
time_limit_option = click.option("--time-limit", type=DURATION, help="Stop solving after this.")


def door_change_cost_option(command: Command) -> Command:
    """Gives the command `door_change_cost`. It goes below `jobs_input`."""

    @click.option(
        "--door-change-cost",
        type=DURATION,
        default=USUAL_DOOR_CHANGE_COST,
        help="What leaving a booked door costs, as lateness at the mean weight.  [default: 5min]",
    )
    @functools.wraps(command)
    def wrapper(**values: Any) -> None:
        if values["loaded"].site is None:
            refuse_flags(["door_change_cost"], "is for --choose-doors")
        command(**values)

    return wrapper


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
        "--seed",
        type=click.IntRange(min=0),
        default=0,
        metavar="N",
        help="Another seed gives another search, and other sampled delays.",
    )
    @_disturbance_option("--late-arrival", "How often a truck is late, and by how much at most.")
    @_disturbance_option("--slow-handling", "Likewise for the work at its door.")
    @functools.wraps(command)
    def wrapper(**values: Any) -> None:
        history = values.pop("delays")
        if history is not None:
            refuse_flags(_SAMPLING, _FOR_SAMPLES)
        sampling = {name: values.pop(name) for name in ("seed", *_SAMPLING)}
        command(scenarios=Scenarios(history, **sampling), **values)

    return wrapper


def may_search(loaded: LoadedDay, spotters: int | Sequence[Spotter] | None) -> bool:
    """Whether the search may run although every job keeps its time."""
    leave_out = is_typed(["leave_out"])
    return bool(loaded.pinned) or needs_search(loaded.problem, spotters or 0, leave_out)


def solver_settings(
    objective: str, scenarios: Scenarios, loaded: LoadedDay, has_rules: bool = False
) -> dict[str, Any]:
    """The `delays` and `seed` of a solve. Flags that it would ignore are refused."""
    if "floor" not in OBJECTIVES[objective].takes:
        refuse_flags(["floor"], f"does not go with --objective {objective}")
    if OBJECTIVES[objective].fixed_times and is_typed(["early"]):
        note(f"{objective} keeps every job's time. To use --early, give --objective {LEAST_LATE}.")
    delays = delays_to_solve_for(objective, scenarios, loaded)
    searches = has_rules or not OBJECTIVES[objective].fixed_times
    if delays is None and not searches:
        refuse_flags(["seed"], f"{_only_for('delays')}, and for shifts, skills and pins")
    return {"delays": delays, **search_seed(scenarios, searches)}


def search_seed(scenarios: Scenarios, searches: bool) -> dict[str, Any]:
    """The `seed` of a solve that `searches`. For any other, idle flags are refused."""
    if searches:
        return {"seed": scenarios.seed}
    refuse_flags(["effort"], f"is for the search, which only {_SEARCHES} need")
    if scenarios.history is not None:
        refuse_flags(["seed"], _FOR_SAMPLES)
    return {}


def delays_to_solve_for(objective: str, scenarios: Scenarios, loaded: LoadedDay) -> Floats | None:
    """The `delays` argument of a solve: where the objective needs them, or a flag asks for them."""
    if "delays" not in OBJECTIVES[objective].takes:
        refuse_flags(DELAY_PARAMETERS, _only_for("delays"))
    if "delays" not in OBJECTIVES[objective].needs and not is_typed(DELAY_PARAMETERS):
        return None
    note(scenarios.description(loaded))
    return scenarios.for_solving(loaded)


def _only_for(argument: str) -> str:
    names = (name for name, objective in OFFERED.items() if argument in objective.takes)
    return f"is for --objective {' or '.join(names)}"


def is_typed(names: Collection[str]) -> bool:
    """Whether the user gave any of these parameters."""
    return bool(typed_flags(names))


def refuse_flags(names: Collection[str], reason: str) -> None:
    """A flag that would have no effect is a misunderstanding, so it is not passed over."""
    for param in click.get_current_context().command.params:
        if param.name in names and is_typed([param.name]):
            raise click.UsageError(f"{param.opts[0]} {reason}.")
